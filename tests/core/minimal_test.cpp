// The rule of lowest degree. paper_test.cpp has its values on the published examples.
#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/criteria.hpp"

namespace holdform::test {
namespace {

const Options minimal{.slopes = "minimal"};

/// Infinite if the degree limit turned any segment into its chord.
double highest_degree(const Spline& spline) {
  if (spline.status.has(Warning::degree_limit)) return inf;
  return *std::max_element(spline.degrees.begin(), spline.degrees.end());
}

testing::AssertionResult no_rule_is_lower(const Curves& curves, Options options,
                                          const Execution& execution) {
  const Batch batch(curves);
  options.slopes = "minimal";
  const Splines lowest = fit(batch.x.view(), batch.y.view(), options, execution);
  for (const Options& rule : every_method(Family::variable)) {
    options.slopes = rule.slopes;
    const Splines other = fit(batch.x.view(), batch.y.view(), options, portable());
    for (Index i = 0; i < other.size(); ++i) {
      if (highest_degree(spline_of(lowest, i)) <= highest_degree(spline_of(other, i))) continue;
      return testing::AssertionFailure() << show(options) << show(spline_of(other, i))
                                         << "\nbeats minimal:" << show(spline_of(lowest, i));
    }
  }
  return testing::AssertionSuccess();
}

TEST_P(Backends, NoRuleHasALowerDegreeThanMinimal) {
  Random random(40);
  for (const Options& options : {Options{}, Options{.zeta = 0}, Options{.max_degree = 6},
                                 Options{.flat_tolerance = 0.05, .collinear_tolerance = 0.05}}) {
    EXPECT_TRUE(no_rule_is_lower(random.curves(scaled(2001), 2, 14), options, execution()));
  }
  EXPECT_TRUE(no_rule_is_lower(random.curves(7, 1100, 1200), {}, execution()));
}

TEST_P(Backends, NoRuleHasALowerDegreeThanMinimalUnderAnyCriteria) {
  Random random(41);
  for (const Options& base : {Options{}, Options{.lambda = 0.1, .zeta = 0},
                              Options{.left_slope = 0.25, .right_slope = -2}}) {
    for (const Options& options : every_choice_of_criteria(base)) {
      EXPECT_TRUE(no_rule_is_lower(random.curves(scaled(101), 2, 10), options, execution()));
    }
  }
}

TEST_P(Backends, MinimalIsLowestBesideAnOpposedEndSlopeAndOnAnArchedPlateau) {
  const Curve stall{{1.81, 2.81, 4.17, 5.48, 6.22}, {2.46, 7.08, 17.8, 27.89, 28.01}};
  EXPECT_TRUE(no_rule_is_lower({stall}, {.left_slope = 0.25, .right_slope = -2}, execution()));
  const Curve start{{-0.49, 0.09, 1.12, 2.5, 3.7}, {-2.956, -2.96, -5.53, -9.08, -13.15}};
  EXPECT_TRUE(no_rule_is_lower({start}, {.left_slope = 0.25}, execution()));
  const Curves plateaus = Random(43).curves(scaled(601), 6, 10, {Shape::sparse});
  EXPECT_TRUE(
      no_rule_is_lower(plateaus, {.sign = false, .monotonicity = Monotonicity::off}, execution()));
}

TEST_P(Backends, MinimalFindsTheSameDegreeByBothItsSearches) {
  // Where data rise throughout, convexity implies monotonicity, and a lambda this small lets no
  // slope oppose its chord. So the criteria agree, though weak ones go by bisection.
  const Curves curves = Random(42).curves(scaled(301), 3, 24, {Shape::rough});
  Options weak = minimal;
  weak.monotonicity = Monotonicity::weak;
  weak.lambda = 1e-7;
  const Splines by_chains = fit_all(curves, minimal);
  const Splines by_bisection = fit_all(curves, weak);
  for (Index i = 0; i < by_chains.size(); ++i) {
    ASSERT_EQ(highest_degree(spline_of(by_chains, i)), highest_degree(spline_of(by_bisection, i)))
        << show(curves[i]);
  }
}

TEST_P(Backends, MinimalKeepsBrodliesSlopesWhereCubicsSuffice) {
  const Curve roots{{1, 2, 3.5, 5, 7},
                    {1, std::sqrt(2), std::sqrt(3.5), std::sqrt(5), std::sqrt(7)}};
  const Spline brodlie = fit_one(roots, {.slopes = "brodlie"});
  ASSERT_EQ(highest_degree(brodlie), 3);
  EXPECT_TRUE(same_bits(fit_one(roots, minimal), brodlie));
}

TEST_P(Backends, MinimalFreesOnlyTheEndSlopesThatWereNotGiven) {
  const Curve elbow{{0, 1, 2, 3}, {0, 1, 2.1, 10}};
  const Spline free = fit_one(elbow, minimal);
  EXPECT_EQ(free.degrees, (Degrees{3, 3, 3, 0}));
  EXPECT_LT(free.slopes[0], free.chord(0));
  EXPECT_GT(free.slopes[3], free.chord(2));

  // The slope at 1 is below 1.1, so the first segment needs 0.995 <= (degree - 1) * 0.1.
  const Spline held = fit_one(elbow, {.slopes = "minimal", .left_slope = 0.005});
  EXPECT_EQ(held.slopes[0], 0.005);
  EXPECT_EQ(held.degrees[0], 11);
}

TEST_P(Backends, MinimalGivesEachRunItsOwnDegree) {
  // No cubic is convex on the rise. The fall, beyond the peak, needs nothing more.
  const Curve curve{{0, 1, 2, 3, 4, 5, 6, 7, 8}, {0, 1, 11, 22, 23, 22, 18, 9, -7}};
  const Curve fall{{4, 5, 6, 7, 8}, {23, 22, 18, 9, -7}};
  const Spline whole = fit_one(curve, {.slopes = "minimal", .left_slope = 0.9});
  const Spline part = fit_one(fall, {.slopes = "minimal", .left_slope = 0});
  EXPECT_GT(highest_degree(whole), 3);
  EXPECT_EQ(highest_degree(part), 3);
  EXPECT_TRUE(same_bits(Row(whole.slopes.begin() + 4, whole.slopes.end()), part.slopes));
}

TEST_P(Backends, MinimalSurvivesALongChainOfSlopesAtTheirLimits) {
  // Bends of 1 and 2.01 in turn: cubics fall behind by 0.01 a pair, and keep up for 100 pairs.
  Curve curve{{0}, {0}};
  for (double slope = 5; curve.x.size() < 160; slope += curve.x.size() % 2 == 0 ? 1 : 2.01) {
    curve.x.push_back(curve.x.back() + 1);
    curve.y.push_back(curve.y.back() + slope);
  }
  EXPECT_EQ(highest_degree(fit_one(curve, minimal)), 3);
}

}  // namespace
}  // namespace holdform::test
