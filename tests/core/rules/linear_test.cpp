// Chords and steps.
#include <algorithm>
#include <cmath>

#include "holdform/audit.hpp"
#include "holdform/bezier.hpp"
#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/exact.hpp"

namespace holdform::test {
namespace {

Options linear(const char* slopes) { return {.family = Family::linear, .slopes = slopes}; }

const Curve coded{{0, 1, 2, 3}, {1, 1, 4, 2}};

TEST_P(Backends, EachLinearRuleHasItsValues) {
  const Row at{-1, 0, 1, 1.25, 1.5, std::nextafter(1.5, 2), 2, 2.75, 3, 4};
  EXPECT_TRUE(
      near(resample_one(coded, at, linear("")), {nan, 1, 1, 1.75, 2.5, 2.5, 4, 2.5, 2, nan}));
  EXPECT_TRUE(
      same_bits(resample_one(coded, at, linear("nearest")), {nan, 1, 1, 1, 1, 4, 4, 2, 2, nan}));
  EXPECT_TRUE(
      same_bits(resample_one(coded, at, linear("previous")), {nan, 1, 1, 1, 1, 1, 4, 4, 2, nan}));
  EXPECT_TRUE(
      same_bits(resample_one(coded, at, linear("next")), {nan, 1, 1, 4, 4, 4, 4, 2, 2, nan}));
  // 24.5 times the rounded 1/49 is not a half, and this share of the width underflows.
  EXPECT_EQ(resample_one({{0, 49, 98}, {1, 2, 3}}, {24.5, 73.5}, linear("nearest")), (Row{1, 2}));
  EXPECT_EQ(resample_one({{0, 1e30, 2e30}, {1, 2, 3}}, {1e-300}, linear("next")), Row{2});
}

TEST_P(Backends, ALinearFitDescribesItself) {
  EXPECT_TRUE(same_bits(fit_one(coded, linear("chord")),
                        {coded.x, coded.y, {0, 3, -2, -2}, {1, 1, 1, 0}, {}}));
  for (const auto& [rule, code] : {std::pair{"previous", -1}, {"next", -2}, {"nearest", -3}}) {
    EXPECT_TRUE(same_bits(fit_one(coded, linear(rule)),
                          {coded.x, coded.y, {0, 0, 0, 0}, {code, code, code, 0}, {}}));
    EXPECT_TRUE(same_bits(fit_one({{1, 3}, {5, 1}}, linear(rule)),
                          {{1, 3}, {5, 1}, {0, 0}, {code, 0}, {}}));
  }
  EXPECT_THROW(method({.family = Family::linear, .left_slope = 1}), std::invalid_argument);
}

TEST_P(Backends, LinearRulesEqualTheirStoredFitsAtEveryDensity) {
  Random random(80);
  Curves curves = random.curves(scaled(41), 3, 30);
  for (const Curve& curve : random.curves(8, 3, 30)) curves.push_back(random.dirtied(curve));
  const Curves one_long{random.curve(Shape::wavy, scaled(100) < 100 ? 1100 : 4500)};
  for (Options options : every_method(Family::linear)) {
    const auto expect_equal = [&](const Curves& batch, const Points& at, const Query& query) {
      EXPECT_TRUE(same_bits(resample_all(batch, at, options, query),
                            evaluate(fit_all(batch, options), at, query, portable())))
          << show(options) << ", " << name(query.quantity);
    };
    for (const Index count : {2, 20, 45, 70, 300}) expect_equal(curves, Evenly{count}, {});
    expect_equal(one_long, Evenly{999}, {});
    expect_equal(curves, Evenly{20}, {Quantity::first_derivative, Extrapolate::error});
    options.max_gap = 1.2;
    expect_equal(curves, Evenly{45}, {});
  }
}

TEST_P(Backends, TheCalculusOfStepsIgnoresTheirSlopes) {
  const Row at{-1, 0, 1, 2, 3, 4, 6};
  for (const auto& [code, areas] : {std::pair{step_code::previous, Row{-2, 0, 2, 4, 6, 8, 18}},
                                    {step_code::next, Row{-2, 0, 5, 10, 15, 20, 30}},
                                    {step_code::nearest, Row{-2, 0, 2, 4, 9, 14, 24}}}) {
    const Splines step = lone_segment({{0, 4}, {2, 5}}, {7, -7}, code);
    const auto of = [&](Quantity quantity) {
      return evaluate(step, at, {quantity, Extrapolate::linear}, execution()).values;
    };
    EXPECT_EQ(of(Quantity::integral), areas);
    EXPECT_EQ(of(Quantity::first_derivative), Row(at.size()));
    EXPECT_EQ(of(Quantity::second_derivative), Row(at.size()));
    EXPECT_EQ(of(Quantity::value).back(), 5);
  }
  const Splines unknown = lone_segment({{0, 4}, {2, 5}}, {0, 0}, -4);
  EXPECT_TRUE(same_bits(evaluate(unknown, Row{1}, {}, execution()).values, {nan}));
}

TEST_P(Backends, TheInverseOfStepsIsTheSmallestXThatHasTheValue) {
  const Row values{1, 4, 2, 3};
  const auto inverse = [&](const char* rule) {
    return resample_one(coded, values, linear(rule), {Quantity::inverse});
  };
  const auto after = [](double x) { return std::nextafter(x, inf); };
  EXPECT_TRUE(same_bits(inverse("previous"), {0, 2, 3, nan}));
  EXPECT_TRUE(same_bits(inverse("next"), {0, after(1), after(2), nan}));
  EXPECT_TRUE(same_bits(inverse("nearest"), {0, after(1.5), after(2.5), nan}));
  EXPECT_EQ(resample_one({{-2, 0, 1}, {1, 2, 3}}, {2, 3}, linear("next"), {Quantity::inverse}),
            (Row{after(-2), after(0)}));
}

TEST(Linear, AStepIsExportedAsLevelLines) {
  const Splines step = lone_segment({{0, 4}, {2, 5}}, {0, 0}, step_code::nearest);
  Row numbers;
  for (const auto& [x, y] : to_bezier(step.view(), ControlPoints::all).points)
    numbers.insert(numbers.end(), {x, y});
  EXPECT_EQ(numbers, (Row{0, 2, 2, 2, 2, 5, 4, 5}));
}

TEST(Linear, TheAuditSeesCornersAndJumps) {
  const AuditTotals chords = audit(coded.x, coded.y, linear("chord")).totals;
  EXPECT_EQ(chords["convexity_breaks"], 0);
  EXPECT_EQ(chords["d2_integral"], inf);
  EXPECT_EQ(chords["left_out_max"], 1.5);
  EXPECT_EQ(audit(coded.x, coded.x, linear("chord")).totals["d2_integral"], 0);

  const AuditTotals steps = audit(coded.x, coded.y, linear("previous")).totals;
  EXPECT_EQ(steps["monotonicity_breaks"], 0);
  EXPECT_EQ(steps["convexity_breaks"], 2);
  EXPECT_EQ(steps["bending_energy"], inf);
  EXPECT_EQ(steps["error_bound"], 3);
  EXPECT_EQ(steps["degree_sum"], 0);
  EXPECT_EQ(steps.degrees, (std::map<std::int32_t, Index>{{step_code::previous, 3}}));
}

}  // namespace
}  // namespace holdform::test
