#include "holdform/audit.hpp"

#include <algorithm>
#include <cmath>

#include "host/audit/choice.hpp"
#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/criteria.hpp"
#include "tests/core/support/reference.hpp"

namespace holdform::test {
namespace {

const Options unconstrained{
    .slopes = "parabolic", .sign = false, .monotonicity = Monotonicity::off, .convexity = false};

Audit audit_of(const Curves& curves, const Options& options, const Execution& execution) {
  const Batch batch(curves);
  return audit(batch.x.view(), batch.y.view(), options, execution);
}

/// Simpson's rule, on a grid that is dense beside the knots.
template <class Integrand>
double integral_over(const Spline& spline, Integrand integrand) {
  constexpr int steps = 4000;
  const auto place = [&](int i, double step) {
    return spline.x[i] + spline.width(i) * (1 + std::tanh(14 * (2 * step / steps - 1))) / 2;
  };
  double sum = 0;
  for (int i = 0; i < spline.segments(); ++i) {
    const auto at = [&](double x) {
      return integrand(reference::evaluate(spline, i, x, 1), reference::evaluate(spline, i, x, 2));
    };
    for (int step = 0; step < steps; ++step) {
      const double a = place(i, step);
      const double b = place(i, step + 1);
      sum += (b - a) * (at(a) + 4 * at((a + b) / 2) + at(b)) / 6;
    }
  }
  return sum;
}

TEST_P(Backends, TheAuditShowsWherePchipLosesConvexity) {
  const Curves elbow{{{0, 1, 2, 3}, {0, 1, 2.1, 10}}};
  const Audit cubic = audit_of(elbow, pchip(), execution());
  EXPECT_EQ(cubic.breaks, (std::vector<std::uint8_t>{0, 4, 0, 0}));
  EXPECT_TRUE(cubic.is_broken(1, Criterion::convexity));
  EXPECT_EQ(cubic.totals["convexity_breaks"], 1);
  EXPECT_EQ(cubic.totals["intervals"], 3);
  EXPECT_EQ(audit_of(elbow, {}, execution()).totals["convexity_breaks"], 0);
}

TEST_P(Backends, TheAuditFindsNoBreakOfACriterionThatIsOn) {
  Random random(60);
  for (const Options& base : {Options{}, Options{.slopes = "minimal", .max_degree = 9},
                              Options{.flat_tolerance = 0.05, .collinear_tolerance = 0.05}}) {
    for (const Options& options : every_choice_of_criteria(base)) {
      SCOPED_TRACE(show(options));
      const AuditTotals totals =
          audit_of(random.curves(scaled(71), 2, 12), options, execution()).totals;
      const bool monotone = options.monotonicity != Monotonicity::off;
      EXPECT_EQ(options.sign ? totals["sign_breaks"] : 0, 0);
      EXPECT_EQ(monotone ? totals["monotonicity_breaks"] : 0, 0);
      EXPECT_EQ(options.convexity ? totals["convexity_breaks"] : 0, 0);
    }
  }
}

TEST_P(Backends, TheAuditAgreesWithDenseSamples) {
  const Curves curves = Random(61).curves(scaled(41), 9, 9, {Shape::wavy, Shape::rough});
  const Audit result = audit_of(curves, unconstrained, execution());
  for (Index curve = 0; curve < std::ssize(curves); ++curve) {
    const Spline spline = spline_of(result.splines, curve);
    for (int i = 1; i + 1 < spline.segments(); ++i) {
      const int side = sign_of(sign_of(spline.y[i]) + sign_of(spline.y[i + 1]));
      const int bend = sign_of(sign_of(spline.chord(i) - spline.chord(i - 1)) +
                               sign_of(spline.chord(i + 1) - spline.chord(i)));
      unsigned seen = 0;
      for (int step = 0; step <= 500; ++step) {
        const double x = std::lerp(spline.x[i], spline.x[i + 1], step / 500.0);
        seen |= reference::evaluate(spline, i, x, 0) * side < 0 ? 1 : 0;
        seen |= reference::evaluate(spline, i, x, 1) * spline.chord(i) < 0 ? 2 : 0;
        seen |= reference::evaluate(spline, i, x, 2) * bend < 0 ? 4 : 0;
      }
      ASSERT_EQ(result.breaks[result.splines.offsets[curve] + i], seen) << i << show(spline);
    }
  }
  EXPECT_GT(result.totals["monotonicity_breaks"], 0);
}

TEST_P(Backends, TheAuditKnowsFlatAndCollinearRunsAndValleys) {
  const auto breaks = [](const Row& y, const Options& options) {
    return audit_of({{{0, 1, 2, 3}, y}}, options, execution()).breaks[1];
  };
  EXPECT_EQ(breaks({0, 1, 1, 0}, unconstrained), 2);
  EXPECT_EQ(breaks({9, 0.01, 0.02, 9}, unconstrained), 1 | 2);
  EXPECT_EQ(breaks({9, 0, 0.02, 9}, unconstrained), 1 | 2);
  EXPECT_EQ(breaks({0, 1, 2, 9}, pchip()), 4);
}

TEST_P(Backends, TheAuditHasThePapersJumps) {
  // Example 1 of Gabrielides and Sapidis, whose second and third tables have two decimals.
  const Curve curve{{0, 0.23, 0.69, 2.29, 6.86, 34.31, 68.63},
                    {0, 4.07459, 5.8459, 8.8582, 12.7566, 3.25984, 3.25984}};
  const auto jumps = [&](const char* rule) {
    const Options options{.slopes = rule, .left_slope = 22.3373, .right_slope = 0, .zeta = 0};
    const AuditTotals totals = audit_of({curve}, options, execution()).totals;
    return Row{totals["d2_jump_max"],        totals["d2_jump_sum"],    totals["curvature_jump_max"],
               totals["curvature_jump_sum"], totals["highest_degree"], totals["degree_sum"]};
  };
  EXPECT_TRUE(near(jumps("opt"), {7.28, 9.53, 0.22, 0.50, 5, 18}, 0.01));
  EXPECT_TRUE(near(jumps("arandiga-harmonic"), {95.08, 98.22, 0.42, 0.75, 7, 22}, 0.01));
  EXPECT_TRUE(near(jumps("fritsch-butland"), {104.56, 105.52, 0.46, 0.76, 6, 20}, 0.01));
}

TEST_P(Backends, TheAuditsIntegralsMatchQuadrature) {
  const Curves curves{{{0, 1, 2, 3, 4}, {0, 900, 901, 300, 0}},
                      {{0, 1, 2, 3}, {0, 1, 2.0001, 10}},
                      {{0, 2, 3, 7}, {1, -2, 3, 2}}};
  for (const Options& options : {Options{}, pchip(), Options{.slopes = "brodlie"}}) {
    const Audit result = audit_of(curves, options, execution());
    for (Index i = 0; i < std::ssize(curves); ++i) {
      const Spline spline = spline_of(result.splines, i);
      const double linear = integral_over(spline, [](double, double bend) { return bend * bend; });
      const double curved = integral_over(spline, [](double slope, double bend) {
        return bend * bend / std::pow(1 + slope * slope, 3);
      });
      EXPECT_NEAR(result.value(i, "d2_integral") / linear, 1, 1e-6) << show(spline);
      EXPECT_NEAR(result.value(i, "curvature_integral") / curved, 1, 1e-6) << show(spline);
    }
  }
}

TEST_P(Backends, TheAuditLeavesOutEverySecondUsablePoint) {
  // The points that stay lie on y = x, so each of the others is missed by its distance from that.
  const Curve dirty{{5, 4.5, 4, 3, 3, 2, 1, 0}, {5, -999, 4, 3, 5, 2, 3, 0}};
  const Options options{.missing = -999, .duplicates = Duplicates::mean};
  const Audit result =
      audit_of({dirty, {{0, 1, 2}, {0, 3, 2}}, {{0, 1}, {0, 1}}}, options, execution());
  EXPECT_EQ(result.value(0, "left_out_points"), 2);
  EXPECT_DOUBLE_EQ(result.value(0, "left_out_rms"), std::sqrt(5 / 2.0));
  EXPECT_EQ(result.value(2, "left_out_points"), 0);
  EXPECT_DOUBLE_EQ(result.totals["left_out_rms"], std::sqrt(9 / 3.0));
  EXPECT_EQ(result.totals["left_out_max"], 2);

  const std::vector<float> x{0, 1, 2, 3, 4};
  const std::vector<float> y{0, 3, 2, 1e20F, 4};
  EXPECT_EQ(audit(x, y, {.missing = 1e20}, execution()).totals["left_out_max"], 2);
}

TEST_P(Backends, TheAuditSkipsGapsAndFailedCurves) {
  const Curve split{{0, 1, 2, 3, 9, 10}, {0, 1, 4, 9, 81, 100}};
  const Audit result = audit_of({{{0, 0}, {1, 2}}, split}, {.max_gap = 1.5}, execution());
  EXPECT_TRUE(std::isnan(result.value(0, "intervals")));
  EXPECT_EQ(result.totals.summary.failed, 1);
  EXPECT_EQ(result.totals["intervals"], 4);
  EXPECT_EQ(result.totals["left_out_points"], 1);
  EXPECT_EQ(result.totals.degrees, (std::map<std::int32_t, Index>{{3, 4}}));
  EXPECT_NEAR(result.totals["d2_integral"], 4 * 4, 1e-10);
  EXPECT_THROW(static_cast<void>(result.totals["beauty"]), std::invalid_argument);
}

TEST_P(Backends, AuditsOfEveryMethodAddUpAndIgnoreTheExecution) {
  const Curves curves = Random(62).curves(scaled(15), 2, 12);
  const auto middle = curves.begin() + std::ssize(curves) / 2;
  for (const Options& options : every_method()) {
    SCOPED_TRACE(show(options));
    const AuditTotals whole = audit_of(curves, options, execution()).totals;
    AuditTotals parts = audit_of({curves.begin(), middle}, options, portable()).totals;
    parts += audit_of({middle, curves.end()}, options, portable()).totals;
    EXPECT_EQ(parts.summary, whole.summary);
    EXPECT_EQ(parts.degrees, whole.degrees);
    for (const Measure& measure : measures()) {
      if (parts[measure.name] == whole[measure.name]) continue;  // They may be infinite.
      EXPECT_NEAR(parts[measure.name], whole[measure.name], 1e-9 * whole[measure.name])
          << measure.name;
    }
  }
}

TEST_P(Backends, TheAuditsVerdictsDoNotDependOnUnits) {
  Curves curves = Random(63).curves(scaled(15), 3, 9, clear_shapes());
  const Audit plain = audit_of(curves, unconstrained, execution());
  for (Curve& curve : curves) {
    for (double& y : curve.y) y = std::ldexp(y, 665);
  }
  const Audit huge = audit_of(curves, unconstrained, execution());
  EXPECT_EQ(huge.breaks, plain.breaks);
  EXPECT_DOUBLE_EQ(std::ldexp(huge.totals["left_out_rms"], -665), plain.totals["left_out_rms"]);
  EXPECT_TRUE(std::ranges::none_of(huge.values, [](double value) { return std::isnan(value); }));
}

TEST(Choice, PrefersASmoothRuleThatKeptTheShapeOnEveryCurve) {
  std::vector<auditing::Candidate> rules;
  const auto best_after = [&](Family family, const char* slopes, double error, double breaks = 0,
                              Index failed = 0) {
    AuditTotals totals{.summary = {.failed = failed}};
    totals.values[measure_index("left_out_points")] = 10;
    totals.values[measure_index("left_out_rms")] = error;
    totals.values[measure_index("convexity_breaks")] = breaks;
    rules.push_back({{family, slopes, "", false, false}, totals});
    const auto best = auditing::most_accurate(rules, auditing::wanted_criteria({}));
    return best ? rules[*best].method.slopes : "none";
  };
  EXPECT_EQ(best_after(Family::linear, "nearest", 0), "none");
  EXPECT_EQ(best_after(Family::linear, "chord", 1), "chord");
  EXPECT_EQ(best_after(Family::variable, "opt", 1.5), "chord");
  EXPECT_EQ(best_after(Family::variable, "minimal", 1.01), "minimal");
  EXPECT_EQ(best_after(Family::variable, "brodlie", 1.01 - 1e-13), "minimal");
  EXPECT_EQ(best_after(Family::cubic, "pchip", 0.5, 1), "minimal");
  EXPECT_EQ(best_after(Family::cubic, "mcse", 0.1, 0, 1), "minimal");
  EXPECT_EQ(auditing::most_accurate(rules, auditing::wanted_criteria({.convexity = false})), 5U);
}

}  // namespace
}  // namespace holdform::test
