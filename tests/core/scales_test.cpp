// Log scales, angles and periodic x.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "holdform/cuda_curve.hpp"
#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

const Query slope{Quantity::first_derivative};
const Query bend{Quantity::second_derivative};
const Query inverse{Quantity::inverse};

template <class Function>
Row mapped(Row row, Function function) {
  std::ranges::transform(row, row.begin(), function);
  return row;
}

Row ratios(Row row, const Row& to) {
  for (std::size_t i = 0; i < row.size(); ++i) row[i] /= to[i];
  return row;
}

std::string refusal(const Options& options, const Query& query = {}) {
  try {
    resample(Row{1, 2}, Row{1, 2}, Row{1}, options, query);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return {};
}

TEST(Logarithm, IsRightToAnUlpAndNeverFalls) {
  Random random(1);
  for (int i = 0; i < 20000; ++i) {
    const double x = std::exp2(i % 2 == 0 ? random.uniform(-1074, 1024) : random.uniform(-2, 2));
    const double log = detail::logarithm(x);
    ASSERT_LE(std::abs(log - std::log(static_cast<long double>(x))), epsilon * std::abs(log)) << x;
    ASSERT_GE(detail::logarithm(std::nextafter(x, inf)), log) << x;
    const long double exp = std::exp(static_cast<long double>(log));
    ASSERT_LE(std::abs(detail::exponential(log) - exp), epsilon * exp + 5e-324) << log;
  }
  const auto log = [](double x) { return detail::logarithm(x); };
  const auto exp = [](double x) { return detail::exponential(x); };
  EXPECT_TRUE(same_bits(mapped({1, 0, -1, inf, nan}, log), {0, -inf, -inf, inf, nan}));
  EXPECT_TRUE(same_bits(mapped({0, -inf, 710, inf, nan}, exp), {1, 0, inf, inf, nan}));
}

TEST_P(Backends, HeightIsLinearInLogPressure) {
  const auto height = [](double p) { return 7000 * std::log(1000 / p); };
  const Row p{1000, 500, 100, 10};
  const Row at{700, 250};
  const Curve curve{p, mapped(p, height)};
  const Options options{.log_x = true};
  EXPECT_TRUE(near(resample_one(curve, at, options), mapped(at, height), 1e-10));
  EXPECT_TRUE(near(resample_one(curve, at, options, slope), {-10, -28}, 1e-12));
  EXPECT_TRUE(near(resample_one(curve, at, options, bend), {1.0 / 70, 0.112}, 1e-13));
  EXPECT_TRUE(near(resample_one(curve, mapped(at, height), options, inverse), at, 1e-11));
  EXPECT_TRUE(near(resample_one(curve, {1, 2000}, options, {.extrapolate = Extrapolate::linear}),
                   mapped({1, 2000}, height), 1e-10));
  EXPECT_TRUE(same_bits(resample_one(curve, {0, -1}, options, {.extrapolate = Extrapolate::clamp}),
                        {curve.y[3], curve.y[3]}));
  const Samples even = resample_all({curve}, Evenly{3}, options);
  EXPECT_TRUE(near(even.values, mapped({10, 505, 1000}, height), 1e-10));
}

TEST_P(Backends, APowerLawIsALineOnLogScales) {
  const auto law = [](double x) { return std::pow(x, -3); };
  const Row x{1, 10, 100, 1000};
  const Row at{2, 20};
  const Curve curve{x, mapped(x, law)};
  Options options{.log_x = true, .log_y = true};
  const auto expect = [&](const Row& points, const Query& query, const Row& expected) {
    EXPECT_TRUE(near(ratios(resample_one(curve, points, options, query), expected), {1, 1}));
  };
  expect(at, {}, {0.125, 1.25e-4});
  expect(at, slope, {-3.0 / 16, -3.0 / 16e4});
  expect(at, bend, {12.0 / 32, 12.0 / 32e5});
  expect({0.125, 1.25e-4}, inverse, at);
  expect({0.5, 2000}, {.fill_below = -7, .fill_above = 3}, {-7, 3});
  // Given slopes are in the caller's units too.
  options.left_slope = -2;
  options.right_slope = -1e-12;
  expect({1, 1000}, slope, {-2, -1e-12});
}

TEST_P(Backends, OnLogScalesKnotsAreExactAndSegmentsBounded) {
  Random random(2);
  Curves curves = random.curves(scaled(20), 2, 12, {Shape::rough, Shape::stairs, Shape::jittering});
  Rows at;
  for (Curve& curve : curves) {
    const double scale = std::exp2(random.uniform(-900, 900));
    const double lowest = std::ranges::min(curve.y);
    curve.x = mapped(curve.x, [first = curve.x[0]](double x) { return 0.01 + (x - first); });
    curve.y = mapped(curve.y, [&](double y) { return (y - lowest + 0.3) * scale; });
    Row points;
    for (std::size_t i = 0; i + 1 < curve.x.size(); ++i) {
      const double x0 = curve.x[i];
      const double x1 = curve.x[i + 1];
      points.insert(points.end(), {x0, x0 + 1e-14 * (x1 - x0), (x0 + x1) / 2, x1 - 1e-9 * (x1 - x0),
                                   std::nextafter(x1, 0), x1});
    }
    at.add(points);
  }
  const auto keeps_shape = [](const engine::MethodRow& row) {
    return row.keeps != math::Keeps::nothing && row.traits.locality != math::Locality::global;
  };
  for (Options options : methods_where(keeps_shape)) {
    options.log_x = options.log_y = true;
    const Samples samples = resample_all(curves, at.view(), options);
    for (Index c = 0; c < samples.size(); ++c) {
      SCOPED_TRACE(show(options) + show(curves[c]));
      const Row& y = curves[c].y;
      for (std::size_t j = 0; j < samples[c].size(); ++j) {
        const double value = samples[c][j];
        const auto [low, high] = std::minmax(y[j / 6], y[j / 6 + 1]);
        ASSERT_TRUE(value >= low && value <= high) << "target " << j;
        if (j % 6 == 0 || j % 6 == 5) {
          ASSERT_EQ(value, y[(j + 1) / 6]) << "target " << j;
        }
      }
    }
  }
}

TEST_P(Backends, ACurveFailsOnWhatHasNoLogarithm) {
  const Curves curves{{{0, 1, 2}, {1, 2, 3}},   {{1, 2, 3}, {1, -2, 3}},
                      {{1, 2, 3}, {1, 2, 3}},   {{-1, 1, 2}, {nan, 1, 2}},
                      {{-9, 1, 2}, {3, -9, 2}}, {{1, inf, 3}, {1, 2, 3}}};
  using enum Failure;
  const auto failures = [&](const Options& options) {
    std::vector<Failure> found;
    const Samples samples = resample_all(curves, Row{2}, options);
    for (const Status& status : samples.status) found.push_back(status.failure);
    EXPECT_EQ(samples.summary.failed, std::ssize(found) - std::ranges::count(found, none));
    return found;
  };
  EXPECT_EQ(failures({.missing = -9, .log_x = true}),
            (std::vector{not_positive, none, none, none, too_few_points, infinite_value}));
  EXPECT_EQ(failures({.log_y = true}),
            (std::vector{none, not_positive, none, none, not_positive, infinite_value}));
}

TEST_P(Backends, GapsAreMeasuredInTheCallersX) {
  const Curve curve{{1, 100, 101, 1000}, {1, 2, 3, 4}};
  for (const Family family : {Family::variable, Family::quadratic}) {
    const Row values = resample_one(curve, {50, 101, 500, 1000},
                                    {.family = family, .max_gap = 100, .log_x = true});
    EXPECT_TRUE(values[0] > 1 && values[0] < 2);
    EXPECT_TRUE(same_bits({values[1], values[2], values[3]}, {3, nan, 4}));
  }
}

TEST_P(Backends, AnglesTakeTheShortWayRound) {
  const Options options{.duplicates = Duplicates::mean, .y_period = 360};
  const auto at = [&](const Row& y, const Row& points, const Query& query = {}) {
    Row x(y.size());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i);
    return resample_one({x, y}, points, options, query);
  };
  EXPECT_TRUE(near(at({340, 350, 10, 20}, {1.5}), {0}));
  EXPECT_TRUE(near(at({340, 350, nan, 10, 20}, {1.5, 2.5}), {355, 5}));
  EXPECT_TRUE(near(at({160, 170, -180, -170}, {1.5, 2.5}), {175, -175}));
  EXPECT_TRUE(same_bits(at({350.1, 10.1, 360, 725}, {0, 1, 2, 3}), {350.1, 10.1, 0, 5}));
  EXPECT_TRUE(near(at({340, 350, 0, 10}, {0.5, 2.5}, slope), {10, 10}));
  EXPECT_TRUE(near(at({10, 0}, {2, -1}, {.extrapolate = Extrapolate::linear}), {350, 20}));
  EXPECT_TRUE(near(at({10, 0}, {2}, {.fill_above = -999}), {-999}));
  EXPECT_TRUE(near(resample_one({{0, 1, 1, 2}, {1, 2, 356, 1}}, {1}, options), {359}));

  const Row spinning{0, 120, 240, 0, 120, 240};
  EXPECT_TRUE(near(at(spinning, {60, 300, -60}, inverse), {0.5, 2.5, 2.5}));
  EXPECT_TRUE(
      near(at(spinning, {60, 300}, {.quantity = Quantity::inverse, .crossing = Crossing::last}),
           {3.5, 2.5}));
  EXPECT_TRUE(near(at({10, 0, 350}, {355, 5, 100}, inverse), {1.5, 0.5, nan}));
}

TEST_P(Backends, Float32AnglesStayInTheirRange) {
  const Row x{0, 1};
  const Row y{350, 10, 170, -170, 170, 190};
  const Row at{0.5 - 1e-9, 2};
  std::vector<float> out(6);
  std::vector<Status> status(3);
  const auto run = [&](const Query& query) {
    resample_into(x, dense(y.data(), 3, 2), at, dense(out.data(), 3, 2), status, {.y_period = 360},
                  query, execution());
    return Row(out.begin(), out.end());
  };
  EXPECT_TRUE(same_bits(run({}), {0, nan, -180, nan, 180, nan}));
  EXPECT_EQ(run({.fill_above = 360})[1], 360);
}

TEST_P(Backends, APeriodicCurveRepeats) {
  const Curve wave{{0, 90, 180, 270}, {0, 1, 0, -1}};
  const Options options{.x_period = 360};
  const Row values = resample_one(wave, {315, 450, -45, 360, inf}, options);
  EXPECT_TRUE(values[0] > -1 && values[0] < 0);
  EXPECT_TRUE(same_bits(values, {values[0], 1, values[0], 0, nan}));

  const Curve raised{wave.x, {2, 3, 2, 1}};
  EXPECT_TRUE(near(resample_one(raised, {360, 1080, -360}, options, {Quantity::integral}),
                   {720, 2160, -720}, 1e-11));
  const Row from{-400};
  EXPECT_TRUE(
      near(resample_one(raised, {320}, options, {.quantity = Quantity::integral, .from = from}),
           {1440}, 1e-11));

  const double turn = 2 * std::numbers::pi;
  const Row x = mapped({0, 1, 2, 3, 4, 5, 6}, [&](double i) { return i * turn / 6; });
  const Row sine = mapped(x, [](double angle) { return std::sin(angle); });
  Row open = sine;
  open.back() = nan;
  const Splines fits =
      fit_all({{x, sine}, {x, open}, {x, x}, {{0, 7}, {1, 2}}}, {.x_period = turn});
  EXPECT_TRUE(same_bits(spline_of(fits, 0), spline_of(fits, 1)));
  EXPECT_EQ(fits.status[2].failure, Failure::repeated_x);
  EXPECT_EQ(fits.status[3].failure, Failure::exceeds_period);
}

/// The same periodic data, begun at another knot.
Curve rotated(const Curve& curve, std::size_t start, double period) {
  Curve other;
  for (std::size_t i = start; i < start + curve.x.size(); ++i) {
    const std::size_t j = i % curve.x.size();
    other.x.push_back(curve.x[j] + (j < i ? period : 0));
    other.y.push_back(curve.y[j]);
  }
  return other;
}

TEST_P(Backends, TheSeamIsLikeAnyOtherKnot) {
  Random random(3);
  std::vector<Options> all = methods_where(
      [](const engine::MethodRow& row) { return row.traits.locality != math::Locality::global; });
  all.push_back({.sign = false, .monotonicity = Monotonicity::off});
  all.push_back({.monotonicity = Monotonicity::weak});
  for (Options& options : all) {
    options.x_period = 16;
    Curves curves;
    for (const int points : {2, 3, 6, 7}) {
      Curve curve;
      for (int i = 0; i < points; ++i) {
        curve.x.push_back(2 * i + 0.25 * random.integer(0, 6));
        curve.y.push_back(random.uniform(1, 2));
      }
      curves.insert(curves.end(), {curve, rotated(curve, points / 2, 16)});
    }
    const Row at{-3, 0.1, 1.7, 4.1, 7.9, 12.3, 15.2, 15.9};
    const Splines splines = fit_all(curves, options);
    const Samples samples = evaluate(splines, at, {}, execution());
    for (Index i = 0; i < samples.size(); i += 2) {
      SCOPED_TRACE(show(options) + show(curves[i]));
      EXPECT_TRUE(near(row_of(samples, i), row_of(samples, i + 1), 1e-11));
      const Spline spline = spline_of(splines, i);
      EXPECT_EQ(spline.status, Status{});
      EXPECT_EQ(spline.slopes.front(), spline.slopes.back());
      EXPECT_EQ(spline.x.back(), spline.x.front() + 16);
    }
  }
}

TEST_P(Backends, OptSolvesTheCyclicSystem) {
  // A steady turn has no extremum to fix a slope. For an even count these slopes have no
  // alternating part, and the chords have one that no slopes can follow.
  for (const Row& solution : {Row{40, 60, 90, 100, 70}, Row{30, 50, 80, 90, 70, 40}}) {
    const std::size_t n = solution.size();
    Row steps;
    Curve curve;
    double angle = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const double excess = n % 2 == 1 ? 0 : (i % 2 == 0 ? 2 : -2);
      steps.push_back((solution[i] + solution[(i + 1) % n]) / 2 + excess);
      curve.x.push_back(static_cast<double>(i));
      curve.y.push_back(std::exchange(angle, angle + steps[i]));
    }
    Row expected;
    for (std::size_t i = n; i <= 2 * n; ++i) {
      const auto [low, high] = std::minmax(steps[(i - 1) % n], steps[i % n]);
      expected.push_back(std::clamp(solution[i % n], low, high));
    }
    const Options options{.zeta = 0, .x_period = n, .y_period = 360};
    EXPECT_TRUE(near(fit_one(curve, options).slopes, expected, 1e-11));
  }
}

std::vector<Options> scaled_options() {
  return {{.log_x = true},
          {.family = Family::cubic, .duplicates = Duplicates::mean, .log_x = true},
          {.family = Family::quadratic, .log_x = true, .log_y = true},
          {.slopes = "minimal", .log_y = true, .lone_sample = true},
          {.family = Family::cubic, .slopes = "akima", .x_period = 2000, .y_period = 3},
          {.x_period = 2000},
          {.family = Family::linear, .log_x = true},
          {.family = Family::linear, .slopes = "nearest", .log_x = true, .lone_sample = true},
          {.lone_sample = true}};
}

TEST_P(Backends, AFitCarriesItsScales) {
  Random random(4);
  Curves curves = random.curves(scaled(30), 2, 20);
  curves.push_back(random.curve(Shape::wavy, 1100));
  for (Curve& curve : curves) {
    const double span = curve.x.back() - curve.x[0];
    curve.x =
        mapped(curve.x, [&, first = curve.x[0]](double x) { return 1 + 50 * (x - first) / span; });
    curve.y = mapped(curve.y, [](double y) { return 0.5 + std::abs(y); });
  }
  for (std::size_t i = 1; i < curves.size(); i += 3) curves[i] = random.dirtied(curves[i]);
  curves.insert(curves.end(), {{{7, 8}, {2, nan}}, {}});
  const Batch batch(curves);
  const Row at{-1, 0.5, 1, 2.5, 7, 13, 33.3, 51, 60, nan};
  for (const Options& options : scaled_options()) {
    SCOPED_TRACE(show(options));
    const Splines splines = fit_all(curves, options);
    ASSERT_TRUE(same_bits(splines, fit(batch.x.view(), batch.y.view(), options, portable())));
    for (const Quantity quantity : {Quantity::value, Quantity::first_derivative,
                                    Quantity::second_derivative, Quantity::inverse}) {
      Query query{quantity};
      if (quantity != Quantity::inverse)
        query = {.quantity = quantity, .extrapolate = Extrapolate::linear, .fill_above = 5};
      const Samples samples = resample_all(curves, at, options, query);
      ASSERT_TRUE(same_bits(samples, evaluate(splines, at, query, portable())));
      ASSERT_TRUE(same_bits(samples, evaluate(splines, at, query, execution())));
      EXPECT_EQ(samples.summary, splines.summary);
      for (Index i = 0; quantity != Quantity::inverse && i < splines.size(); ++i) {
        const FittedCurve curve(splines.view(), i);
        const Ends ends(Extrapolate::linear, 5.0);
        const auto own = [&](double x) {
          if (quantity == Quantity::value) return curve.value(x, ends);
          return quantity == Quantity::first_derivative ? curve.derivative(x, ends)
                                                        : curve.second_derivative(x, ends);
        };
        ASSERT_TRUE(same_bits(mapped(at, own), row_of(samples, i))) << "curve " << i;
      }
    }
  }
}

TEST_P(Backends, ScaledBatchesMayBeLevelMajorAndLineUp) {
  const Index curves = scaled(3000);
  Random random(5);
  Row x;
  Row y;
  for (const double level : {900, 500, 300, 100}) {
    for (Index i = 0; i < curves; ++i) {
      x.push_back(level + random.uniform(0, 50));
      y.push_back(i % 5 == 0 && level == 500 ? nan : random.uniform(1, 2));
    }
  }
  const auto rows = [&](auto& numbers) { return strided(numbers.data(), curves, 4, 1, curves); };
  const Options options{.log_x = true};
  const Row at{200, 400, 850};
  const Splines splines = fit(rows(x), rows(y), options, portable());
  EXPECT_TRUE(same_bits(resample(rows(x), rows(y), at, options, {}, execution()),
                        evaluate(splines, at, {}, portable())));

  Row slopes(x.size());
  Degrees degrees(x.size());
  fit_into(rows(x), rows(y), {.slopes = rows(slopes), .degrees = rows(degrees)}, {}, options,
           execution());
  const Row first = spline_of(splines, 0).slopes;
  EXPECT_TRUE(same_bits({slopes[0], slopes[curves], slopes[2 * curves], slopes[3 * curves]},
                        {first[2], nan, first[1], first[0]}));
}

TEST(Scales, WhatHasNoMeaningIsRefused) {
  EXPECT_EQ(refusal({.log_x = true, .x_period = 1}), "log_x cannot be combined with x_period");
  EXPECT_EQ(refusal({.log_y = true, .y_period = 1}), "log_y cannot be combined with y_period");
  EXPECT_EQ(refusal({.left_slope = 0, .x_period = 1}),
            "x_period cannot be combined with given end slopes");
  EXPECT_TRUE(refusal({.slopes = "minimal", .x_period = 1})
                  .starts_with("x_period is given, but the rule minimal cannot be periodic"));
  EXPECT_TRUE(refusal({.log_y = true}, {Quantity::integral})
                  .starts_with("an integral is not available with log_y"));
  EXPECT_EQ(refusal({.x_period = 1}, {.crossing = Crossing::last}),
            "crossing cannot be combined with x_period");
  EXPECT_EQ(refusal({}, {.quantity = Quantity::inverse, .fill_above = 0}),
            "an inverse takes one rule to extrapolate at both ends: nan or error");
  EXPECT_EQ(knot_capacity(5, {.x_period = 1}), 6);
}

}  // namespace
}  // namespace holdform::test
