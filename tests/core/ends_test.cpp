// A rule for each end, ends in mixed precision, lone samples and crossings.
#include <algorithm>
#include <cmath>

#include "holdform/cuda_curve.hpp"
#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

/// One rule for each way in which a back end can take a curve.
std::vector<Options> one_of_each() {
  return {{},
          pchip(),
          {.slopes = "brodlie"},
          {.slopes = "minimal"},
          {.family = Family::quadratic},
          {.family = Family::linear}};
}

TEST_P(Backends, EachEndHasItsOwnRule) {
  using enum Extrapolate;
  const Curve line{{1, 2, 3}, {10, 20, 30}};
  const Row at{0, 1, 3, 5, test::nan};
  constexpr double none = test::nan;
  for (const Options& options : one_of_each()) {
    const auto expect = [&](const Query& query, const Row& expected) {
      EXPECT_TRUE(near(resample_one(line, at, options, query), expected)) << show(options);
    };
    expect({.extrapolate = clamp, .extrapolate_above = nan}, {10, 10, 30, none, none});
    expect({.extrapolate_above = linear}, {none, 10, 30, 50, none});
    expect({.fill_below = 0, .fill_above = -1}, {0, 10, 30, -1, none});
    expect({.extrapolate = linear, .fill_below = none}, {none, 10, 30, 50, none});
    expect({.quantity = Quantity::first_derivative, .fill_below = 7}, {0, 10, 10, none, none});
    expect({.quantity = Quantity::integral, .extrapolate = clamp, .fill_above = 7},
           {-10, 0, 40, 54, none});

    const Query strict{.extrapolate = clamp, .extrapolate_above = error};
    EXPECT_EQ(resample_all({line}, Row{0, 2}, options, strict).status[0], Status{});
    EXPECT_EQ(resample_all({line}, at, options, strict).status[0].failure, Failure::out_of_range);
  }
}

TEST_P(Backends, ATargetThatRoundsToAnEndKnotIsOnIt) {
  // As floats the first pair lies inside these doubles, and the second outside.
  for (const Row& x : {Row{0.1, 0.4, 0.7}, Row{0.7, 0.9, 1.1}}) {
    const std::vector<float> rounded(x.begin(), x.end());
    const Row y{1, 2, 3};
    const Row at{x[0] - 1e-6, x[0], x[2], x[2] + 1e-6};
    std::vector<Options> all = one_of_each();
    all.insert(all.end(), {{.log_x = true}, {.log_y = true}});
    for (const Options& options : all) {
      SCOPED_TRACE(show(options));
      const Row expected{nan, 1, 3, nan};
      EXPECT_TRUE(same_bits(resample(rounded, y, at, options, {}, execution()).values, expected));
      const Splines splines = fit(rounded, y, options, execution());
      EXPECT_TRUE(same_bits(evaluate(splines, at, {}, execution()).values, expected));
      EXPECT_EQ(FittedCurve(splines.view(), 0).value(x[0]), 1);
      EXPECT_TRUE(
          near(resample(x, y, std::vector{rounded[0], rounded[2]}, options, {}, execution()).values,
               {1, 3}, 1e-6));
    }
    const Row ends{x[0], x[2]};
    const Row from{x[2], x[0]};
    const Query whole{
        .quantity = Quantity::integral, .extrapolate = Extrapolate::error, .from = from};
    const double area = 2 * (x[2] - x[0]);
    EXPECT_TRUE(
        near(resample(rounded, y, ends, {}, whole, execution()).values, {-area, area}, 1e-6));
    // Doubles on both sides are taken as they are.
    EXPECT_TRUE(std::isnan(resample_one({x, y}, {x[0] - 1e-12})[0]));
  }
}

TEST_P(Backends, RoundedEndsHoldForEachCurveOfABatch) {
  const Index curves = scaled(200);
  std::vector<float> x;
  Row y;
  Row at;
  for (int j = 1; j <= 40; ++j) at.push_back(0.1 * j);
  for (Index i = 0; i < curves; ++i) {
    for (const Index j : {i % 17, 20 + i % 3, 39 - i % 11}) {
      x.push_back(static_cast<float>(at[j]));
      y.push_back(std::sqrt(at[j]));
    }
  }
  for (const Options& options : {Options{}, pchip(), Options{.log_x = true}}) {
    const Samples samples = resample(dense(x.data(), curves, 3), dense(y.data(), curves, 3), at,
                                     options, {}, execution());
    for (Index i = 0; i < curves; ++i) {
      ASSERT_EQ(samples[i][i % 17], y[3 * i]) << "curve " << i;
      ASSERT_EQ(samples[i][39 - i % 11], y[3 * i + 2]) << "curve " << i;
    }
  }
}

TEST_P(Backends, ALoneSampleIsKeptOnRequest) {
  const Curve lone{{0, 10}, {nan, 7}};
  const Row at{9, 10, 12};
  EXPECT_TRUE(same_bits(resample_one(lone, at), {nan, nan, nan}));
  for (Options options : one_of_each()) {
    options.lone_sample = true;
    const auto expect = [&](const Row& points, const Query& query, const Row& expected) {
      EXPECT_TRUE(near(resample_one(lone, points, options, query), expected, 0)) << show(options);
    };
    expect(at, {}, {nan, 7, nan});
    expect(at, {.extrapolate = Extrapolate::linear}, {7, 7, 7});
    expect(at, {Quantity::integral, Extrapolate::clamp}, {-7, 0, 14});
    expect({7, 8}, {Quantity::inverse}, {10, nan});
    const Splines splines = fit_all({lone, {{1}, {nan}}, {{1, 2}, {3, 4}}}, options);
    EXPECT_EQ(splines.offsets, (std::vector<Index>{0, 1, 1, 3}));
    EXPECT_EQ(splines.summary.failed, 1);
  }
  EXPECT_TRUE(same_bits(resample_one(lone, at, {.x_period = 5, .lone_sample = true}), {7, 7, 7}));
}

TEST_P(Backends, AnInverseTakesTheFirstOrTheLastCrossing) {
  const Query first{.quantity = Quantity::inverse, .crossing = Crossing::first};
  const Query last{.quantity = Quantity::inverse, .crossing = Crossing::last};
  const Curve zigzag{{0, -1000, -2000, -3000}, {3, -3, 3, -3}};
  EXPECT_TRUE(
      near(resample_one(zigzag, {0, 3, -3, 4}, {}, first), {-2707.1, -2000, -3000, nan}, 0.1));
  EXPECT_TRUE(near(resample_one(zigzag, {0, 3, -3, 4}, {}, last), {-292.9, 0, -1000, nan}, 0.1));
  EXPECT_TRUE(same_bits(resample_one({{0, 1, 2, 3}, {0, 1, 1, 2}}, {1}, {}, last), {2}));

  const Curve coded{{0, 1, 2, 3}, {5, 7, 5, 9}};
  const auto step = [&](const char* rule) {
    return resample_one(coded, {5, 7}, {.family = Family::linear, .slopes = rule}, last);
  };
  EXPECT_TRUE(near(step("previous"), {3, 2}));
  EXPECT_TRUE(near(step("next"), {2, 1}));
  EXPECT_TRUE(near(step("nearest"), {2.5, 1.5}));

  Random random(6);
  for (const Curve& curve : random.curves(scaled(20), 3, 30, {Shape::wavy})) {
    const Splines splines = fit_all({curve}, {.family = Family::cubic, .slopes = "akima"});
    const Row level{(curve.y[0] + curve.y[1]) / 2};
    const Row root = evaluate(splines, level, last, execution()).values;
    EXPECT_TRUE(near(evaluate(splines, root, {}, portable()).values, level, 1e-9));
    Row after;
    for (int j = 1; j <= 200; ++j) after.push_back(root[0] + (curve.x.back() - root[0]) * j / 201);
    const Row values = evaluate(splines, after, {}, portable()).values;
    EXPECT_TRUE(std::ranges::min(values) > level[0] || std::ranges::max(values) < level[0]);
  }
}

TEST_P(Backends, AnXThatDoublesBackHasPassages) {
  const Query first{.crossing = Crossing::first};
  const Query last{.crossing = Crossing::last};
  const Curve inversion{{300, 304, 302, 306}, {0, 1000, 2000, 3000}};
  EXPECT_EQ(resample_all({inversion}, Row{301}).status[0].failure, Failure::unsorted_x);
  for (Options options : one_of_each()) {
    for (const bool log_x : {false, true}) {
      options.log_x = log_x;
      const auto segments = [&](const Query& query) {
        Row values = resample_one(inversion, {299, 301, 303, 305}, options, query);
        for (double& value : values) value = std::floor(value / 1000);
        return values;
      };
      EXPECT_TRUE(same_bits(segments(first), {nan, 0, 0, 2})) << show(options);
      EXPECT_TRUE(same_bits(segments(last), {nan, 0, 2, 2})) << show(options);
      EXPECT_EQ(resample_one(inversion, {304}, options, first)[0], 1000);
      EXPECT_EQ(resample_one(inversion, {302}, options, last)[0], 2000);
    }
  }

  // y is the distance travelled, so each passage is a line.
  const Curve path{{2, 5, 0, 1}, {0, 3, 8, 9}};
  const Row at{-1, 0.5, 3, 6};
  EXPECT_TRUE(near(resample_one(path, at, {}, first), {nan, 7.5, 1, nan}));
  EXPECT_TRUE(near(resample_one(path, at, {}, last), {nan, 8.5, 5, nan}));
  EXPECT_TRUE(
      near(resample_one(path, at, {},
                        {.quantity = Quantity::first_derivative, .crossing = Crossing::first}),
           {nan, -1, 1, nan}));
  EXPECT_TRUE(near(
      resample_one(path, at, {}, {.extrapolate = Extrapolate::linear, .crossing = Crossing::first}),
      {9, 7.5, 1, 4}));
  EXPECT_TRUE(near(resample_all({path}, Evenly{2}, {}, first).values, {8, 3}));

  // In a mixed layer x stands still.
  const Curve mixed{{300, 300, nan, 300, 304}, {0, 200, 300, 500, 1000}};
  EXPECT_TRUE(same_bits(resample_one(mixed, {300, 304}, {}, first), {0, 1000}));
  EXPECT_TRUE(same_bits(resample_one(mixed, {300, 304}, {}, last), {500, 1000}));
  EXPECT_GT(resample_one(mixed, {300.1}, {}, first)[0], 500);
}

TEST_P(Backends, CrossingsLeaveASortedCurveAlone) {
  Random random(7);
  Curves curves = random.curves(scaled(40), 2, 20);
  for (std::size_t i = 0; i < curves.size(); i += 2) {
    std::ranges::reverse(curves[i].x);
    std::ranges::reverse(curves[i].y);
  }
  const Samples expected = resample_all(curves, Evenly{9});
  for (const Crossing crossing : {Crossing::first, Crossing::last})
    EXPECT_TRUE(same_bits(resample_all(curves, Evenly{9}, {}, {.crossing = crossing}), expected));
}

}  // namespace
}  // namespace holdform::test
