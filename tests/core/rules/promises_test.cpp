// Seeded property tests of what the cubic and quadratic rules promise.
#include <algorithm>
#include <cmath>

#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

/// Widths and chord slopes spread over this many powers of ten, starting from `origin`.
Curve spread_curve(Random& random, int points, double decades, double origin, bool convex) {
  const auto spread = [&](double range) { return std::pow(10, random.uniform(-range, range) / 2); };
  Curve curve{{origin}, {0}};
  double slope = convex ? -random.integer(0, 1) * spread(decades) : 0;
  for (int i = 1; i < points; ++i) {
    slope = (convex ? slope : 0) + spread(decades);
    curve.x.push_back(curve.x.back() + spread(std::min(decades, 3.0)));
    curve.y.push_back(curve.y.back() + slope * (curve.x[i] - curve.x[i - 1]));
  }
  return curve;
}

Curves ordinary_curves(Random& random) {
  Curves curves = random.curves(scaled(301), 2, 14, clear_shapes());
  for (int i = 0; i < scaled(101); ++i)
    curves.push_back(spread_curve(random, random.integer(3, 12), 4, 0, false));
  return curves;
}

/// Curves on which knots run out of room, or slopes out of range.
Curves extreme_curves(Random& random) {
  Curves curves = random.curves(scaled(101), 3, 14, {Shape::jittering});
  for (int i = 0; i < scaled(201); ++i) {
    curves.push_back(spread_curve(random, random.integer(3, 12), 6 + 6 * (i % 4),
                                  i % 3 == 0 ? 1.7e9 : 0, i % 5 == 0));
  }
  curves.push_back(on_whole_numbers({0, 1e-200, 3e-200, 1e200, 3e200, 3e200}));
  curves.push_back(on_whole_numbers({-1e200, -1e-200, 1e-200, 1e200}));
  curves.push_back({{0, 1e-150, 1, 1e150, 2e150}, {0, 1, 2, 3, 4}});
  curves.push_back({{1, 1 + epsilon, 1 + 3 * epsilon, 1 + 4 * epsilon, 2}, {0, 1, 9, 9.5, 10}});
  for (double bend = 1e-16; bend < 1e-8; bend *= 3)
    curves.push_back(on_whole_numbers({0, 1, 1001, 2001 + 1000 * bend, 5000}));
  return curves;
}

TEST_P(Backends, TheMonotoneRulesAreMonotoneAndSmooth) {
  Random random(60);
  for (const Options& options : monotone_rules()) {
    SCOPED_TRACE(show(options));
    const Curves curves = ordinary_curves(random);
    const Splines splines = fit_all(curves, options);
    EXPECT_EQ(splines.summary.warned, 0);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_TRUE(is_sound(spline, curves[i]));
      ASSERT_TRUE(is_c1(spline));
      ASSERT_EQ(turning_segments(spline, curves[i]), std::vector<int>{}) << show(spline);
    }
  }
}

TEST_P(Backends, TheMonotoneRulesAreMonotoneAtTheLimitsOfADouble) {
  Random random(61);
  for (const Options& options : monotone_rules()) {
    SCOPED_TRACE(show(options));
    const Curves curves = extreme_curves(random);
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_TRUE(is_sound(spline, curves[i]));
      ASSERT_EQ(turning_segments(spline, curves[i]), std::vector<int>{}) << show(spline);
    }
  }
}

TEST_P(Backends, EveryValueOfARulesParameterIsMonotoneAndSmooth) {
  std::vector<Options> choices;
  const auto add = [&](Options options, auto Options::* parameter, const auto& values) {
    for (const auto value : values) {
      options.*parameter = value;
      choices.push_back(options);
    }
  };
  add(cubic("costantini"), &Options::costantini_q, std::array{4, 5, 1000});
  add(cubic("gasparo-morandi"), &Options::gasparo_phi, std::array{0.0, 0.01, 0.99});
  add(cubic("beatson-wolkowicz"), &Options::beatson_chi, std::array{1.0, 2.0});
  add(quadratic("frey"), &Options::frey_sweeps, std::array{0, 15});
  add(quadratic("qslope"), &Options::mean_weight, std::array{2.0});
  Random random(62);
  for (const Options& options : choices) {
    SCOPED_TRACE(show(options));
    const Curves curves = ordinary_curves(random);
    const Splines splines = fit_all(curves, options);
    EXPECT_FALSE(same_bits(splines, fit_all(curves, {options.family, options.slopes})));
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_TRUE(is_c1(spline));
      ASSERT_EQ(turning_segments(spline, curves[i]), std::vector<int>{}) << show(spline);
    }
  }
}

TEST_P(Backends, TheQuadraticsKeepStrictConvexity) {
  std::vector<Options> choices = every_method(Family::quadratic);
  choices.push_back({.family = Family::quadratic, .slopes = "frey", .frey_sweeps = 15});
  choices.push_back({.family = Family::quadratic, .slopes = "qslope", .mean_weight = 2});
  Random random(63);
  for (const Options& options : choices) {
    SCOPED_TRACE(show(options));
    Curves curves;
    for (int i = 0; i < scaled(401); ++i) {
      curves.push_back(spread_curve(random, random.integer(3, 30), 1 + i % 5, 0, true));
      if (i % 2 == 1) std::ranges::for_each(curves[i].y, [](double& y) { y = -y; });
    }
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      const Spline spline = spline_of(splines, i);
      ASSERT_TRUE(is_c1(spline));
      ASSERT_EQ(misbent_segments(spline, curves[i], i % 2 == 1 ? -1 : 1), std::vector<int>{})
          << show(curves[i]) << show(spline);
    }
  }
}

TEST_P(Backends, PruessIsC2) {
  Random random(64);
  Curves curves = ordinary_curves(random);
  curves.push_back(on_whole_numbers({0, 1e6, 1e6 + 1, 2e6}));
  curves.push_back(random.curve(Shape::rising, 1300));
  const Splines splines = fit_all(curves, cubic("pruess"));
  for (Index i = 0; i < splines.size(); ++i) {
    const Spline spline = spline_of(splines, i);
    for (int knot = 1; knot < spline.segments(); ++knot) {
      const auto noise = [&](int piece) {
        const double width = spline.width(piece);
        return 256 * epsilon * (std::abs(spline.y[piece]) / width + spline.steepness(piece)) /
               width;
      };
      ASSERT_LE(std::abs(jump_at(spline, knot)), noise(knot - 1) + noise(knot))
          << "knot " << knot << show(spline);
    }
  }
}

TEST_P(Backends, PruessIsMonotoneForEveryPairOfSlopesAndSecondDerivatives) {
  // The outer chords and widths take the middle segment's ends through all that they can be.
  Curves curves;
  for (const double before : {1e-3, 0.3, 0.9, 1.1, 3.0, 1e3}) {
    for (const double after : {-1.0, 0.0, 0.3, 1.1, 3.0, 1e3}) {
      for (const double wide : {1e-3, 1.0, 1e3}) {
        for (const double other : {1e-3, 1e3})
          curves.push_back({{-wide, 0, 1, 1 + other}, {-before * wide, 0, 1, 1 + after * other}});
      }
    }
  }
  const Splines splines = fit_all(curves, cubic("pruess"));
  for (Index i = 0; i < splines.size(); ++i) {
    const Spline spline = spline_of(splines, i);
    ASSERT_TRUE(is_c1(spline));
    ASSERT_TRUE(turning_segments(spline, curves[i]).empty()) << show(spline);
  }
}

TEST_P(Backends, UnitsDoNotMatterToTheCubicsAndQuadratics) {
  const Curves curves = Random(65).curves(scaled(41), 2, 12);
  const auto times = [](Row row, int exponent) {
    for (double& value : row) value = std::ldexp(value, exponent);
    return row;
  };
  std::vector<Options> choices = monotone_rules();
  choices.insert(choices.end(), {cubic("akima"), cubic("makima")});
  for (const Options& options : choices) {
    const Splines plain = fit_all(curves, options);
    for (const auto& [x_unit, y_unit] : {std::pair{0, 665}, {665, 0}, {-665, -665}}) {
      Curves rescaled;
      for (const Curve& curve : curves)
        rescaled.push_back({times(curve.x, x_unit), times(curve.y, y_unit)});
      const Splines splines = fit_all(rescaled, options);
      ASSERT_TRUE(same_bits(times(splines.x, -x_unit), plain.x)) << show(options);
      ASSERT_TRUE(same_bits(times(splines.slopes, x_unit - y_unit), plain.slopes)) << show(options);
    }
  }
}

TEST_P(Backends, EachRuleHasItsOrderOfAccuracy) {
  const auto error = [](const Options& options, int segments) {
    Curve curve;
    Row at;
    Row exact;
    for (int i = 0; i <= segments; ++i) {
      curve.x.push_back((i + 0.3 * (i % 2)) / segments);
      curve.y.push_back(std::exp(curve.x.back()));
      at.push_back((i + 0.65) / (segments + 1));
      exact.push_back(std::exp(at.back()));
    }
    const Row values = resample_one(curve, at, options);
    double worst = 0;
    for (std::size_t i = 0; i < at.size(); ++i)
      worst = std::max(worst, std::abs(values[i] - exact[i]));
    return worst;
  };
  for (const Options& options : monotone_rules()) {
    const std::string& name = options.slopes;
    int order = 2;
    if (name == "fritsch-carlson" || name == "pruess") order = 3;
    if (name == "yan" || name == "gasparo-morandi" || name == "beatson-wolkowicz") order = 4;
    EXPECT_NEAR(std::log2(error(options, 32) / error(options, 128)) / 2, order, 0.3)
        << show(options);
  }
}

}  // namespace
}  // namespace holdform::test
