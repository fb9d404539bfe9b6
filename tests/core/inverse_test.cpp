// The smallest x that reaches each y.
#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/exact.hpp"

namespace holdform::test {
namespace {

const Query inverse{.quantity = Quantity::inverse};
const Row four{0, 1, 2, 3};

/// Whether x is as near a root as rounding allows, and the curve does not cross y before it.
testing::AssertionResult is_first_crossing(const Spline& spline, double y, double x) {
  const int start = sign_of(spline.y[0] - y);
  for (int i = 0; i < spline.segments() && !(spline.x[i] > x); ++i) {
    const double noise = 16 * epsilon *
                         (std::abs(y) + std::abs(spline.y[i]) + std::abs(spline.y[i + 1]) +
                          spline.steepness(i) * (std::abs(spline.x[i]) + spline.width(i)));
    const double end = x < spline.x[i + 1] ? x : spline.x[i + 1];
    for (int step = 0; step <= 12; ++step) {
      if ((exactly(spline, i, std::lerp(spline.x[i], end, step / 12.0), 0) - y) * start < -noise)
        return testing::AssertionFailure() << "segment " << i << " crosses it earlier";
    }
    if (x <= spline.x[i + 1] && std::abs(exactly(spline, i, x, 0) - y) > noise)
      return testing::AssertionFailure() << "it is no root";
  }
  return testing::AssertionSuccess();
}

TEST_P(Backends, TheInverseSolvesTheSplineAndDoesNotSwapItsAxes) {
  EXPECT_NEAR(resample_one({four, {0, 1, 4, 9}}, {2.21875}, pchip(), inverse)[0], 1.5, 4 * epsilon);
}

TEST_P(Backends, TheInverseOfAPlateauIsItsLeftEnd) {
  for (const Options& options : {Options{}, pchip()}) {
    EXPECT_EQ(resample_one({four, {0, 1, 1, 2}}, {1, 0, 2}, options, inverse), (Row{1, 0, 3}));
    EXPECT_EQ(resample_one({four, {5, 5, 2, 2}}, {5, 2}, options, inverse), (Row{0, 2}));
  }
}

TEST_P(Backends, TheInverseIsNanWhereNoXReachesTheValue) {
  const Curve hill{four, {1, 4, 2, 0}};
  const Row values{4.001, -1e-300, nan, inf, -inf, 4, 0};
  EXPECT_TRUE(same_bits(resample_one(hill, values, {}, inverse), {nan, nan, nan, nan, nan, 1, 3}));

  const Query strict{Quantity::inverse, Extrapolate::error};
  EXPECT_EQ(resample_all({hill}, Row{5}, {}, strict).status[0].failure, Failure::out_of_range);
  EXPECT_TRUE(resample_all({hill}, Row{3, nan}, {}, strict).status[0].ok());
}

TEST_P(Backends, TheInverseIsTheFirstCrossingOfCurvesThatRiseAndFall) {
  Random random(71);
  std::vector<Options> choices = every_method();
  // A step passes values that it never takes; linear_test.cpp has its inverse.
  std::erase_if(choices, [](const Options& options) {
    return declared(options).continuity == math::Continuity::none;
  });
  choices.push_back({.monotonicity = Monotonicity::weak});
  choices.push_back({.slopes = "parabolic", .sign = false, .monotonicity = Monotonicity::off});
  for (const Options& options : choices) {
    const Curves curves = random.curves(scaled(25), 2, 12, clear_shapes());
    Rows values;
    for (const Curve& curve : curves) {
      const auto [low, high] = std::ranges::minmax(curve.y);
      values.add(
          {random.uniform(low, high), random.uniform(low, high), curve.y[1], high, high + 0.01});
    }
    const Splines splines = fit_all(curves, options);
    const Row found = resample_all(curves, values.view(), options, inverse).values;
    ASSERT_TRUE(same_bits(evaluate(splines, values.view(), inverse, execution()).values, found));
    for (std::size_t j = 0; j < found.size(); ++j) {
      const Spline spline = spline_of(splines, static_cast<Index>(j / 5));
      if (!spline.status.ok()) continue;
      const std::string trace =
          show(Row{values.values[j], found[j]}) + show(options) + show(spline);
      ASSERT_TRUE(j % 5 == 4 || !std::isnan(found[j])) << trace;
      ASSERT_TRUE(is_first_crossing(spline, values.values[j], found[j])) << trace;
    }
  }
}

TEST_P(Backends, TheInverseFindsValuesThatOnlyAnOvershootReaches) {
  // 4 t (1 - t), which touches 1; then a wave whose trough comes after its crest.
  const Splines arch = lone_segment({{0, 1}, {0, 0}}, {4, -4}, 3);
  EXPECT_TRUE(near(evaluate(arch, Row{0.75, 0, 1.001, -0.1}, inverse, execution()).values,
                   {0.25, 0, nan, nan}));
  const Splines wave = lone_segment({{0, 1}, {0, 0}}, {32, 32}, 3);
  const Row found = evaluate(wave, Row{2.625, -3}, inverse, execution()).values;
  EXPECT_TRUE(near(found, {0.125, 0.75}));
}

TEST_P(Backends, TheInverseConvergesAtAnyDegree) {
  for (const int degree : {3, 4, 50, 18'313, 1'000'000}) {
    const double k = degree;
    for (const Row& slopes :
         {Row{0, k}, Row{k, 0}, Row{0, 0}, Row{k / 2, k / 2}, Row{1e-3, 0.99 * k}}) {
      const Splines splines = lone_segment({{0, 1}, {0, 1}}, slopes, degree);
      const Row values{1e-300, 1e-12, 1e-6, 0.1, 0.5, 0.9, 1 - 1e-9, 1 - epsilon};
      const Row found = evaluate(splines, values, inverse, execution()).values;
      const Spline spline = spline_of(splines, 0);
      for (std::size_t j = 0; j < values.size(); ++j) {
        const auto miss = [&](double x) {
          return exactly(spline, 0, std::clamp(x, 0.0, 1.0), 0) - values[j];
        };
        EXPECT_LE(miss(found[j] - 2 * epsilon), 8 * epsilon) << values[j] << show(spline);
        EXPECT_GE(miss(found[j] + 2 * epsilon), -8 * epsilon) << values[j] << show(spline);
      }
    }
  }
}

TEST_P(Backends, TheInverseLooksPastAGap) {
  const Curve curve{{0, 1, 2, 10, 11, 12}, {0, 1, 2, 8, 6, 4}};
  EXPECT_TRUE(near(resample_one(curve, {1.5, 2, 3, 5, 8}, {.max_gap = 2}, inverse),
                   {1.5, 2, nan, 11.5, 10}));
}

TEST_P(Backends, TheInverseWorksOnALongCurveAndInAnyUnits) {
  const Curve curve = Random(72).curve(Shape::rough, 2500);
  const Row at{curve.x[3] + 0.2, curve.x[1300] + 0.3, curve.x[2498] + 0.1};
  for (const int unit : {0, 665, -665}) {
    Curve rescaled = curve;
    for (double& y : rescaled.y) y = std::ldexp(y, unit);
    EXPECT_TRUE(near(resample_one(rescaled, resample_one(rescaled, at), {}, inverse), at, 1e-9));
  }
}

}  // namespace
}  // namespace holdform::test
