// What the energy-minimising rules promise on every back end. Their optima are compared with the
// paper's, and with another solver's, in tests/energy.
#include <algorithm>
#include <cmath>

#include "holdform/audit.hpp"
#include "holdform/error_bound.hpp"
#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

Options rule(const char* slopes, Options options = {}) {
  options.family = Family::cubic;
  options.slopes = slopes;
  return options;
}

const Options with_knots = rule("smoothest", {.insert_knots = true});
const Options smoothing = rule("smoothest", {.smoothing = Smoothing::monotone});
const Options robust_smoothing =
    rule("smoothest", {.smoothing = Smoothing::monotone, .smoothing_loss = Loss::absolute});

std::vector<Options> optimisers(const Options& base = {}) {
  std::vector<Options> all = methods_where([](const engine::MethodRow& row) {
    return row.continuity == math::Continuity::c2_if_possible;
  });
  for (Options& options : all) options = rule(options.slopes.c_str(), base);
  return all;
}

bool is_monotone_by_energy(const engine::MethodRow& row) {
  return row.minimises_energy && row.keeps >= math::Keeps::monotonicity;
}

/// (24), in more digits than the slopes have, and with no tolerance.
testing::AssertionResult is_monotone(const Spline& spline, int first = 0) {
  using Long = long double;
  for (int i = first; i < spline.segments(); ++i) {
    if (spline.degrees[i] == 1) continue;
    const Long chord =
        (Long{spline.y[i + 1]} - spline.y[i]) / (Long{spline.x[i + 1]} - spline.x[i]);
    const Long alpha = spline.slopes[i] / chord;
    const Long beta = spline.slopes[i + 1] / chord;
    const bool holds =
        chord == 0 ? spline.slopes[i] == 0 && spline.slopes[i + 1] == 0
                   : std::min(alpha, beta) >= 0 && alpha + beta - 3 <= std::sqrt(alpha * beta);
    if (!holds) return testing::AssertionFailure() << "segment " << i << show(spline);
  }
  return testing::AssertionSuccess();
}

Segment<> segment_of(const Spline& spline, int i) {
  const auto knot = [&](int j) {
    return Knot<>{spline.x[j], spline.y[j], spline.slopes[j], 1.0 * spline.degrees[j]};
  };
  return {knot(i), knot(i + 1)};
}

TEST_P(Backends, EnergyRulesConvergeAndAreMonotoneInFloatingPoint) {
  const Curves curves = Random(80).curves(scaled(141), 2, 12);
  for (const Options& options : methods_where(is_monotone_by_energy)) {
    const Splines splines = fit_all(curves, options);
    EXPECT_EQ(splines.summary.warned, 0) << show(options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      if (options.slopes == "mcse" && spline.status.failure == Failure::infeasible_c2) continue;
      ASSERT_TRUE(spline.status.ok() && is_monotone(spline)) << show(options) << show(spline);
    }
  }
}

TEST_P(Backends, EnergyRulesTakeExtremeSlopesInOneCurve) {
  const Curves curves{{{0, 1, 2, 3, 4, 5}, {0, 1e-200, 3e-200, 1, 1e200, 1.1e200}},
                      {{0, 1e-200, 1e-100, 1, 2, 1e100}, {0, 1, 2, 3, 2, 7}},
                      {{0, 1, 2, 3}, {0, 5e-324, 2e-323, 3e-322}},
                      {{0, 1, 2, 3}, {0, 1e303, 5e306, 5.1e306}}};
  for (const Options& options : methods_where(is_monotone_by_energy)) {
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      EXPECT_TRUE(spline.status.ok() || options.slopes == "mcse") << show(options) << i;
      EXPECT_TRUE(is_monotone(spline)) << show(options);
    }
  }
  for (const double slope : fit_all(curves, rule("cse")).slopes) EXPECT_TRUE(std::isfinite(slope));
}

TEST_P(Backends, EnergyRulesIgnoreUnits) {
  const Curves curves = Random(81).curves(scaled(15), 3, 9);
  Curves rescaled;
  for (const int exponent : {665, -665}) {
    for (Curve curve : curves) {
      for (double& x : curve.x) x = std::ldexp(x, 40);
      for (double& y : curve.y) y = std::ldexp(y, exponent);
      rescaled.push_back(curve);
    }
  }
  for (Options options : methods_where(is_monotone_by_energy)) {
    if (options.slopes == "mcse") options.slopes = "natural";  // True bending depends on units.
    Row expected;
    const Row plain = fit_all(curves, options).slopes;
    for (const int exponent : {665, -665}) {
      for (const double slope : plain) expected.push_back(std::ldexp(slope, exponent - 40));
    }
    EXPECT_TRUE(same_bits(fit_all(rescaled, options).slopes, expected)) << show(options);
  }
}

TEST_P(Backends, EnergyOptionsGiveEachCurveTheBitsItHasAlone) {
  const Curves curves = Random(82).curves(scaled(29), 7, 7);
  for (const Options& options :
       {with_knots, smoothing, robust_smoothing, rule("sdde-lp", {.require_convexity = true}),
        rule("le-lp", {.left_slope = 0.5, .as_published = true, .polygon = 10})}) {
    const Splines together = fit_all(curves, options);
    for (Index i = 0; i < together.size(); ++i) {
      const Splines alone = fit(curves[i].x, curves[i].y, options, portable());
      ASSERT_TRUE(same_bits(spline_of(together, i), spline_of(alone, 0))) << show(options);
    }
  }
}

TEST_P(Backends, TheNaturalSplineHasFreeOrClampedEnds) {
  const Curve cubic{{0, 1, 3, 4}, {0, 1, 27, 64}};
  EXPECT_TRUE(near(fit_one(cubic, rule("natural", {.right_slope = 48})).slopes, {0, 3, 27, 48}));
  EXPECT_TRUE(near(fit_one({{0, 1, 2}, {0, 1, 0}}, rule("natural")).slopes, {1.5, 0, -1.5}));
}

TEST_P(Backends, GreedyKeepsAMonotoneNaturalSplineAndRecoversFromAStall) {
  const Curve gentle{{0, 1, 2, 4, 5}, {0, 1, 3, 6, 7}};
  EXPECT_TRUE(same_bits(fit_one(gentle, rule("greedy")), fit_one(gentle, rule("natural"))));
  const Spline stalled = fit_one({{0, 1, 5, 6}, {0, 1, 41, 91}}, rule("greedy"));
  EXPECT_TRUE(is_monotone(stalled));
  EXPECT_NEAR(stalled.slopes[1], 4, 1e-13);
}

TEST_P(Backends, GreedyFinishesALongCurveOfEqualOffences) {
  Curve steps;
  for (int i = 0; i < 400; ++i) {
    steps.x.push_back(i);
    steps.y.push_back(i + 30 * std::floor(i / 4.0));
  }
  const Spline spline = fit_one(steps, rule("greedy"));
  EXPECT_EQ(spline.status, Status{});
  EXPECT_TRUE(is_monotone(spline));
}

TEST_P(Backends, EnergyRulesHonourGivenEndSlopes) {
  // The first chord slope is 1. A slope of 3.5 needs a next one that a flat segment forbids.
  const Curves curves{{{0, 1, 2, 3}, {0, 1, 3, 4}}, {{0, 1, 2, 3}, {0, 1, 1, 4}}, {{0, 1}, {0, 1}}};
  for (const auto& [slope, warned] : {std::pair{0.5, 0}, {3.5, 1}, {9.0, 3}, {-1.0, 3}}) {
    const Options ends{.left_slope = slope, .right_slope = 1};
    for (const Options& options :
         {rule("sdde-qp", ends), rule("le-lp", ends), rule("greedy", ends),
          rule("smoothest", {.left_slope = slope, .right_slope = 1, .insert_knots = true})}) {
      const Splines splines = fit_all(curves, options);
      EXPECT_EQ(splines.summary.warned, warned) << show(options);
      for (Index i = 0; i < splines.size(); ++i) {
        const Spline spline = spline_of(splines, i);
        EXPECT_EQ((Row{spline.slopes.front(), spline.slopes.back()}), (Row{slope, 1}));
        const auto second = std::ranges::find(spline.x, 1) - spline.x.begin();
        const bool excused = spline.status.has(Warning::end_slope);
        EXPECT_TRUE(is_monotone(spline, excused ? static_cast<int>(second) : 0)) << show(options);
      }
    }
  }
}

TEST_P(Backends, AnExtremumOvershootsOnlyAsPublished) {
  const Curve peak{{0, 1, 2, 3}, {0, 4, 3.9, 3}};
  EXPECT_LT(resample_one(peak, {1.2}, rule("sdde-qp"))[0], 4);
  EXPECT_GT(resample_one(peak, {1.2}, rule("sdde-qp", {.as_published = true}))[0], 4.1);
}

TEST_P(Backends, ConvexityIsKeptOnRequestOrNamedAsInfeasible) {
  const Curves curves{{{0, 1, 2, 3, 4}, {0, 1, 4, 10, 21}},
                      {{0, 1, 2, 3, 4}, {9, 4, 1, 0.5, 2}},
                      {{0, 1, 2, 3, 4}, {100.1, 100.2, 100.3, 101, 102.8}},
                      {{0, 1, 2, 3}, {0, 1, 7, 14}}};
  for (const Options& options : optimisers({.require_convexity = true})) {
    const Splines splines = fit_all(curves, options);
    EXPECT_EQ(splines.status, (std::vector<Status>{{}, {}, {}, {Failure::infeasible_convexity}}))
        << show(options);
    for (Index curve = 0; curve < 3; ++curve) {
      const Spline spline = spline_of(splines, curve);
      EXPECT_TRUE(is_monotone(spline));
      for (int i = 0; i < spline.segments(); ++i) {
        for (const double x : {spline.x[i], spline.x[i + 1]})
          EXPECT_GE(segment_of(spline, i).second_derivative(x), -1e-12) << show(options) << curve;
      }
    }
  }
}

TEST_P(Backends, InsertedKnotsAlwaysReachC2) {
  const Curves curves = Random(83).curves(scaled(71), 3, 10);
  const Splines refined = fit_all(curves, with_knots);
  const Splines plain = fit_all(curves, rule("smoothest"));
  for (Index i = 0; i < refined.size(); ++i) {
    const Spline spline = spline_of(refined, i);
    EXPECT_LT(relative_jump(spline), 1e-10) << show(spline);
    if (spline.x.size() == curves[i].x.size()) {
      EXPECT_TRUE(same_bits(spline, spline_of(plain, i)));
      continue;
    }
    for (std::size_t j = 0; j < curves[i].x.size(); ++j) {
      const auto knot = std::ranges::find(spline.x, curves[i].x[j]);
      ASSERT_NE(knot, spline.x.end());
      EXPECT_EQ(spline.y[knot - spline.x.begin()], curves[i].y[j]);
    }
  }
  EXPECT_GT(refined.x.size(), plain.x.size());
}

TEST_P(Backends, KnotsAreInsertedOnlyWhereTheyAreNeeded) {
  Curves curves(3, on_whole_numbers(Row(40)));
  for (int i = 0; i < 40; ++i) {
    const double step = i < 20 ? 0 : 30;
    curves[0].y[i] = step;
    curves[1].y[i] = step + i;
    curves[2].y[i] = -step - std::sqrt(i + 1.0);
  }
  const Splines splines = fit_all(curves, with_knots);
  for (Index i = 0; i < splines.size(); ++i) {
    const Spline spline = spline_of(splines, i);
    EXPECT_EQ(spline.x.size(), 42U);
    EXPECT_TRUE(near(knots_within(spline, curves[i], 19), {19 + 1.0 / 3, 19 + 2.0 / 3}));
    EXPECT_LT(relative_jump(spline), 1e-10) << show(spline);
    EXPECT_TRUE(is_monotone(spline));
  }
}

TEST_P(Backends, InsertedKnotsReachC2AcrossTheStretchesOfALongCurve) {
  Curves curves{Random(85).curve(Shape::rough, 170), on_whole_numbers(Row(170))};
  for (int i = 0; i < 170; ++i) curves[1].y[i] = std::sqrt(i + 1.0) + (i > 140 ? 5 : 0);
  const Splines splines = fit_all(curves, with_knots);
  for (Index i = 0; i < splines.size(); ++i) {
    const Spline spline = spline_of(splines, i);
    EXPECT_LT(relative_jump(spline), 1e-13);
    EXPECT_TRUE(is_monotone(spline));
    EXPECT_TRUE(same_bits(spline, spline_of(fit(curves[i].x, curves[i].y, with_knots), 0)));
  }
  EXPECT_EQ(splines.summary.warned, 0);
}

TEST_P(Backends, AConvexCurveWithNoRoomForKnotsKeepsItsShapeWithCorners) {
  Options options = with_knots;
  options.require_convexity = true;
  const Curve curve{{1.7e15, 1.7e15 + 1, 1.7e15 + 2, 1.7e15 + 3}, {0, 1, 7, 14}};
  const Splines splines = fit_all({curve}, options);
  ASSERT_TRUE(splines.status[0].ok());
  EXPECT_TRUE(splines.status[0].has(Warning::rounded_knot));
  const Query slope{Quantity::first_derivative};
  const Row slopes = evaluate(splines, Evenly{13}, slope, execution()).values;
  EXPECT_TRUE(std::ranges::is_sorted(slopes)) << show(slopes);
  EXPECT_GE(slopes.front(), 0);
}

TEST_P(Backends, ACurveWithNoRoomForKnotsIsMonotoneAndFlagged) {
  const Spline spline = fit_one({{0, 1, 1 + epsilon, 2, 3}, {0, 1, 2, 2, 9}}, with_knots);
  EXPECT_TRUE(spline.status.has(Warning::not_converged));
  EXPECT_EQ(spline.x.size(), 5U);
  EXPECT_TRUE(is_monotone(spline));
}

TEST_P(Backends, SmoothingFindsTheNearestMonotoneCurve) {
  const Curve falling{{0, 1, 2, 3}, {4, 3, 2.5, 0.5}};
  EXPECT_EQ(fit_one(falling, smoothing).y, falling.y);
  const Options rising = rule("smoothest", {.smoothing = Smoothing::increasing});
  EXPECT_TRUE(near(fit_one(falling, rising).y, Row(4, 2.5), 1e-9));
  EXPECT_TRUE(near(fit_one({{0, 1}, {3, 1}}, rising).y, {2, 2}, 1e-9));

  for (const Options& options : {smoothing, robust_smoothing}) {
    const Splines splines = fit_all(Random(84).curves(scaled(71), 3, 12), options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      EXPECT_EQ(spline.status, Status{});
      EXPECT_LT(relative_jump(spline), 1e-10) << show(spline);
      EXPECT_TRUE(std::ranges::is_sorted(spline.y) ||
                  std::ranges::is_sorted(spline.y, std::greater{}));
    }
  }
}

TEST_P(Backends, AnOutlierOfAnySizeDoesNotDragSmoothingInAbsoluteError) {
  const Row line{0, 1, 2, 3, 4, 5, 6, 7, 8};
  for (const double outlier : {50.0, 1e6, 1e20}) {
    Curve curve = on_whole_numbers(line);
    curve.y[2] = outlier;  // The least-squares line falls.
    const Spline spline = fit_one(curve, robust_smoothing);
    EXPECT_EQ(spline.status, Status{});
    EXPECT_TRUE(near({spline.y.begin() + 5, spline.y.end()}, {5, 6, 7, 8}, 1e-8)) << outlier;
    EXPECT_TRUE(near(spline.y, line, 1.5)) << outlier;
  }
  const Options rising =
      rule("smoothest", {.smoothing = Smoothing::increasing, .smoothing_loss = Loss::absolute});
  EXPECT_TRUE(near(fit_one({{0, 1, 2}, {9, 2, 1}}, rising).y, Row(3, 2), 1e-9));  // The median.
}

TEST(EnergyOptions, AreRefusedByRulesThatCannotHonourThem) {
  const auto refusal = [](const auto& call) -> std::string {
    try {
      call();
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    return "no refusal";
  };
  const auto on = Smoothing::monotone;
  const std::vector<std::pair<Options, const char*>> cases{
      {rule("natural", {.polygon = 6}), "polygon is given, but the rule natural does not take it"},
      {rule("le-qp", {.polygon = 8}), "polygon is 8, but must be 6 or 10"},
      {{.require_convexity = true}, "require_convexity is given, but the rule opt"},
      {rule("le-qp", {.convexity = false, .require_convexity = true}), "require_convexity is"},
      {rule("le-qp", {.insert_knots = true}), "insert_knots needs the rule smoothest"},
      {{.smoothing = on}, "smoothing needs the rule smoothest of the cubic family, not opt"},
      {rule("smoothest", {.insert_knots = true, .smoothing = on}), "smoothing cannot be combined"},
      {rule("smoothest", {.left_slope = 0, .smoothing = on}), "smoothing cannot be combined"},
      {rule("smoothest", {.require_convexity = true, .smoothing = on}), "smoothing cannot be"},
      {rule("smoothest", {.smoothing_loss = Loss::absolute}), "smoothing_loss is given, but"}};
  for (const auto& each : cases) {
    const std::string message = refusal([&] { method(each.first); });
    EXPECT_TRUE(message.starts_with(each.second)) << message;
  }
  EXPECT_EQ(&method(with_knots), &method(rule("smoothest")));

  const Row x{0, 1, 2};
  Row slopes(3);
  Degrees degrees(3);
  EXPECT_EQ(refusal([&] { fit_into(x, x, {.slopes = slopes, .degrees = degrees}, {}, smoothing); }),
            "out.x and out.y are empty, but smoothing changes y");
}

TEST(ErrorBound, IsTheDistanceToTheFurthestMonotoneCubic) {
  const auto cubic = [](double alpha, double beta) {
    return Segment<>{{1, 5, -2 * alpha, 3}, {3, 1, -2 * beta, 0}};
  };
  const double root3 = std::sqrt(3.0);
  EXPECT_NEAR(error_bound(cubic(2 + root3, 2 - root3)), 4 * root3 / 2, 1e-12);  // Lemma 1.
  EXPECT_TRUE(std::isnan(error_bound({{0, 0, 0, 0}, {1, 1, 0, 0}})));

  for (const Segment<>& segment : {cubic(1, 1), cubic(0, 0), cubic(0.3, 3), cubic(-2, 7)}) {
    double furthest = 0;
    for (int turn = 0; turn < 360; ++turn) {  // Around the ellipse (18).
      const double angle = turn * std::acos(-1.0) / 180;
      const Segment<> other = cubic(2 + std::cos(angle) + root3 * std::sin(angle),
                                    2 + std::cos(angle) - root3 * std::sin(angle));
      for (double x = 1; x < 3; x += 1.0 / 64)
        furthest = std::max(furthest, std::abs(other.value(x) - segment.value(x)));
    }
    EXPECT_GE(error_bound(segment), furthest - 1e-12);
    EXPECT_LE(error_bound(segment), furthest * 1.001);
  }
}

TEST_P(Backends, TheAuditGivesThePapersEnergies) {
  const auto measured = [](const Curve& curve, const char* slopes, const char* measure) {
    return audit(curve.x, curve.y, rule(slopes), execution()).value(0, measure);
  };
  const Curve table1{{0, 1, 2, 3}, {0, 400, 400, 800}};
  EXPECT_NEAR(measured(table1, "natural", "bending_energy"), 1231.66, 0.005);
  EXPECT_NEAR(measured(table1, "natural", "d2_integral"), 640'000, 0.5);
  EXPECT_NEAR(measured(table1, "le-qp", "bending_energy"), 58.70, 0.005);
  const Curve table4{{0, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15},
                     {10, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85}};
  EXPECT_NEAR(measured(table4, "cse", "bending_energy"), 73.68, 0.005);
  EXPECT_NEAR(measured(table4, "pchip", "d2_jump_squares"), 52249.08, 0.005);
  EXPECT_NEAR(measured(table4, "sdde-lp", "d2_jump_squares"), 22841.56, 0.005);
  EXPECT_NEAR(std::pow(measured(table4, "sdde-lp", "d2_jump_max"), 2), 15813.06, 0.005);
  EXPECT_EQ(measured({{0, 1}, {2, 4}}, "natural", "error_bound"),
            error_bound({{0, 2, 2, 1}, {1, 4, 2, 0}}));
}

}  // namespace
}  // namespace holdform::test
