// What each shape option does, on curves small enough to work out by hand.
#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

const Row four{0, 1, 2, 3};

TEST_P(Backends, EndSlopesComeFromTheParabolaUnlessItOpposesTheChord) {
  EXPECT_TRUE(near(fit_one({{1, 2, 4, 5}, {1, 4, 16, 25}}).slopes, {2, 4, 8, 10}));
  EXPECT_EQ(fit_one({{0, 1, 2}, {0, 1, 9}}).slopes.front(), 0);
}

TEST_P(Backends, GivenEndSlopesAreAlwaysHonoured) {
  const Query slope{.quantity = Quantity::first_derivative};
  const Options ends{.left_slope = 0.5, .right_slope = 2};
  for (const Curve& curve :
       Curves{{{0, 3}, {0, 3}}, {four, four}, {four, {1, 1, 2, 2}}, {four, {0, 1, 4, 9}}}) {
    EXPECT_TRUE(near(resample_one(curve, {0, 3}, ends, slope), {0.5, 2})) << show(curve);
  }
}

TEST_P(Backends, AGivenEndSlopeIsFlaggedOnlyWhereItBreaksTheShape) {
  const auto flagged = [](const Row& y, double left) {
    return fit_one({four, y}, {.left_slope = left}).status.has(Warning::end_slope);
  };
  EXPECT_FALSE(flagged({0, 1, 4, 9}, 0.5));
  EXPECT_FALSE(flagged({1, 1, 2, 4}, 0));
  EXPECT_FALSE(flagged(four, 1));
  EXPECT_TRUE(flagged({0, 1, 4, 9}, -1));
  EXPECT_TRUE(flagged({1, 1, 2, 4}, 1));
  EXPECT_TRUE(flagged(four, 2));
}

TEST_P(Backends, AGivenEndSlopeEqualToItsChordKeepsTheChord) {
  EXPECT_EQ(fit_one({four, four}, {.left_slope = 1, .right_slope = 1}).degrees,
            (Degrees{1, 1, 1, 0}));
}

TEST_P(Backends, TheFlatRuleBelongsToMonotonicity) {
  const Curve plateau{four, {0, 1, 1, 0}};
  EXPECT_EQ(fit_one(plateau).degrees[1], 1);
  EXPECT_EQ(fit_one(plateau, {.monotonicity = Monotonicity::weak}).degrees[1], 1);
  EXPECT_GT(resample_one(plateau, {1.5}, {.monotonicity = Monotonicity::off})[0], 1);
}

TEST_P(Backends, TheCollinearRuleBelongsToConvexity) {
  const Curve ramp{{0, 1, 2, 3, 4}, {0, 3, 4, 5, 9}};
  const Degrees with = fit_one(ramp).degrees;
  const Degrees without = fit_one(ramp, {.convexity = false}).degrees;
  for (const int segment : {1, 2}) {
    EXPECT_EQ(with[segment], 1);
    EXPECT_GE(without[segment], 3);
  }
}

TEST_P(Backends, DefaultTolerancesAreAtRoundingLevel) {
  const Row tenths{0.1, 0.2, 0.3, 0.4};
  EXPECT_EQ(fit_one({tenths, {1000.3, 1000.6, 1000.9, 1001.2}}).degrees, (Degrees{1, 1, 1, 0}));
  EXPECT_GE(fit_one({four, {0, 1, 2 + 1e-11, 3 + 3e-11}}).degrees[1], 3);
  EXPECT_EQ(fit_one({four, {0, 1, 1 + 2 * epsilon, 2}}).degrees[1], 1);
  EXPECT_GE(fit_one({four, {0, 1, 1 + 1e-12, 2}}, {.slopes = "brodlie", .zeta = 0}).degrees[1], 3);
}

TEST_P(Backends, AbsoluteTolerancesWidenTheRules) {
  EXPECT_EQ(fit_one({four, {0, 1, 1.05, 2}}, {.flat_tolerance = 0.1}).degrees[1], 1);
  EXPECT_EQ(fit_one({four, {0, 1, 2.05, 9}}, {.collinear_tolerance = 0.1}).degrees[1], 1);

  const Curve valley{four, {4, 1e-3, 2e-3, 9}};
  Options sign_only{.slopes = "parabolic", .monotonicity = Monotonicity::off, .convexity = false};
  EXPECT_GT(resample_one(valley, {1.5}, sign_only)[0], 0);
  sign_only.sign_tolerance = 0.01;
  EXPECT_LT(resample_one(valley, {1.5}, sign_only)[0], 0);
}

TEST_P(Backends, AChordThatRunsIntoAnExtremumEndsInACorner) {
  const Spline spline = fit_one({{0, 1, 2, 3, 4}, {0, 1, 2, 1.5, 0}});
  EXPECT_EQ(spline.degrees[1], 1);
  EXPECT_EQ(spline.slopes[2], 0);
}

TEST_P(Backends, ACurveThatTouchesZeroDoesNotCrossIt) {
  const Curve touching{{0, 1, 2}, {1, 0, 5}};
  Options options{.monotonicity = Monotonicity::off};
  EXPECT_EQ(fit_one(touching, options).slopes[1], 0);
  EXPECT_GT(fit_one({{0, 1, 2}, {-1, 0, 5}}, options).slopes[1], 0);
  options.sign = false;
  EXPECT_GT(fit_one(touching, options).slopes[1], 0);
}

TEST_P(Backends, ASegmentPastTheMaximumDegreeBecomesItsChord) {
  // Example 7 of Gabrielides and Sapidis, whose degrees are 6, 41 and 3.
  const Curve curve{{0, 2, 4, 6}, {0, 2, 44, 88}};
  Options options{.slopes = "brodlie", .left_slope = 0.8, .right_slope = 22.5, .zeta = 0};
  options.max_degree = 41;
  EXPECT_EQ(fit_all({curve}, options).summary, (Summary{.curves = 1, .highest_degree = 41}));

  options.max_degree = 40;
  const Splines limited = fit_all({curve}, options);
  EXPECT_EQ(limited.degrees, (Degrees{6, 1, 3, 0}));
  EXPECT_TRUE(limited.status[0].has(Warning::degree_limit));
  EXPECT_EQ(limited.summary, (Summary{.curves = 1, .warned = 1, .highest_degree = 6}));
}

}  // namespace
}  // namespace holdform::test
