// Where the digits run out: large x, tiny y, and exact ties.
#include <algorithm>
#include <cmath>

#include "holdform/audit.hpp"
#include "tests/core/rules/judge.hpp"
#include "tests/core/support/exact.hpp"

namespace holdform::test {
namespace {

constexpr double epoch = 1.7e15;  // Microseconds since 1970.
const Options minimal{.slopes = "minimal"};
const Options with_knots{.family = Family::cubic, .slopes = "smoothest", .insert_knots = true};
const Query inverse{.quantity = Quantity::inverse};

Row mapped(Row row, double factor, double offset = 0) {
  for (double& value : row) value = value * factor + offset;
  return row;
}

Curves mapped(Curves curves, double x_factor, double y_factor, double origin = 0) {
  for (Curve& curve : curves)
    curve = {mapped(curve.x, x_factor, origin), mapped(curve.y, y_factor)};
  return curves;
}

/// Curves whose x are whole numbers, up to `widest` apart.
Curves on_whole_steps(Random& random, int count, int widest, const std::vector<Shape>& shapes) {
  Curves curves = random.curves(count, 3, 8, shapes);
  for (Curve& curve : curves) {
    double x = 0;
    for (double& own : curve.x) own = x += random.integer(1, widest);
  }
  return curves;
}

/// Every rule by formula, and one that minimises an energy.
std::vector<Options> quick_methods() {
  auto choices = methods_where([](const engine::MethodRow& row) { return !row.minimises_energy; });
  choices.push_back(cubic("natural"));
  return choices;
}

TEST_P(Backends, AnEndSlopeBesideAnExtremumIsAtMostThreeTimesTheChords) {
  const Curve spike{{2, 2.001, 50}, {15, 15.3, 14.8}};
  const Query linear{.extrapolate = Extrapolate::linear};
  EXPECT_TRUE(near(resample_one(spike, {25, 100}, {}, linear),
                   resample_one(spike, {25, 100}, pchip(), linear)));

  Random random(90);
  Curves curves;
  for (int i = 0; i < scaled(60); ++i) {
    Curve curve{{0, random.uniform(1, 50)}, {0, random.uniform(0.1, 1)}};
    for (int j = 0; j <= i % 3; ++j) {
      curve.x.push_back(curve.x.back() + (j == 0 ? 1e-3 : 1));
      curve.y.push_back(curve.y.back() - random.uniform(0.1, 1));
    }
    curves.push_back(curve);
  }
  for (const Options& options : quick_methods()) {
    if (declared(options).keeps == math::Keeps::nothing) continue;
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_LE(spline.slopes[0], (3 + 16 * epsilon) * curves[i].y[1] / curves[i].x[1])
          << show(options) << show(spline);
      ASSERT_LE(spline.degrees[0], 3) << show(options) << show(spline);
    }
  }
}

TEST_P(Backends, MinimalTakesTheLowerDegreeAtATieInAnyUnits) {
  const Spline tie = fit_one(on_whole_numbers({0, 0.1, 0.6, 1.2}), minimal);
  EXPECT_EQ(tie.degrees, (Degrees{3, 3, 3, 0}));
  EXPECT_EQ(tie.status, Status{});

  Random random(91);
  Curves whole = on_whole_steps(random, scaled(3001), 2, {Shape::wavy});
  for (Curve& curve : whole) {
    double y = random.integer(0, 900);
    for (double& own : curve.y) own = y += random.integer(-1, 8);
  }
  const Degrees exact = fit_all(whole, minimal).degrees;
  for (const auto& [x_unit, y_unit] : {std::pair{1.0, 0.01}, {1.0 / 12, 1e-4}}) {
    const Batch batch(mapped(whole, x_unit, y_unit));
    const Audit result = audit(batch.x.view(), batch.y.view(), minimal, execution());
    EXPECT_EQ(result.splines.degrees, exact);
    EXPECT_EQ(result.totals.summary.warned, 0);
    EXPECT_EQ(result.totals["convexity_breaks"] + result.totals["monotonicity_breaks"], 0);
    EXPECT_TRUE(
        same_bits(evaluate(result.splines, Evenly{9}, {}, execution()),
                  resample(batch.x.view(), batch.y.view(), Evenly{9}, minimal, {}, execution())));
  }
}

TEST_P(Backends, TheOriginOfAnExactXDoesNotMatter) {
  const Curve squares{mapped({0, 10, 20, 30, 40, 50}, 1, epoch), {100, 121, 144, 169, 196, 225}};
  EXPECT_EQ(fit_one(squares).degrees, (Degrees{3, 3, 3, 3, 3, 0}));

  Random random(92);
  Curves curves = on_whole_steps(random, scaled(31), 20, all_shapes());
  curves.push_back({{0, 60, 120, 180}, {0, 1, 2 + 1e-10, 3 + 3e-10}});
  std::vector<Options> choices = quick_methods();
  choices.push_back({.family = Family::cubic, .slopes = "sdde-qp", .require_convexity = true});
  for (const Options& options : choices) {
    if (declared(options).traits.growth > 1) continue;
    const Splines plain = fit_all(curves, options);
    for (const double origin : {1.7e9, -epoch}) {
      const Splines moved = fit_all(mapped(curves, 1, 1, origin), options);
      ASSERT_TRUE(same_bits(moved.slopes, plain.slopes)) << show(options);
      ASSERT_EQ(moved.degrees, plain.degrees) << show(options);
    }
  }
}

TEST_P(Backends, ARoundedXStillLeavesALineStraight) {
  const Spline ramp = fit_one({{1000.1, 1000.2, 1000.3, 1000.4, 1000.5}, {0, 1, 2, 3, 9}});
  EXPECT_EQ(ramp.degrees, (Degrees{1, 1, 1, 3, 0}));
  EXPECT_EQ(ramp.status, Status{});
}

TEST_P(Backends, ACoarseXCostsSmoothnessWithAWarningButNeverTheShape) {
  const Curve elbow{{0, 100, 200, 300}, {0, 100, 201, 400}};
  EXPECT_TRUE(fit_one(mapped({elbow}, 1, 1, epoch)[0], quadratic("butland"))
                  .status.has(Warning::rounded_knot));

  Random random(93);
  for (const Options& options : methods_where(inserts_knots_by_formula)) {
    SCOPED_TRACE(show(options));
    Curves curves = on_whole_steps(random, scaled(101), 300, {Shape::rough});
    for (Curve& curve : curves) {
      double slope = 0;
      for (std::size_t j = 1; j < curve.y.size(); ++j) {
        slope += std::exp(random.uniform(-4, 2));
        curve.y[j] = curve.y[j - 1] + slope * (curve.x[j] - curve.x[j - 1]);
      }
    }
    curves.push_back(elbow);
    EXPECT_EQ(fit_all(curves, options).summary.warned, 0);
    curves = mapped(curves, 1, 1, epoch);
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_TRUE(is_sound(spline, curves[i]));
      ASSERT_TRUE(spline.status.has(Warning::rounded_knot) || is_c1(spline)) << show(spline);
      ASSERT_TRUE(turning_segments(spline, curves[i]).empty()) << show(spline);
      ASSERT_TRUE(options.family == Family::cubic || misbent_segments(spline, curves[i]).empty())
          << show(spline);
    }
  }
}

TEST_P(Backends, ASplineWithKnotsIsC2OrFlagged) {
  Random random(94);
  Curves curves = on_whole_steps(random, scaled(21), 40, {Shape::rough, Shape::wavy});
  curves.push_back({{0, 10, 20}, {0, 10, 11}});
  for (const Options& options : {cubic("pruess"), with_knots}) {
    EXPECT_EQ(fit_all(mapped(curves, 60, 1, 1.7e9), options).summary.warned, 0) << show(options);
    for (const double step : {1.0, 1e3}) {
      const Splines splines = fit_all(mapped(curves, step, 1, epoch), options);
      for (Index i = 0; i < splines.size(); ++i) {
        const Spline spline = spline_of(splines, i);
        const bool is_flagged = spline.status.has(Warning::rounded_knot);
        ASSERT_TRUE(is_flagged ? relative_jump(spline) > 0 : relative_jump(spline) < 1e-5)
            << show(options) << show(spline);
      }
    }
  }
}

TEST_P(Backends, TheAuditsVerdictsDoNotDependOnTheOrigin) {
  Random random(95);
  const Curves curves = on_whole_steps(random, scaled(61), 20, clear_shapes());
  for (const Options& options : {pchip(), cubic("akima")}) {
    const auto breaks = [&](double origin) {
      const Batch batch(mapped(curves, 1, 1, origin));
      return audit(batch.x.view(), batch.y.view(), options, execution()).breaks;
    };
    EXPECT_EQ(breaks(epoch), breaks(0)) << show(options);
  }
  const Row x = mapped({0, 10, 20, 30}, 1, epoch);
  EXPECT_EQ(audit(x, Row{0, 1, 2.1, 10}, pchip(), execution()).totals["convexity_breaks"], 1);
}

TEST_P(Backends, TinySlopesGiveTheRightValuesOrFail) {
  const Curves curves = Random(96).curves(scaled(21), 3, 7, {Shape::rising, Shape::wavy});
  for (const Options& options : quick_methods()) {
    const Row expected = resample_all(curves, Evenly{9}, options).values;
    for (const auto& [x_unit, y_unit] : {std::pair{0, -1026}, {30, -996}}) {
      // An overshoot below the least normal number counts as rounding.
      if (y_unit < -1000 && declared(options).keeps == math::Keeps::nothing) continue;
      const Curves tiny = mapped(curves, std::ldexp(1, x_unit), std::ldexp(1, y_unit));
      Row values = resample_all(tiny, Evenly{9}, options).values;
      for (double& value : values) value = std::ldexp(value, -y_unit);
      ASSERT_TRUE(near(values, expected, 1e-9)) << show(options) << x_unit;
    }
    for (const auto& [x_unit, y_unit] : {std::pair{1e200, 1e-200}, {1e18, 1e-300}}) {
      for (const Status& status : fit_all(mapped(curves, x_unit, y_unit), options).status)
        ASSERT_EQ(status.failure, Failure::underflow) << show(options);
    }
  }
}

TEST_P(Backends, UnderflowFailsItsOwnCurveOnEveryPath) {
  for (const int points : {40, 9000}) {
    Curve sound;
    for (int j = 0; j < points; ++j) {
      sound.x.push_back(1e3 * j);
      sound.y.push_back(std::exp(-800.0 * j / points));  // It passes through the subnormals.
    }
    Curve spoilt = sound;
    for (int j = 0; j < points; ++j) spoilt.y[j] = 1e-320 * (j % 3);
    const Curve chord{{0, 1e200}, {0, 1e-200}};
    for (const Options& options : {Options{}, minimal, pchip()}) {
      const Samples samples = resample_all({sound, spoilt, sound}, Row{1500}, options);
      EXPECT_TRUE(samples.status[0].ok() && samples.status[2].ok()) << show(options);
      EXPECT_EQ(samples.status[1].failure, Failure::underflow) << show(options);
      EXPECT_NEAR(resample_one(chord, {0.5e200}, options)[0], 0.5e-200, 1e-215);
    }
  }
}

TEST_P(Backends, SubnormalValuesStayBetweenTheirData) {
  Curves curves = mapped(Random(97).curves(scaled(41), 3, 3, {Shape::rough}), 1, 1e-321);
  curves.push_back(on_whole_numbers({0, 7e-315, 8e-315}));
  Rows at;
  for (const Curve& curve : curves) {
    Row places;
    for (const double t : {1e-6, 0.3, 0.7, 0.999999})
      places.push_back(std::lerp(curve.x[1], curve.x[2], t));
    at.add(places);
  }
  for (const Options& options : quick_methods()) {
    if (declared(options).keeps == math::Keeps::nothing) continue;
    const Samples samples = resample_all(curves, at.view(), options);
    ASSERT_TRUE(same_bits(evaluate(fit_all(curves, options), at.view(), {}, execution()), samples));
    for (Index i = 0; i < samples.size(); ++i) {
      const auto [low, high] = std::minmax(curves[i].y[1], curves[i].y[2]);
      for (const double value : samples[i])
        ASSERT_TRUE(value >= low && value <= high) << show(options) << show(curves[i]);
    }
  }
}

TEST_P(Backends, TheInverseReachesTheValueAtATurn) {
  for (const double origin : {0.0, epoch}) {
    const Curve dip{mapped({4, 7, 9}, 1, origin), {0, 0, 3}};
    EXPECT_TRUE(near(resample_one(dip, {-0.5625, -0.5625001}, cubic("akima"), inverse),
                     {origin + 5.5, nan}));
  }
  Random random(98);
  for (int i = 0; i < scaled(201); ++i) {
    const double y = random.uniform(-3, 3);
    const double slope = random.uniform(-9, 9);
    const double width = random.uniform(0.1, 5);
    const Splines arch = lone_segment({{0, width}, {y, y}}, {slope, -slope}, 2 + i % 7);
    const Row top{static_cast<double>(exactly(spline_of(arch, 0), 0, width / 2, 0))};
    ASSERT_NEAR(evaluate(arch, top, inverse, execution()).values[0], width / 2, 1e-9)
        << show(spline_of(arch, 0));
  }
}

TEST_P(Backends, ATailThatFallsByManyDecadesStaysConvex) {
  Random random(99);
  Curves tails;
  for (int i = 0; i < scaled(41); ++i) {
    Curve tail;
    for (double x = random.uniform(0, 9); x < 24; x += random.uniform(0.5, 4)) {
      tail.x.push_back(i % 2 == 0 ? x : -x);
      tail.y.push_back(std::erfc(x));
    }
    tails.push_back(tail);
  }
  const Batch batch(tails);
  std::vector<Options> choices = every_method(Family::quadratic);
  choices.push_back(minimal);
  for (const Options& options : choices) {
    const AuditTotals totals = audit(batch.x.view(), batch.y.view(), options, execution()).totals;
    EXPECT_EQ(totals["convexity_breaks"], 0) << show(options);
    EXPECT_EQ(totals.summary.warned + totals.summary.failed, 0) << show(options);
  }
}

}  // namespace
}  // namespace holdform::test
