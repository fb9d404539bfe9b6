// McAllister and Roulier, "Interpolation by convex quadratic splines", Math. Comp. 32 (1978).
#include <algorithm>
#include <cmath>

#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

struct Example {
  Curve data;
  Curve added;
};

// Table 1. Example 2 is printed without its last point.
const std::vector<Example> examples{
    {{{0, 2, 4, 6}, {0, 2, 44, 88}}, {{1.902439024390243}, {0.9512195121951219}}},
    {{{0, 2, 4, 6, 8, 10, 12}, {0, 2, 44, 88, 132.1, 1132.1, 2132.2}},
     {{1.902439024390243, 3.2, 7.999790784036821}, {0.9512195121951219, 26.9, 132.0453920184109}}},
    {{{0, 2, 4, 6, 8, 10}, {0, 2, 44, 88, 132.1, 1132.1}},
     {{1.902439024390243, 3.2}, {0.9512195121951219, 26.9}}},
    {on_whole_numbers(
         {0, 0.001, 1.001, 2.002, 20.002, 40.1, 140.1, 282, 1400, 2800, 28000, 54000, 100000}),
     {{0.9989994997498749, 2.999911763408285, 4.9488322390735355, 6.917681846616026,
       8.976580020835817},
      {0.0004994997498749374, 2.001161741349135, 37.081098907353514, 231.868242016718,
       2491.816493812568}}}};

Curve mirrored(Curve curve, double x_sign, double y_sign) {
  for (double& x : curve.x) x *= x_sign;
  for (double& y : curve.y) y *= y_sign;
  if (x_sign < 0) {
    std::ranges::reverse(curve.x);
    std::ranges::reverse(curve.y);
  }
  return curve;
}

Curve added_points(const Spline& spline, const Curve& data) {
  Curve added;
  for (std::size_t i = 0; i < spline.x.size(); ++i) {
    if (std::ranges::binary_search(data.x, spline.x[i])) continue;
    added.x.push_back(spline.x[i]);
    added.y.push_back(spline.y[i]);
  }
  return added;
}

TEST_P(Backends, HalfAddsThePointsOfThePaperInEveryMirrorImage) {
  for (const Example& example : examples) {
    for (const auto& [x_sign, y_sign] : {std::pair{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
      const Curve data = mirrored(example.data, x_sign, y_sign);
      const Curve expected = mirrored(example.added, x_sign, y_sign);
      const Spline spline = fit_one(data, quadratic("half"));
      const Curve added = added_points(spline, data);
      SCOPED_TRACE(show(spline));
      ASSERT_EQ(added.x.size(), expected.x.size());
      for (std::size_t i = 0; i < added.x.size(); ++i) {
        EXPECT_NEAR(added.x[i] / expected.x[i], 1, 1e-11);
        EXPECT_NEAR(added.y[i] / expected.y[i], 1, 1e-11);
      }
      EXPECT_TRUE(is_c1(spline));
      EXPECT_TRUE(misbent_segments(spline, data, y_sign).empty());
    }
  }
}

TEST_P(Backends, ThePapersExamplesNeedItsDegreesWithoutNewPoints) {
  // The degree is (S3 - S1) / (S3 - S2) for the worst three chords. On four evenly spaced points,
  // the mean chord slopes need just that.
  for (const auto& [example, first, degree] : {std::tuple{0, 0, 21}, {1, 3, 9560}, {3, 0, 1000}}) {
    const Row& y = examples[example].data.y;
    const Spline spline = fit_one(on_whole_numbers({y.begin() + first, y.begin() + first + 4}),
                                  {.slopes = "finite-difference"});
    // Each bound is a whole number, which the rounding of the data may just pass.
    EXPECT_NEAR(spline.degrees[1], degree + 0.5, 0.5);
  }
}

TEST_P(Backends, HalfAddsNoKnotWhereNoneIsNeeded) {
  const Curve data = on_whole_numbers({0, 1, 4, 9, 16, 25});
  EXPECT_EQ(fit_one(data, quadratic("half")).x, data.x);
}

TEST_P(Backends, HalfDecidesATieAsExactArithmeticDoes) {
  const Curve data = on_whole_numbers({0, 2, 32, 64, 97});
  const Spline spline = fit_one(data, quadratic("half"));
  EXPECT_EQ(added_points(spline, data).x.size(), 2) << show(spline);
  EXPECT_TRUE(is_sound(spline, data));
  EXPECT_TRUE(misbent_segments(spline, data).empty());
}

TEST_P(Backends, HalfSurvivesMoreInsertionsThanADoubleHasBits) {
  // Each of the paper's insertions halves the range of slopes that remains.
  Row y{0};
  for (int i = 0; i < 400; ++i)
    y.push_back(y.back() + 1 + 10 * std::floor(i / 2.0) + 0.01 * (i % 2));
  const Curve data = on_whole_numbers(y);
  const Spline spline = fit_one(data, quadratic("half"));
  EXPECT_TRUE(is_sound(spline, data));
  EXPECT_TRUE(is_c1(spline));
  EXPECT_TRUE(misbent_segments(spline, data).empty());
}

}  // namespace
}  // namespace holdform::test
