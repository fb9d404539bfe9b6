// Derivatives and integrals.
#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/exact.hpp"

namespace holdform::test {
namespace {

const Query integral{.quantity = Quantity::integral};
const Curve squares{{0, 1, 2, 3}, {0, 1, 4, 9}};

long double exact_integral(const Spline& spline, double to) {
  long double sum = 0;
  for (int i = 0; i < spline.segments() && spline.x[i] < to; ++i)
    sum += exactly(spline, i, std::min(to, spline.x[i + 1]), -1);
  return sum;
}

TEST_P(Backends, CalculusIsAccurateAtEveryDegree) {
  for (const int degree : {3, 4, 5, 31, 32, 1000, 18'313, 999'999, 1'000'000}) {
    // As on a segment that needs its degree, one end slope is that many times the chord's.
    for (const Row& slopes : {Row{0.5, 0.7 * degree}, Row{0.9 * degree, 0}, Row{-3, 2}}) {
      const Splines splines = lone_segment({{-1, 2}, {0.25, 3.25}}, slopes, degree);
      const Spline spline = spline_of(splines, 0);
      Row at{-1, 0.1, 0.5, 2};
      for (const double layers : {1e-6, 0.01, 0.3, 1.0, 2.9})
        at.insert(at.end(), {-1 + 3 * layers / degree, 2 - 3 * layers / degree});

      const double steep = spline.steepness(0);
      for (const auto& [quantity, order, size] :
           {std::tuple{Quantity::integral, -1, 10.0},
            {Quantity::value, 0, 4.0},
            {Quantity::first_derivative, 1, steep},
            {Quantity::second_derivative, 2, steep * degree}}) {
        Row expected;
        for (const double x : at)
          expected.push_back(static_cast<double>(exactly(spline, 0, x, order)));
        const Row actual = evaluate(splines, at, {quantity}, execution()).values;
        EXPECT_TRUE(near(actual, expected, 8 * epsilon * size)) << name(quantity) << show(spline);
      }
    }
  }
}

TEST_P(Backends, CalculusAtDegreeOneMillionHasItsClosedForm) {
  // With these slopes the segment is t^k itself, and (1 - 2^-20)^(2^20) is just below 1/e.
  constexpr double k = 0x1p20;
  const Splines power = lone_segment({{0, 1}, {0, 1}}, {0, k}, 1 << 20);
  const double t = 1 - 1 / k;
  const double value = std::exp(-1 - 1 / (2 * k) - 1 / (3 * k * k));
  const auto at = [&](Quantity quantity, double x) {
    return evaluate(power, Row{x}, {quantity}, execution()).values[0];
  };
  EXPECT_NEAR(at(Quantity::first_derivative, t) / (k * value / t), 1, 1e-14);
  EXPECT_NEAR(at(Quantity::second_derivative, t) / (k * (k - 1) * value / t / t), 1, 1e-14);
  EXPECT_NEAR(at(Quantity::integral, t) / (value * t / (k + 1)), 1, 1e-14);
  EXPECT_NEAR(at(Quantity::integral, 1) * (k + 1), 1, 1e-14);
}

TEST_P(Backends, IntegralsOfEveryMethodMatchLongDouble) {
  Random random(70);
  Curves curves = random.curves(scaled(29), 2, 20, clear_shapes());
  Rows to;
  Rows from;
  for (const Curve& curve : curves) {
    const auto inside = [&] { return random.uniform(curve.x.front(), curve.x.back()); };
    to.add({inside(), inside(), curve.x.back(), curve.x[1]});
    from.add({inside(), curve.x.front(), inside(), curve.x[1]});
  }
  for (const Options& options : every_method()) {
    const Splines splines = fit_all(curves, options);
    const Samples running = resample_all(curves, to.view(), options, integral);
    const Samples definite = evaluate(
        splines, to.view(), {.quantity = Quantity::integral, .from = from.view()}, execution());
    for (std::size_t j = 0; j < to.values.size(); ++j) {
      const Spline spline = spline_of(splines, static_cast<Index>(j / 4));
      if (!spline.status.ok()) continue;
      double size = 0;
      for (int i = 0; i < spline.segments(); ++i)
        size += spline.width(i) * (std::abs(spline.y[i]) + spline.width(i) * spline.steepness(i));
      const long double upper = exact_integral(spline, to.values[j]);
      const long double lower = exact_integral(spline, from.values[j]);
      ASSERT_TRUE(near({running.values[j], definite.values[j]},
                       {static_cast<double>(upper), static_cast<double>(upper - lower)},
                       8 * epsilon * size))
          << show(options) << show(spline);
    }
  }
}

TEST_P(Backends, ASmallIntegralFarAlongALongCurveKeepsItsDigits) {
  Curve curve;
  for (int i = 0; i < 3000; ++i) {
    curve.x.push_back(i);
    curve.y.push_back(i < 2500 ? 1e9 / 3 : 0.1);
  }
  const Row from{2600.5};
  const Query query{.quantity = Quantity::integral, .from = from};
  EXPECT_NEAR(resample_one(curve, {2900.5}, {}, query)[0], 30, 1e-13);
}

TEST_P(Backends, CalculusOfAParabolaIsExact) {
  const Options parabolic{.slopes = "parabolic"};
  const Row at{0, 0.5, 2, 3};
  EXPECT_TRUE(
      near(resample_one(squares, at, parabolic, {Quantity::first_derivative}), {0, 1, 4, 6}));
  EXPECT_TRUE(
      near(resample_one(squares, at, parabolic, {Quantity::second_derivative}), {2, 2, 2, 2}));
  EXPECT_TRUE(near(resample_one(squares, at, parabolic, integral), {0, 0.125 / 3, 8.0 / 3, 9}));
}

TEST_P(Backends, ADerivativeAtACornerIsThatOfTheSegmentToItsRight) {
  const Curve roof{{0, 1, 2, 3, 4}, {0, 1, 2, 0, -2}};
  EXPECT_EQ(resample_one(roof, {0, 2, 4}, {}, {Quantity::first_derivative}), (Row{1, -2, -2}));
  EXPECT_EQ(resample_one(roof, {0, 2, 4}, {}, integral), (Row{0, 2, 2}));
}

TEST_P(Backends, CalculusFollowsTheExtrapolation) {
  const Curve line{{1, 2, 3}, {2, 4, 6}};
  const auto at = [&](Quantity quantity, Extrapolate extrapolate) {
    return resample_one(line, {0, 5, nan}, {}, {quantity, extrapolate});
  };
  using enum Quantity;
  EXPECT_TRUE(near(at(integral, Extrapolate::nan), {nan, nan, nan}));
  EXPECT_TRUE(near(at(integral, Extrapolate::clamp), {-2, 8 + 12, nan}));
  EXPECT_TRUE(near(at(integral, Extrapolate::linear), {-1, 24, nan}));
  EXPECT_TRUE(near(at(first_derivative, Extrapolate::clamp), {0, 0, nan}));
  EXPECT_TRUE(near(at(first_derivative, Extrapolate::linear), {2, 2, nan}));
  EXPECT_TRUE(near(at(second_derivative, Extrapolate::linear), {0, 0, nan}));

  const Row from{0};
  const Samples refused = resample_all({line}, Row{2}, {}, {integral, Extrapolate::error, from});
  EXPECT_EQ(refused.status[0].failure, Failure::out_of_range);
}

TEST_P(Backends, NoIntegralCrossesAGap) {
  const Curve line{{0, 1, 2, 10, 11}, {0, 1, 2, 10, 11}};
  const Options gaps{.max_gap = 2};
  EXPECT_TRUE(near(resample_one(line, {2, 5, 10, 11}, gaps, integral), {2, nan, nan, nan}));
  EXPECT_TRUE(
      near(resample_one(line, {1.5, 5, 10.5}, gaps, {Quantity::first_derivative}), {1, nan, 1}));

  const Row from{10, 11, 1, 2};
  const Query between{.quantity = Quantity::integral, .from = from};
  EXPECT_TRUE(near(resample_one(line, {11, 10, 11, 0}, gaps, between), {10.5, -10.5, nan, -2}));
}

}  // namespace
}  // namespace holdform::test
