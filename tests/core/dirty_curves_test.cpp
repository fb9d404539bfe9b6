// Missing, reversed, repeated and impossible points.
#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

const Curve clean{{0, 1, 3, 4, 7}, {1, 2, 2.5, 6, 5}};

Curve reversed(Curve curve) {
  std::reverse(curve.x.begin(), curve.x.end());
  std::reverse(curve.y.begin(), curve.y.end());
  return curve;
}

TEST_P(Backends, MissingPointsAreSkipped) {
  const Curve holed{{-1, 0, 1, nan, 3, 4, 5, 7, nan}, {nan, 1, 2, 9, 2.5, 6, nan, 5, nan}};
  const Curve filled{{-1, 0, 1, -999, 3, 4, 5, 7, 8}, {-999, 1, 2, 9, 2.5, 6, nan, 5, -999}};
  for (Options options : every_method()) {
    SCOPED_TRACE(show(options));
    options.missing = -999;
    const Splines splines = fit_all({clean, holed, filled}, options);
    EXPECT_TRUE(same_bits(spline_of(splines, 1), spline_of(splines, 0)));
    EXPECT_TRUE(same_bits(spline_of(splines, 2), spline_of(splines, 0)));
  }
}

TEST_P(Backends, AFillValueMatchesItsFloat32Form) {
  const Row x{0, 1, 2};
  const std::vector<float> y{1, -999.9F, 3};
  EXPECT_EQ(resample(x, y, Row{1}, {.missing = -999.9}, {}, execution()).values, Row{2});
}

TEST_P(Backends, DescendingXGivesTheSameSpline) {
  for (const Options& options : every_method()) {
    EXPECT_TRUE(same_bits(fit_one(reversed(clean), options), fit_one(clean, options)))
        << show(options);
  }
  const Options ends{.left_slope = 2, .right_slope = -1};
  EXPECT_TRUE(same_bits(fit_one(reversed(clean), ends), fit_one(clean, ends)));
}

TEST_P(Backends, ABadCurveGetsItsCauseAndLeavesItsNeighboursAlone) {
  const std::vector<std::pair<Curve, Failure>> cases{
      {{{}, {}}, Failure::too_few_points},
      {{{1}, {1}}, Failure::too_few_points},
      {{{1, 1}, {2, 2}}, Failure::too_few_points},
      {{{0, 1, 2, 3, 4}, {nan, nan, 1, nan, nan}}, Failure::too_few_points},
      {{{0, 2, 1, 3, 4}, clean.y}, Failure::unsorted_x},
      {{{4, 3, 2, 1, 5}, clean.y}, Failure::unsorted_x},
      {{{0, 2, nan, 1, 4}, clean.y}, Failure::unsorted_x},
      {{{0, 1, 1, 3, 4}, clean.y}, Failure::repeated_x},
      {{{4, 3, 2, 0, 0}, clean.y}, Failure::repeated_x},
      {{{0, 1, 2, 3, inf}, clean.y}, Failure::infinite_value},
      {{clean.x, {1, 2, -inf, 3, 4}}, Failure::infinite_value},
      {{{0, 1e-200, 1, 2, 3}, {0, 1e200, 1, 2, 3}}, Failure::overflow},
      {{{-1e308, -1, 0, 1, 1e308}, clean.y}, Failure::overflow},
  };
  const Row at{0.5, 3.5};
  const Row alone = resample_one(clean, at);
  for (const auto& [bad, failure] : cases) {
    SCOPED_TRACE(show(bad));
    const Samples samples = resample_all({clean, bad, clean}, at);
    EXPECT_EQ(samples.status, (std::vector<Status>{{}, {failure}, {}}));
    EXPECT_TRUE(same_bits(samples.values, {alone[0], alone[1], nan, nan, alone[0], alone[1]}));
    EXPECT_EQ(samples.summary.failed, 1);
    EXPECT_TRUE(same_bits(spline_of(fit_all({clean, bad}), 1), Spline{{}, {}, {}, {}, {failure}}));
  }
}

TEST_P(Backends, RepeatedXMergesOnRequest) {
  const Curve curve{{0, 10, 10, 20}, {10, 9, 8, 6}};
  const auto merged = [](const Curve& points, Duplicates how) {
    return fit_one(points, {.duplicates = how}).y;
  };
  EXPECT_EQ(fit_one(curve).status.failure, Failure::repeated_x);
  EXPECT_EQ(merged(curve, Duplicates::mean), (Row{10, 8.5, 6}));
  EXPECT_EQ(merged(curve, Duplicates::first), (Row{10, 9, 6}));
  EXPECT_EQ(merged(curve, Duplicates::last), (Row{10, 8, 6}));
  EXPECT_EQ(merged(reversed(curve), Duplicates::first), (Row{10, 8, 6}));
  EXPECT_EQ(merged(reversed(curve), Duplicates::last), (Row{10, 9, 6}));
  EXPECT_EQ(merged({{0, 0, nan, 0, 1, 1}, {1, 2, 7, 6, 4, 6}}, Duplicates::mean), (Row{3, 5}));
  EXPECT_EQ(merged({{0, 0, 0, 1}, {0.1, 0.1, 0.1, 1}}, Duplicates::mean), (Row{0.1, 1}));
}

TEST_P(Backends, IdenticalPointsAlwaysMerge) {
  const Curve doubled{{0, 0, 1, 3, 3, 3, 4, 7, 7}, {1, 1, 2, 2.5, 2.5, 2.5, 6, 5, 5}};
  EXPECT_TRUE(same_bits(fit_one(doubled), fit_one(clean)));
}

TEST_P(Backends, TwoPointsGiveTheChord) {
  for (const Options& options : every_method()) {
    if (declared(options).continuity == math::Continuity::none) continue;  // Or a step.
    SCOPED_TRACE(show(options));
    EXPECT_TRUE(
        same_bits(fit_one({{1, 3}, {5, 1}}, options), {{1, 3}, {5, 1}, {-2, -2}, {1, 0}, {}}));
  }
}

TEST_P(Backends, AGapHasNoSegmentAndChangesNothingElse) {
  Spline expected = fit_one(clean);
  expected.degrees[3] = 0;
  EXPECT_TRUE(same_bits(fit_one(clean, {.max_gap = 2}), expected));
}

TEST_P(Backends, SlopesAndDegreesAloneStayAtTheirPoints) {
  const Curve stored{{7, 4, 3.5, 3, 1, 0}, {5, 6, nan, 2.5, 2, 1}};
  Row slopes(6);
  Degrees degrees(6, -1);
  fit_into(stored.x, stored.y, {.slopes = slopes, .degrees = degrees}, {}, {}, execution());
  const Spline spline = fit_one(clean);
  const Row& v = spline.slopes;
  const Degrees& k = spline.degrees;
  EXPECT_TRUE(same_bits(slopes, {v[4], v[3], nan, v[2], v[1], v[0]}));
  EXPECT_EQ(degrees, (Degrees{0, k[3], 0, k[2], k[1], k[0]}));
}

TEST_P(Backends, PaddedKnotsEvaluateLikeTheFit) {
  const Batch batch({{{0, 1, 2, 3}, {0, nan, 4, 9}}, {{0, 1, 2, 3}, {nan, nan, nan, 1}}});
  Row x(8), y(8), slopes(8), out(2);
  Degrees degrees(8);
  const SplineBuffers knots{dense(x.data(), 2, 4), dense(y.data(), 2, 4),
                            dense(slopes.data(), 2, 4), dense(degrees.data(), 2, 4)};
  fit_into(batch.x.view(), batch.y.view(), knots, {}, {}, execution());
  EXPECT_TRUE(same_bits(x, {0, 2, 3, nan, nan, nan, nan, nan}));

  std::vector<Status> status(2);
  evaluate_into({knots.x, knots.y, knots.slopes, knots.degrees}, Row{2.5}, dense(out.data(), 2, 1),
                status, {}, execution());
  EXPECT_TRUE(same_bits(out, {resample_one({{0, 2, 3}, {0, 4, 9}}, {2.5})[0], nan}));
  EXPECT_EQ(status, (std::vector<Status>{{}, {Failure::too_few_points}}));
}

}  // namespace
}  // namespace holdform::test
