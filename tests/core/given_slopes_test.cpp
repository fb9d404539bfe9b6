// Slopes that the caller gives at any knot.
#include <algorithm>
#include <cmath>

#include "holdform/audit.hpp"
#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

constexpr Status flagged{Failure::none, static_cast<std::uint8_t>(Warning::end_slope)};

Options with(Options options, const View& dydx) {
  options.dydx = dydx;
  return options;
}

std::vector<Options> rules_with_dydx() {
  return methods_where(
      [](const engine::MethodRow& row) { return row.takes.has(math::Extra::dydx); });
}

/// One for each kind of kernel.
std::vector<Options> some_rules() {
  return {{}, {.slopes = "minimal"}, pchip(), cubic("yan"), quadratic("qslope")};
}

/// At about half of the knots, from `low` to `high` times the gentler chord's slope.
Rows random_slopes(Random& random, const Curves& curves, double low, double high) {
  Rows slopes;
  for (const auto& [x, y] : curves) {
    const auto chord = [&](Index i) {
      i = std::clamp<Index>(i, 0, std::ssize(x) - 2);
      return (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
    };
    Row row(x.size(), nan);
    for (Index i = 0; i < std::ssize(x); ++i) {
      const auto [least, most] = std::minmax({chord(i - 1), chord(i)});
      if (random.integer(0, 1) == 1)
        row[i] = random.uniform(low, high) * std::clamp(0.0, least, most);
    }
    slopes.add(row);
  }
  return slopes;
}

void expect_honoured(const Spline& spline, const Curve& data, const Rows& given, Index curve) {
  Row slopes = slopes_at_data(spline, data);
  const Row wanted(given.values.begin() + given.offsets[curve],
                   given.values.begin() + given.offsets[curve + 1]);
  for (std::size_t i = 0; i < wanted.size(); ++i)
    slopes[i] = std::isnan(wanted[i]) ? nan : slopes[i];
  EXPECT_TRUE(near(slopes, wanted, 0)) << show(data);
}

TEST_P(Backends, GivenSlopesReproduceACubic) {
  const Row slopes{0, 3, 12};
  for (const Options& options : rules_with_dydx()) {
    if (options.family == Family::quadratic || options.slopes == "pruess") continue;
    EXPECT_TRUE(near(resample_one({{0, 1, 2}, {0, 1, 8}}, {0.5, 1.5}, with(options, slopes)),
                     {0.125, 3.375}))
        << show(options);
  }
}

TEST_P(Backends, GivenSlopesAtTheEndsAreEndSlopes) {
  Random random(90);
  Curves curves = random.curves(4, 5, 5);
  curves.insert(curves.end(), 4, {{0, 2}, {1, 2}});
  const auto left = [](Index i) { return Row{nan, 0.25, -3, nan}[i % 4]; };
  const auto right = [](Index i) { return Row{nan, nan, 1.5, 0}[i % 4]; };
  Rows given;
  for (Index i = 0; i < std::ssize(curves); ++i) {
    Row row(curves[i].x.size(), nan);
    row.front() = left(i);
    row.back() = right(i);
    given.add(row);
  }
  for (const Options& rule : rules_with_dydx()) {
    const Splines splines = fit_all(curves, with(rule, given.view()));
    for (Index i = 0; i < splines.size(); ++i) {
      Options options = rule;
      if (!std::isnan(left(i))) options.left_slope = left(i);
      if (!std::isnan(right(i))) options.right_slope = right(i);
      const Spline expected = spline_of(fit(curves[i].x, curves[i].y, options, portable()), 0);
      ASSERT_TRUE(same_bits(spline_of(splines, i), expected)) << show(options);
    }
  }
}

TEST_P(Backends, GivenSlopesOverrideThoseOfTheBatch) {
  const Row given{0.5, nan, nan};
  const Options options{.left_slope = 0.25, .right_slope = 9};
  const Spline spline = fit_one({{0, 1, 2}, {0, 1, 8}}, with(options, given));
  EXPECT_EQ(spline.slopes.front(), 0.5);
  EXPECT_EQ(spline.slopes.back(), 9);
}

TEST_P(Backends, GivenSlopesThatSuitTheDataKeepItMonotone) {
  Random random(91);
  const Curves curves = random.curves(scaled(41), 3, 9, {Shape::rough, Shape::wavy});
  const Rows given = random_slopes(random, curves, 0, 2);
  for (const Options& options : rules_with_dydx()) {
    if (declared(options).minimises_energy && execution().backend == Backend::cuda &&
        options.slopes != "smoothest")
      continue;  // Too slow to emulate.
    SCOPED_TRACE(show(options));
    const Splines splines = fit_all(curves, with(options, given.view()));
    const Batch batch(curves);
    EXPECT_TRUE(same_bits(
        splines, fit(batch.x.view(), batch.y.view(), with(options, given.view()), portable())));
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      if (spline.status.failure == Failure::infeasible_c2 && options.slopes == "mcse") continue;
      expect_honoured(spline, curves[i], given, i);
      if (declared(options).keeps == math::Keeps::nothing) continue;
      EXPECT_TRUE(turning_segments(spline, curves[i]).empty()) << show(spline);
    }
  }
}

TEST_P(Backends, GivenSlopesAreFlaggedJustWhereTheShapeIsLost) {
  Random random(92);
  const Curves curves = random.curves(scaled(301), 3, 5, clear_shapes());
  const Batch batch(curves);
  const Rows given = random_slopes(random, curves, -0.2, 3);
  for (const Options& options : every_method(Family::variable)) {
    const Audit found =
        audit(batch.x.view(), batch.y.view(), with(options, given.view()), execution());
    for (Index i = 0; i < found.splines.size(); ++i) {
      const Spline spline = spline_of(found.splines, i);
      expect_honoured(spline, curves[i], given, i);
      const double breaks = found.value(i, "sign_breaks") + found.value(i, "monotonicity_breaks") +
                            found.value(i, "convexity_breaks");
      ASSERT_EQ(spline.status, breaks > 0 ? flagged : Status{}) << show(options) << show(spline);
    }
  }
}

TEST_P(Backends, GivenSlopesAgainstTheDataAreHonouredAndFlagged) {
  const Curve data = on_whole_numbers({0, 1, 3, 7, 15});
  const Row given{nan, nan, -1, nan, nan};
  for (const Options& options : rules_with_dydx()) {
    const Spline spline = fit_one(data, with(options, given));
    if (options.slopes == "mcse" && !spline.status.ok()) continue;
    EXPECT_EQ(spline.status, flagged) << show(options);
    EXPECT_EQ(slopes_at_data(spline, data)[2], -1) << show(options);
  }
  const Row too_gentle{nan, nan, 1.5, nan, nan};
  EXPECT_EQ(fit_one(data, with({}, too_gentle)).status, flagged);
  EXPECT_EQ(fit_one(data, with(quadratic("butland"), too_gentle)).status, flagged);
  EXPECT_EQ(fit_one(data, with({.convexity = false}, too_gentle)).status, Status{});
  EXPECT_EQ(fit_one(data, with(pchip(), too_gentle)).status, Status{});
}

TEST_P(Backends, GivenSlopesOfAChordMakeAConvexSegmentStraight) {
  const Row given{nan, nan, 4, nan, nan};
  const Spline spline = fit_one(on_whole_numbers({0, 1, 3, 7, 15}), with({}, given));
  EXPECT_EQ(spline.status, Status{});
  EXPECT_EQ(spline.degrees[2], 1);
  EXPECT_EQ(spline.slopes[3], 4);
}

TEST_P(Backends, GivenSlopesSplitTheGlobalRulesInTwo) {
  const Curve whole{{0, 1, 2.5, 3, 4, 6, 7}, {0, 1, 4, 6, 12, 30, 45}};
  const Row given{0.5, nan, nan, 5, nan, nan, 20};
  for (Options options :
       {Options{}, Options{.slopes = "minimal"}, cubic("natural"), cubic("smoothest")}) {
    const Row slopes = fit_one(whole, with(options, given)).slopes;
    options.left_slope = 5;
    options.right_slope = 20;
    EXPECT_TRUE(near({slopes.begin() + 3, slopes.end()},
                     fit_one({{3, 4, 6, 7}, {6, 12, 30, 45}}, options).slopes, 1e-9))
        << show(options);
  }
}

TEST_P(Backends, GivenSlopesStayWithTheirPoints) {
  const Curve data{{0, 1, 2, 3}, {0, 1, 4, 9}};
  const Curve twice{{3, 2, 1, 1, 0}, {9, 4, 1, 1, 0}};
  const Row given{0.5, 2, nan, 6};
  const Curves curves{{{3, 2, 1, 0}, {9, 4, 1, 0}},
                      {{0, 0.5, 1, 2, 3}, {0, nan, 1, 4, 9}},
                      twice,
                      twice,
                      data,
                      data};
  Rows slopes;
  for (const Row& row : {Row{6, nan, 2, 0.5}, Row{0.5, inf, 2, nan, 6}, Row{6, nan, 2, nan, 0.5},
                         Row{6, nan, 1.5, 2.5, 0.5}, Row{0, -inf, 0, 0}, Row{0, 0, 0, 1e308}})
    slopes.add(row);
  for (Options options : some_rules()) {
    SCOPED_TRACE(show(options));
    const Spline expected = fit_one(data, with(options, given));
    const Splines splines = fit_all(curves, with(options, slopes.view()));
    for (Index i = 0; i < 3; ++i) EXPECT_TRUE(same_bits(spline_of(splines, i), expected)) << i;
    EXPECT_EQ(splines.status[3].failure, Failure::repeated_x);
    EXPECT_EQ(splines.status[4].failure, Failure::infinite_value);
    EXPECT_EQ(splines.status[5].failure, Failure::overflow);

    const std::vector<float> shared(given.begin(), given.end());
    EXPECT_TRUE(same_bits(spline_of(fit_all({data, data}, with(options, shared)), 1), expected));

    const Row repeated{6, nan, 1.5, 2.5, 0.5};
    for (const auto& [policy, slope] :
         {std::pair{Duplicates::mean, 2.0}, {Duplicates::first, 1.5}, {Duplicates::last, 2.5}}) {
      options.duplicates = policy;
      EXPECT_EQ(slopes_at_data(fit_one(twice, with(options, repeated)), data)[1], slope);
    }
  }
}

TEST_P(Backends, GivenSlopesReachEveryWindowOfALongCurve) {
  Random random(93);
  const int points = execution().backend == Backend::cuda ? 1100 : 4500;
  const Curves curves{random.curve(Shape::rough, points), random.curve(Shape::rough, 1024)};
  const Rows given = random_slopes(random, curves, 1, 2);

  // The same, the first again in reverse after a missing point, and then with an infinite slope.
  Curves all = curves;
  Rows slopes = given;
  Row own(given.values.begin(), given.values.begin() + points);
  Curve& reversed = all.emplace_back(curves[0]);
  Row backwards = own;
  for (Row* row : {&reversed.x, &reversed.y, &backwards}) {
    row->push_back(nan);
    std::ranges::reverse(*row);
  }
  slopes.add(backwards);
  all.push_back(curves[0]);
  own[points - 99] = inf;
  slopes.add(own);

  const Batch batch(all);
  for (const Options& rule : some_rules()) {
    SCOPED_TRACE(show(rule));
    const Options options = with(rule, slopes.view());
    const Splines splines = fit_all(all, options);
    EXPECT_TRUE(same_bits(splines, fit(batch.x.view(), batch.y.view(), options, portable())));
    for (Index i = 0; i < 2; ++i) expect_honoured(spline_of(splines, i), curves[i], given, i);
    EXPECT_TRUE(same_bits(spline_of(splines, 2), spline_of(splines, 0)));
    EXPECT_EQ(splines.status[3].failure, Failure::infinite_value);
  }
}

/// With one target among many knots, a cubic would otherwise be fitted sparsely, and be clamped.
TEST_P(Backends, GivenSlopesMayCarryValuesBeyondTheData) {
  Row y(40);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] = static_cast<double>(i);
  Row given(40, 1);
  given[20] = 9;
  EXPECT_TRUE(near(resample_one(on_whole_numbers(y), {20.5}, with(pchip(), given)), {21.5}));
  EXPECT_TRUE(near(resample_one(on_whole_numbers(y), {21}, with(pchip(), given),
                                {.quantity = Quantity::integral}),
                   {220.5}));
}

TEST(GivenSlopes, AreRefusedWhereTheyHaveNoMeaning) {
  const Row x{0, 1, 2};
  Options smoothing = with(cubic("smoothest"), x);
  smoothing.smoothing = Smoothing::monotone;
  EXPECT_THROW(fit(x, x, smoothing), std::invalid_argument);
  EXPECT_THROW(fit(x, x, with({}, Row{1, 1})), std::invalid_argument);

  Row out(3);
  const std::vector<Variable> two(2, {x, out});
  EXPECT_THROW(resample_variables_into(x, two, x, with({}, x)), std::invalid_argument);
}

}  // namespace
}  // namespace holdform::test
