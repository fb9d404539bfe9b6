// The two C2 splines that keep convexity on inserted knots.
#include <algorithm>
#include <cmath>

#include "holdform/segment.hpp"
#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

const Options pruess{.family = Family::cubic, .slopes = "pruess", .require_convexity = true};
const Options smoothest{.family = Family::cubic,
                        .slopes = "smoothest",
                        .require_convexity = true,
                        .insert_knots = true};

double second_derivative(const Spline& spline, int i, int knot) {
  const Segment<> piece{{spline.x[i], spline.y[i], spline.slopes[i], 1.0 * spline.degrees[i]},
                        {spline.x[i + 1], spline.y[i + 1], spline.slopes[i + 1], 0}};
  return piece.second_derivative(spline.x[knot]);
}

/// C2, monotone on each segment, and bent as the data are wherever they bend one way.
testing::AssertionResult keeps_shape(const Spline& spline, const Curve& data) {
  const auto fault = [&](const char* what) {
    return testing::AssertionFailure() << what << show(data) << "\ngave" << show(spline);
  };
  if (auto sound = is_sound(spline, data); !sound) return sound;
  if (spline.status != Status{}) return fault("a warning");
  if (!is_c1(spline) || relative_jump(spline) > 1e-11) return fault("not C2");
  if (!turning_segments(spline, data).empty()) return fault("not monotone");
  const Spline chords{data.x, data.y, {}, {}, {}};
  const auto bend = [&](int knot) {
    knot = std::clamp(knot, 1, chords.segments() - 1);
    return sign_of(chords.chord(knot) - chords.chord(knot - 1));
  };
  int segment = -1;
  for (int i = 0; i < spline.segments() && chords.segments() > 1; ++i) {
    if (spline.x[i] == data.x[segment + 1]) ++segment;
    const int way = sign_of(bend(segment) + bend(segment + 1));
    const double width = spline.width(i);
    const double height = std::max(std::abs(spline.y[i]), std::abs(spline.y[i + 1]));
    const double noise = (1e-11 * spline.steepness(i) + 64 * epsilon * height / width) / width;
    if (std::min(way * second_derivative(spline, i, i), way * second_derivative(spline, i, i + 1)) <
        -noise)
      return fault("bent the wrong way");
  }
  return testing::AssertionSuccess();
}

/// Each curve rising and falling, and convex and concave.
Curves with_mirror_images(Curves curves) {
  for (std::size_t i = 0, count = curves.size(); i < 3 * count; ++i) {
    Curve curve = curves[i];
    for (double& y : curve.y) y = -y;
    if (i / count == 1) {
      std::ranges::reverse(curve.x);
      std::ranges::reverse(curve.y);
      for (double& x : curve.x) x = -x;
    }
    curves.push_back(curve);
  }
  return curves;
}

TEST_P(Backends, ConvexC2SplinesKeepTheShapeOfAnyDataWithoutStraightRuns) {
  const Curves curves =
      Random(160).curves(scaled(121), 2, 11, {Shape::convex, Shape::rough, Shape::wavy});
  for (const Options& options : {pruess, smoothest}) {
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i) {
      ASSERT_TRUE(keeps_shape(spline_of(splines, i), curves[i])) << show(options);
      const Splines alone = fit(curves[i].x, curves[i].y, options, portable());
      ASSERT_TRUE(same_bits(spline_of(splines, i), spline_of(alone, 0))) << show(options);
    }
  }
}

TEST_P(Backends, ConvexC2SplinesJoinStraightAndFlatRuns) {
  const Curves curves = with_mirror_images({
      on_whole_numbers({0, 1, 7, 14}),  // No convex cubic has just these knots.
      on_whole_numbers({0, 1, 3, 5}),
      on_whole_numbers({0, 0, 0, 1, 5}),
      on_whole_numbers({3, 1, 1, 4}),
      on_whole_numbers({0, 1, 2, 30, 31, 32}),
      on_whole_numbers({0, 5, 10, 12, 17, 22}),
      on_whole_numbers({0, 9, 18, 19, 24, 30}),
  });
  for (const Options& options : {pruess, smoothest}) {
    const Splines splines = fit_all(curves, options);
    for (Index i = 0; i < splines.size(); ++i)
      EXPECT_TRUE(keeps_shape(spline_of(splines, i), curves[i])) << show(options);
    EXPECT_TRUE(near(resample_one(curves[1], {1.5, 2.25}, options), {2, 3.5})) << show(options);
  }
}

TEST_P(Backends, ConvexC2SplinesFailWhereTheDataForceACorner) {
  const Curves curves{on_whole_numbers({0, 1, 2, 4, 6}), on_whole_numbers({0, 1, 2, 2, 2}),
                      on_whole_numbers({0, 1, 2, 1.5, 0}),
                      on_whole_numbers({0, 9, 18, 19, 28, 37})};
  for (const Options& options : {pruess, smoothest}) {
    EXPECT_EQ(fit_all(curves, options).status,
              std::vector<Status>(4, {Failure::infeasible_convexity}));
  }
}

TEST_P(Backends, ConvexC2SplinesHonourEndSlopesAndFlagThoseThatBreakTheShape) {
  const Curve curve = on_whole_numbers({0, 1, 7, 14});
  for (Options options : {pruess, smoothest}) {
    options.right_slope = 100;
    for (const double slope : {0.0, 0.9, 1.0, 1.5, 9.0, -1.0}) {
      options.left_slope = slope;
      const Spline spline = fit_one(curve, options);
      SCOPED_TRACE(show(options));
      EXPECT_EQ((Row{spline.slopes.front(), spline.slopes.back()}), (Row{slope, 100}));
      EXPECT_LT(relative_jump(spline), 1e-11);
      if (slope >= 0 && slope <= 1) {
        EXPECT_TRUE(keeps_shape(spline, curve));
      } else {
        EXPECT_TRUE(spline.status.has(Warning::end_slope));
      }
    }
  }
}

TEST_P(Backends, ConvexC2SplinesIgnoreUnits) {
  const Curve curve = on_whole_numbers({0, 1, 7, 14, 15, 12, 12, 30});
  const auto times = [](Row row, int exponent) {
    for (double& value : row) value = std::ldexp(value, exponent);
    return row;
  };
  for (const Options& options : {pruess, smoothest}) {
    const Spline plain = fit_one(curve, options);
    for (const auto& [x_unit, y_unit] : {std::pair{0, 665}, {665, 0}, {-665, -665}}) {
      const Spline spline = fit_one({times(curve.x, x_unit), times(curve.y, y_unit)}, options);
      EXPECT_TRUE(same_bits(times(spline.x, -x_unit), plain.x)) << show(options);
      EXPECT_TRUE(same_bits(times(spline.slopes, x_unit - y_unit), plain.slopes)) << show(options);
    }
  }
}

TEST_P(Backends, ConvexPruessStaysNearTheCurvatureOfTheData) {
  Curve parabola{{0, 1, 1.5, 4, 5}, {}};
  for (const double x : parabola.x) parabola.y.push_back(x * x);
  EXPECT_TRUE(near(fit_one(parabola, pruess).slopes, {0, 2, 3, 8, 10}));

  Curve growth;
  for (int i = 0; i <= 32; ++i) {
    growth.x.push_back((i + 0.3 * (i % 2)) / 10);
    growth.y.push_back(std::exp(growth.x.back()));
  }
  const Spline spline = fit_one(growth, pruess);
  for (int i = 0; i < spline.segments(); ++i)
    EXPECT_NEAR(second_derivative(spline, i, i) / std::exp(spline.x[i]), 1, 0.15) << i;
}

TEST_P(Backends, ConvexPruessFollowsATailOverManyDecades) {
  Curve tail;
  for (int i = 0; i < 20; ++i) {
    tail.x.push_back(i);
    tail.y.push_back(std::erfc(i));
  }
  EXPECT_TRUE(keeps_shape(fit_one(tail, pruess), tail));
}

TEST_P(Backends, ConvexPruessFlagsATurnTooSharpForItsKnots) {
  const Spline spline = fit_one(on_whole_numbers({0, 1e-60, 3e-60, 1, 3}), pruess);
  EXPECT_TRUE(spline.status.has(Warning::rounded_knot));
  EXPECT_EQ(std::ranges::count(spline.degrees, 1), 1);
}

TEST_P(Backends, ConvexPruessIsTheSameAcrossTheWindowsOfALongCurve) {
  const Curve whole = Random(161).curve(Shape::rough, 1100);
  const Spline spline = fit_one(whole, pruess);
  ASSERT_TRUE(keeps_shape(spline, whole));
  const Curve part{{whole.x.begin(), whole.x.begin() + 400},
                   {whole.y.begin(), whole.y.begin() + 400}};
  Row slopes = fit_one(part, pruess).slopes;
  slopes.resize(slopes.size() - 15);
  EXPECT_TRUE(
      same_bits({spline.slopes.begin(), spline.slopes.begin() + std::ssize(slopes)}, slopes));
}

}  // namespace
}  // namespace holdform::test
