#include "holdform/bezier.hpp"

#include <cmath>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

using Polygon = std::vector<ControlPoint>;

Polygon polygon_of(const Beziers& beziers, Index segment) {
  return {beziers.points.begin() + beziers.segment_offsets[segment],
          beziers.points.begin() + beziers.segment_offsets[segment + 1]};
}

Row flat(const Polygon& points) {
  Row numbers;
  for (const ControlPoint& point : points) numbers.insert(numbers.end(), {point.x, point.y});
  return numbers;
}

ControlPoint along(const ControlPoint& a, const ControlPoint& b, double t) {
  return {std::lerp(a.x, b.x, t), std::lerp(a.y, b.y, t)};
}

ControlPoint de_casteljau(Polygon points, double t) {
  for (; points.size() > 1; points.pop_back()) {
    for (std::size_t j = 0; j + 1 < points.size(); ++j)
      points[j] = along(points[j], points[j + 1], t);
  }
  return points[0];
}

/// What a CAD program does with four points and a degree.
Polygon filled_in(const Polygon& four, int degree) {
  Polygon points{four[0]};
  for (int j = 0; j <= degree - 2; ++j)
    points.push_back(along(four[1], four[2], j / (degree - 2.0)));
  points.push_back(four[3]);
  return points;
}

TEST_P(Backends, BezierCurvesAreTheSplinesOfEveryMethod) {
  const Curves curves = Random(50).curves(scaled(25), 2, 9, clear_shapes());
  for (Options options : every_method()) {
    SCOPED_TRACE(show(options));
    options.max_degree = 60;
    const Splines splines = fit_all(curves, options);
    const Beziers all = to_bezier(splines.view(), ControlPoints::all);
    const Beziers four = to_bezier(splines.view());
    ASSERT_EQ(four.curve_offsets, all.curve_offsets);
    Rows at;
    Row expected;
    for (Index curve = 0; curve < splines.size(); ++curve) {
      Row places;
      for (Index i = all.curve_offsets[curve]; i < all.curve_offsets[curve + 1]; ++i) {
        ASSERT_EQ(std::ssize(polygon_of(all, i)), all.degrees[i] + 1);
        for (const Polygon& points :
             {polygon_of(all, i), filled_in(polygon_of(four, i), four.degrees[i])}) {
          const ControlPoint point = de_casteljau(points, 0.3);
          places.push_back(point.x);
          expected.push_back(point.y);
        }
      }
      at.add(places);
    }
    ASSERT_GE(expected.size(), 2 * curves.size());
    EXPECT_TRUE(near(evaluate(splines, at.view(), {}, execution()).values, expected, 1e-11));
  }
}

TEST(Bezier, FollowsThePapersFormulas) {
  const Splines splines{.offsets = {0, 4},
                        .x = {0, 4, 7, 10},
                        .y = {0, 10, 13, 16},
                        .slopes = {1, 3, -1, 9},
                        .degrees = {4, 2, 1, 0}};
  const Beziers all = to_bezier(splines.view(), ControlPoints::all);
  EXPECT_EQ(all.degrees, (Degrees{4, 2, 1}));
  EXPECT_EQ(flat(polygon_of(all, 0)), (Row{0, 0, 1, 1, 2, 4, 3, 7, 4, 10}));
  EXPECT_EQ(flat(polygon_of(all, 1)), (Row{4, 10, 5.5, 14.5, 7, 13}));
  EXPECT_EQ(flat(polygon_of(all, 2)), (Row{7, 13, 10, 16}));

  const Beziers four = to_bezier(splines.view());
  EXPECT_EQ(four.degrees, (Degrees{4, 3, 3}));
  EXPECT_EQ(flat(polygon_of(four, 0)), (Row{0, 0, 1, 1, 3, 7, 4, 10}));
  EXPECT_EQ(flat(polygon_of(four, 1)), (Row{4, 10, 5, 13, 6, 14, 7, 13}));
  EXPECT_EQ(flat(polygon_of(four, 2)), (Row{7, 13, 8, 14, 9, 15, 10, 16}));
}

TEST_P(Backends, GapsAndFailedCurvesHaveNoBezierSegments) {
  const Splines splines = fit_all({{{0}, {0}}, {{0, 1, 9, 10}, {0, 1, 4, 9}}}, {.max_gap = 2});
  const Beziers beziers = to_bezier(splines.view());
  EXPECT_EQ(beziers.curve_offsets, (std::vector<Index>{0, 0, 2}));
  EXPECT_EQ(polygon_of(beziers, 1)[0].x, 9);

  SplineView torn = splines.view();
  torn.slopes = {};
  EXPECT_THROW(to_bezier(torn), std::invalid_argument);
}

}  // namespace
}  // namespace holdform::test
