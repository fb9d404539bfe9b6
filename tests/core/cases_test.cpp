// Small inputs on which interpolation libraries are known to go wrong.
#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

const Curve squares{{0, 1, 2, 3}, {0, 1, 4, 9}};
const Query inverse{.quantity = Quantity::inverse};

Row evenly_between(double first, double last, int count) {
  Row points;
  for (int j = 0; j < count; ++j) points.push_back(Evenly{count}.point(j, first, last));
  return points;
}

double least(const Row& row) {
  const bool complete = std::none_of(row.begin(), row.end(), [](double v) { return v != v; });
  return complete ? *std::min_element(row.begin(), row.end()) : nan;
}

TEST_P(Backends, EachCurveHasItsOwnXAndPoints) {
  const Row at{1.5, 3};
  const Curves curves{squares, {{0, 2, 4, 8}, {1, 1, 2, 2}}};
  EXPECT_TRUE(near(resample_all(curves, dense(at.data(), 2, 1), pchip()).values, {2.21875, 1.5}));
}

TEST_P(Backends, AnEmptyCurveLeavesTheBatchAlone) {
  const Curves curves{{{0, 1, 2, 3}, {0, 10, 20, 30}}, {{0, 1, 2, 3}, {nan, nan, nan, nan}}};
  const Samples samples = resample_all(curves, Row{1.5});
  EXPECT_TRUE(same_bits(samples.values, {15, nan}));
  EXPECT_EQ(samples.status, (std::vector<Status>{{}, {Failure::too_few_points}}));
  EXPECT_EQ(samples.summary, (Summary{.curves = 2, .failed = 1, .highest_degree = 1}));
}

TEST_P(Backends, DescendingXWithMissingEnds) {
  const Row values{nan, 5, 4, 3, 2, nan};
  EXPECT_EQ(resample_one({values, values}, {4}), Row{4});
}

TEST_P(Backends, AWideGapYieldsNan) {
  const Row values{0, 1, 2, 10};
  EXPECT_TRUE(same_bits(resample_one({values, values}, {1.5, 2, 5, 10}, {.max_gap = 2}),
                        {1.5, 2, nan, 10}));
}

TEST_P(Backends, TwoEqualValuesGiveExactlyThatValue) {
  for (const Options& options : every_method()) {
    EXPECT_EQ(resample_one({{0, 1}, {0.55, 0.55}}, {0.45}, options), Row{0.55}) << show(options);
  }
}

TEST_P(Backends, SignSurvivesAtAndBesideAKnot) {
  for (const Options& options : {Options{}, pchip()}) {
    EXPECT_TRUE(same_bits(resample_one({{0, 3, 10}, {1, 0.3, 0}}, {10}, options), {0}));
    const Row beside = evenly_between(2 - 1e-8, 2, 1001);
    EXPECT_GE(least(resample_one({{0, 1, 2, 3}, {1, 0.3, 0, 0}}, beside, options)), 0);
  }
}

TEST_P(Backends, ConvexDataStayConvexWherePchipDoesNot) {
  const Curve curve{{0, 1, 2, 3}, {0, 1, 2.1, 10}};
  const Row at = evenly_between(0, 3, 3001);
  const Query curvature{.quantity = Quantity::second_derivative};
  EXPECT_GE(least(resample_one(curve, at, {}, curvature)), 0);
  EXPECT_NEAR(least(resample_one(curve, at, pchip(), curvature)), -1.45, 0.01);
}

TEST_P(Backends, ExtrapolatesOnlyAsAsked) {
  const auto outside = [](Extrapolate mode) {
    return resample_one(squares, {50, 1.5, -2, nan}, pchip(), {.extrapolate = mode});
  };
  EXPECT_TRUE(near(resample_one(squares, {50}, pchip()), {nan}));
  EXPECT_TRUE(near(outside(Extrapolate::nan), {nan, 2.21875, nan, nan}));
  EXPECT_TRUE(near(outside(Extrapolate::clamp), {9, 2.21875, 0, nan}));
  EXPECT_TRUE(near(outside(Extrapolate::linear), {291, 2.21875, 0, nan}));
  EXPECT_TRUE(near(outside(Extrapolate::error), {nan, nan, nan, nan}));
}

TEST_P(Backends, APointOutsideFailsOnlyItsOwnCurve) {
  const Samples samples = resample_all({squares, {{0, 8}, {0, 16}}}, Row{1, 4, nan}, {},
                                       {.extrapolate = Extrapolate::error});
  EXPECT_TRUE(same_bits(samples.values, {nan, nan, nan, 2, 8, nan}));
  EXPECT_EQ(samples.status, (std::vector<Status>{{Failure::out_of_range}, {}}));
}

TEST_P(Backends, InverseIsThatOfTheCurve) {
  EXPECT_TRUE(near(resample_one(squares, {2.21875, 10}, pchip(), inverse), {1.5, nan}));
}

TEST_P(Backends, InverseOnAPlateauIsItsSmallestX) {
  EXPECT_EQ(resample_one({{0, 1, 2, 3}, {0, 1, 1, 2}}, {1}, {}, inverse), Row{1});
}

TEST_P(Backends, PchipOnAnUnevenGrid) {
  const Curve curve{{0, 1.2, 2, 5, 10, 11}, {2, 2.1, 1, 0, 0, 3}};
  EXPECT_TRUE(near(resample_one(curve, {2.5}, pchip()), {0.714763623953731}, 1e-15));
}

TEST_P(Backends, FitsLongCurvesInBulk) {
  constexpr int points = 2048;
  const Curve curve = Random(1).curve(Shape::rough, points);
  const Row at{curve.x[0] + 0.25, curve.x[1023] + 0.25, curve.x[points - 1] - 0.25};
  const Row alone = resample_one(curve, at);
  // The target's scale counts twice, since these curves are so long.
  const int count = scaled(scaled(8192));
  const Samples all =
      resample(curve.x, strided(curve.y.data(), count, points, 0, 1), at, {}, {}, execution());
  ASSERT_EQ(all.summary.failed, 0);
  for (int i = 0; i < count; ++i) ASSERT_TRUE(same_bits(row_of(all, i), alone)) << i;
}

TEST_P(Backends, EvenPointsSpanEachCurvesOwnRange) {
  const Curves curves{{{nan, 0.1, 0.7}, {5, 1, 3}}, {{6, 2}, {0, 8}}, {{1}, {1}}};
  EXPECT_TRUE(near(resample_all(curves, Evenly{3}).values, {1, 2, 3, 8, 4, 0, nan, nan, nan}));
  EXPECT_TRUE(same_bits(resample_all(curves, Evenly{1}).values, {1, 8, nan}));
}

}  // namespace
}  // namespace holdform::test
