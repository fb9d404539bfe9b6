// Single precision: the guarantees at a float's rounding, and the distance from double.
#include <algorithm>
#include <cmath>

#include "holdform/audit.hpp"
#include "tests/core/support/backend_test.hpp"
#include "tests/core/support/layouts.hpp"

namespace holdform::test {
namespace {

constexpr double float_epsilon = std::numeric_limits<float>::epsilon();

Options single(Options options = {}) {
  options.precision = Precision::float32;
  return options;
}

std::vector<Options> covered_rules() {
  std::vector<Options> rules =
      methods_where([](const engine::MethodRow& row) { return row.traits.has_steps(); });
  std::ranges::transform(rules, rules.begin(), single);
  return rules;
}

struct FloatBatch {
  Curves curves;
  Batch wide{curves};
  std::vector<float> x{wide.x.values.begin(), wide.x.values.end()};
  std::vector<float> y{wide.y.values.begin(), wide.y.values.end()};

  explicit FloatBatch(const Curves& given) : curves(in_float32(given)) {}

  [[nodiscard]] Splines fit(const Options& options, const Execution& on) const {
    return holdform::fit(ragged(x, wide.x.offsets), ragged(y, wide.x.offsets), options, on);
  }

  [[nodiscard]] Samples resample(const Points& at, const Options& options, const Query& query,
                                 const Execution& on) const {
    return holdform::resample(ragged(x, wide.x.offsets), ragged(y, wide.x.offsets), at, options,
                              query, on);
  }

  /// Slopes, and then degrees, at the places of their points.
  [[nodiscard]] Row lined_up(const Options& options, const Execution& on) const {
    std::vector<float> slopes(x.size());
    Degrees degrees(x.size());
    const auto rows = [&](auto& values) { return ragged(values, wide.x.offsets); };
    fit_into(rows(x), rows(y), {.slopes = rows(slopes), .degrees = rows(degrees)}, {}, options, on);
    Row both(slopes.begin(), slopes.end());
    both.insert(both.end(), degrees.begin(), degrees.end());
    return both;
  }

  /// In each segment its left knot, a point beside each knot, and two between; then the last knot.
  static constexpr int probes = 5;
  [[nodiscard]] Rows probe_points() const {
    Rows rows;
    for (const Curve& curve : curves) {
      Row at;
      for (std::size_t i = 0; i + 1 < curve.x.size(); ++i) {
        for (const double t : {0.0, 1e-3, 0.3, 0.6, 0.999})
          at.push_back(std::lerp(curve.x[i], curve.x[i + 1], t));
      }
      at.push_back(curve.x.back());
      rows.add(in_float32(at));
    }
    return rows;
  }
};

Curves mixed_curves(Random& random, int count, int fewest, int most) {
  Curves curves = random.curves(count, fewest, most);
  for (std::size_t i = 0; i < curves.size(); i += 2) curves[i] = random.dirtied(curves[i]);
  return curves;
}

TEST_P(Backends, SingleIsExactAtKnotsAndBoundedBetweenThem) {
  const FloatBatch batch(Random(100).curves(scaled(201), 2, 14));
  const Rows at = batch.probe_points();
  for (const Options& options : covered_rules()) {
    SCOPED_TRACE(show(options));
    const bool is_monotone = declared(options).keeps >= math::Keeps::monotonicity;
    const Samples samples = batch.resample(at.view(), options, {}, execution());
    for (Index i = 0; i < samples.size(); ++i) {
      const Row& y = batch.curves[i].y;
      const Row values = row_of(samples, i);
      for (std::size_t j = 0; j < values.size(); ++j) {
        const std::size_t knot = j / FloatBatch::probes;
        if (j % FloatBatch::probes == 0) {
          ASSERT_TRUE(same_bits(Row{values[j]}, {y[knot]}));
        } else if (is_monotone) {
          ASSERT_GE(values[j], std::min(y[knot], y[knot + 1]));
          ASSERT_LE(values[j], std::max(y[knot], y[knot + 1]));
        }
      }
    }
  }
}

TEST_P(Backends, SingleKeepsTheShapeOfTheVariableFamily) {
  const FloatBatch batch(Random(101).curves(scaled(301), 4, 16));
  for (const Options& options : covered_rules()) {
    if (options.family != Family::variable) continue;
    const Splines splines = batch.fit(options, execution());
    for (Index curve = 0; curve < splines.size(); ++curve) {
      const Spline spline = spline_of(splines, curve);
      for (int i = 0; i < spline.segments(); ++i) {
        if (spline.degrees[i] == 1) continue;
        // The slopes of the control polygon, which the curve's follow.
        const double v0 = spline.slopes[i];
        const double v1 = spline.slopes[i + 1];
        const double s = spline.chord(i);
        const double middle = s + (2 * s - v0 - v1) / (spline.degrees[i] - 2);
        const double noise = 8 * float_epsilon * spline.steepness(i);
        ASSERT_GE(std::min({v0 * sign_of(s), middle * sign_of(s), v1 * sign_of(s)}), -noise)
            << show(options) << show(spline);
        if (i == 0 || i + 1 == spline.segments()) continue;
        const int way = sign_of(s - spline.chord(i - 1));
        if (way != sign_of(spline.chord(i + 1) - s)) continue;
        ASSERT_GE(std::min(way * (middle - v0), way * (v1 - middle)), -noise)
            << show(options) << show(spline);
      }
    }
  }
}

TEST_P(Backends, SingleIsWithinItsBoundOfDouble) {
  Random random(102);
  Curves curves = random.curves(scaled(201), 2, 40, clear_shapes());
  curves.push_back(random.curve(Shape::rough, scaled(100) < 100 ? 200 : 1024));
  const FloatBatch batch(curves);
  const Rows at = batch.probe_points();
  for (const Options& options : covered_rules()) {
    if (declared(options).keeps == math::Keeps::nothing) continue;
    SCOPED_TRACE(show(options));
    const Options in_double{options.family, options.slopes};
    const Splines fits[] = {batch.fit(options, execution()), batch.fit(in_double, portable())};
    const Samples narrow = batch.resample(at.view(), options, {}, execution());
    const Samples wide = batch.resample(at.view(), in_double, {}, portable());
    int alike = 0;
    for (Index i = 0; i < wide.size(); ++i) {
      const Spline spline = spline_of(fits[1], i);
      const bool has_same_degrees = spline_of(fits[0], i).degrees == spline.degrees;
      alike += has_same_degrees ? 1 : 0;
      if (!has_same_degrees || declared(options).continuity == math::Continuity::none) continue;
      double steepest = 0;
      for (int j = 0; j < spline.segments(); ++j)
        steepest = std::max(steepest, std::abs(spline.chord(j)));
      const double sweeps = options.slopes == "opt" ? spline.segments() * steepest : 0;
      for (std::size_t j = 0; j + 1 < wide[i].size(); ++j) {
        const int knot = static_cast<int>(j / FloatBatch::probes);
        const double size = std::max(std::abs(spline.y[knot]), std::abs(spline.y[knot + 1]));
        ASSERT_NEAR(narrow[i][j], wide[i][j],
                    float_epsilon * (16 * size + sweeps * spline.width(knot)))
            << j << show(spline);
      }
    }
    EXPECT_GE(alike, options.family == Family::variable ? wide.size() / 2 : wide.size());
  }
}

TEST_P(Backends, UnitsDoNotMatterToSingle) {
  const Curves curves = in_float32(Random(103).curves(scaled(61), 2, 20, clear_shapes()));
  const auto times = [](Row row, int exponent) {
    for (double& value : row) value = std::ldexp(value, exponent);
    return row;
  };
  for (const Options& options : covered_rules()) {
    const Splines plain = FloatBatch(curves).fit(options, execution());
    // 2^90 is about 1e27.
    for (const auto& [x_unit, y_unit] : {std::pair{0, 90}, {0, -90}, {90, 0}, {-90, -90}}) {
      Curves rescaled;
      for (const Curve& curve : curves)
        rescaled.push_back({times(curve.x, x_unit), times(curve.y, y_unit)});
      const Splines splines = FloatBatch(rescaled).fit(options, execution());
      ASSERT_EQ(splines.degrees, plain.degrees) << show(options);
      ASSERT_TRUE(same_bits(times(splines.slopes, x_unit - y_unit), plain.slopes)) << show(options);
    }
  }
}

TEST_P(Backends, SingleGivesTheBitsOfThePortableCode) {
  Random random(104);
  Curves curves = mixed_curves(random, scaled(151), 2, 24);
  for (const int points : {137, 300})
    curves.push_back(random.dirtied(random.curve(Shape::rising, points)));
  const FloatBatch batch(curves);
  Rows unordered;
  for (const Curve& curve : random.curves(std::ssize(curves), 9, 9))
    unordered.add(random.points_around(curve, 7));
  std::vector<Options> choices = covered_rules();
  for (const Options& options :
       {Options{.left_slope = -0.3, .right_slope = 9, .max_gap = 1.4},
        Options{.duplicates = Duplicates::mean, .monotonicity = Monotonicity::weak},
        Options{.missing = 1, .convexity = false, .max_degree = 4},
        Options{.family = Family::cubic, .left_slope = -0.3, .max_gap = 1.4}})
    choices.push_back(single(options));
  for (const Options& options : choices) {
    SCOPED_TRACE(show(options));
    EXPECT_TRUE(same_bits(batch.fit(options, execution()), batch.fit(options, portable())));
    const auto expect_same = [&](const Points& at, const Query& query) {
      const Samples own = batch.resample(at, options, query, execution());
      const Samples expected = batch.resample(at, options, query, portable());
      EXPECT_TRUE(same_bits(own, expected));
      EXPECT_EQ(own.summary, expected.summary);
    };
    expect_same(Evenly{37}, {});
    expect_same(Row{9, 7.1, 3, 0.2, -1e-42}, {Quantity::first_derivative, Extrapolate::linear});
    expect_same(unordered.view(), {.extrapolate = Extrapolate::clamp});
    expect_same(Row{1.5, 3}, {.extrapolate = Extrapolate::error});
  }
}

TEST_P(Backends, TheOrderOfTargetsDoesNotMatterToSingle) {
  Random random(105);
  Curves curves = random.curves(scaled(41), 2, 60);
  for (std::size_t i = 0; i < curves.size(); i += 3) {  // These have knots on targets.
    for (std::size_t j = 0; j < curves[i].x.size(); ++j)
      curves[i].x[j] = 0.6 * static_cast<double>(j);
  }
  const FloatBatch batch(curves);
  for (const auto& [count, step] : {std::pair{20, 1.8}, {90, 0.3}, {600, 0.1}}) {
    Row at;
    for (int j = 0; j < count; ++j) at.push_back(j * step - 3);
    Row rotated = at;
    std::ranges::rotate(rotated, rotated.begin() + 7);
    for (const Options& options : {Options{}, pchip(), Options{Family::cubic, "akima"},
                                   Options{Family::linear, "previous"}}) {
      for (const Quantity quantity : {Quantity::value, Quantity::first_derivative}) {
        const Samples ordered = batch.resample(at, single(options), {quantity}, execution());
        const Samples other = batch.resample(rotated, single(options), {quantity}, execution());
        for (Index i = 0; i < ordered.size(); ++i) {
          Row expected = row_of(ordered, i);
          std::ranges::rotate(expected, expected.begin() + 7);
          ASSERT_TRUE(same_bits(row_of(other, i), expected)) << show(options);
        }
      }
    }
  }
}

TEST_P(Backends, LayoutsDoNotMatterToSingle) {
  Random random(106);
  Curves curves = random.curves(35, 11, 11);
  for (std::size_t i = 32; i < curves.size(); ++i) curves[i] = random.dirtied(curves[i]);
  const FloatBatch batch(curves);
  const Row expected = batch.resample(Evenly{11}, single(), {}, portable()).values;
  const Row slopes = batch.lined_up(single(), portable());
  for (const ArrayLayout& layout : every_layout()) {
    if (!layout.float32) continue;
    SCOPED_TRACE(layout.name);
    const Storage x(layout, batch.wide.x);
    const Storage y(layout, batch.wide.y);
    const Storage out(layout, batch.wide.y);
    resample_into(x.view(), y.view(), Evenly{11}, out.view(), {}, single(), {}, execution());
    EXPECT_TRUE(same_bits(out.values(), expected));
    Degrees degrees(batch.x.size());
    fit_into(x.view(), y.view(), {.slopes = out.view(), .degrees = dense(degrees.data(), 35, 11)},
             {}, single(), execution());
    EXPECT_TRUE(same_bits(out.values(), {slopes.begin(), slopes.begin() + std::ssize(degrees)}));
    EXPECT_TRUE(out.padding_is_intact());
  }
}

TEST_P(Backends, SingleCleansAsDoubleDoes) {
  Random random(107);
  const FloatBatch batch(mixed_curves(random, scaled(201), 2, 12));
  const Options chords{.family = Family::linear, .duplicates = Duplicates::last, .max_gap = 1.25};
  const Splines narrow = batch.fit(single(chords), execution());
  const Splines wide = batch.fit(chords, portable());
  EXPECT_EQ(narrow.status, wide.status);
  EXPECT_EQ(narrow.x, wide.x);
  EXPECT_EQ(narrow.y, wide.y);
  const Options steps{.family = Family::linear, .slopes = "next", .duplicates = Duplicates::first};
  EXPECT_TRUE(
      same_bits(batch.lined_up(single(steps), execution()), batch.lined_up(steps, portable())));
  const FloatBatch steep({{{0, 1e-20, 1}, {0, 1e20, 1}}});
  EXPECT_EQ(steep.fit(single(), execution()).status[0].failure, Failure::overflow);
}

TEST_P(Backends, OnlyACurveWithTooManyUsablePointsIsLeftToDouble) {
  Random random(108);
  const Curve short_one = random.curve(Shape::rising, 1024);
  Curve padded = short_one;
  padded.x.insert(padded.x.begin() + 5, 300, nan);
  padded.y.insert(padded.y.begin() + 5, 300, 1);
  const FloatBatch batch({short_one, padded, random.curve(Shape::rising, 1025)});
  const Splines splines = batch.fit(single(), execution());
  EXPECT_TRUE(same_bits(spline_of(splines, 1), spline_of(splines, 0)));
  EXPECT_EQ(in_float32(spline_of(splines, 0).slopes), spline_of(splines, 0).slopes);
  const Options rounded{.zeta = 0.01F};
  EXPECT_TRUE(same_bits(spline_of(splines, 2), spline_of(batch.fit(rounded, portable()), 2)));
  EXPECT_TRUE(
      same_bits(batch.lined_up(single(), execution()), batch.lined_up(single(), portable())));
  EXPECT_TRUE(same_bits(batch.resample(Evenly{4100}, single(), {}, execution()),
                        batch.resample(Evenly{4100}, single(), {}, portable())));
}

TEST_P(Backends, ASingleFitKeepsItsSignWhenEvaluatedInDouble) {
  const std::vector<float> x{0, 1, 2, 3, 4, 5, 6, 7};
  const std::vector<float> y{0, 0, 0, 0.2F, 2.9F, 3.3F, 2.8F, 0};
  Row at;
  for (int j = 0; j < 200; ++j) at.push_back(2 + std::exp2(-0.2 * j));
  for (const char* const rule : {"opt", "parabolic"}) {
    const Splines splines =
        fit(x, y, {.slopes = rule, .precision = Precision::float32}, execution());
    EXPECT_GE(std::ranges::min(evaluate(splines, at, {}, execution()).values), 0) << rule;
  }
}

TEST_P(Backends, SingleRoundsTargetsAndWidensResultsAsTheProcessorDoes) {
  // Beyond this curve, the tangent gives each target itself.
  const FloatBatch identity({{{0x1p-100, 0x1p-99}, {0x1p-100, 0x1p-99}}});
  const Row at{1 + 0x1p-24, 1 + 0x3p-24, 1 + 0x1.01p-24, -0.1, 2 - 0x1p-25,
               3.4e38,      1e39,        -inf,           nan};
  const Options chord = single({Family::linear});
  EXPECT_TRUE(same_bits(
      identity.resample(at, chord, {.extrapolate = Extrapolate::linear}, execution()).values,
      in_float32(at)));
  const FloatBatch unit({{{0, 1}, {0, 1}}});
  const Row tiny{0, 1e-300, 0x1p-150, 0x1.1p-150, 0x3p-150, 1e-40, 0x1.ffffffp-127};
  EXPECT_TRUE(same_bits(unit.resample(tiny, chord, {}, execution()).values, in_float32(tiny)));
}

TEST_P(Backends, ASegmentAboveTheHighestSingleDegreeIsItsChord) {
  const auto fit_with = [](double slope) {
    const Options options{.left_slope = slope, .right_slope = 0, .max_degree = 1'000'000'000};
    return spline_of(FloatBatch({{{0, 1}, {0, 1}}}).fit(single(options), execution()), 0);
  };
  EXPECT_EQ(fit_with(0x1p22).degrees[0], 1 << 22);
  EXPECT_EQ(fit_with(0x1p22 + 1).degrees[0], 1);
  EXPECT_TRUE(fit_with(0x1p22 + 1).status.has(Warning::degree_limit));

  const Options steep{.left_slope = 0x1p22, .right_slope = 0, .max_degree = 1 << 22};
  const FloatBatch unit({{{0, 1}, {0, 1}}});
  EXPECT_TRUE(near(unit.resample(Row{0x1p-22, 0.5}, single(steep), {}, execution()).values,
                   {1 - std::exp(-1), 1}, 4 * float_epsilon));
}

TEST(Single, RefusesWhatItDoesNotCoverAndListsWhatItDoes) {
  const std::vector<float> floats{0, 1, 2};
  const Row doubles{0, 1, 2};
  const auto expect_refusal = [](const std::string& problem, auto call) {
    try {
      call();
      ADD_FAILURE() << problem;
    } catch (const std::invalid_argument& error) {
      for (const std::string& part : {problem, std::string("variable opt, parabolic")})
        EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
    }
  };
  expect_refusal("y holds float64", [&] { fit(floats, doubles, single()); });
  expect_refusal("x holds float64", [&] { fit(doubles, floats, single()); });
  expect_refusal("variable minimal", [&] { fit(floats, floats, single({.slopes = "minimal"})); });
  expect_refusal("log_x is given", [&] { fit(floats, floats, single({.log_x = true})); });
  expect_refusal("too steep", [&] { fit(floats, floats, single({.left_slope = 1e39})); });
  expect_refusal("integral",
                 [&] { resample(floats, floats, doubles, single(), {Quantity::integral}); });
  expect_refusal("audit", [&] { audit(floats, floats, single()); });
}

}  // namespace
}  // namespace holdform::test
