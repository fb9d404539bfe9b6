// Holds every method to its row, both ways: one that claimed too little would miss the property
// tests that select by row.
#include <algorithm>
#include <cmath>

#include "tests/core/rules/judge.hpp"

namespace holdform::test {
namespace {

using math::Continuity;
using math::Keeps;

std::vector<Options> every_row() {
  return methods_where([](const engine::MethodRow&) { return true; });
}

/// Whether test(spline, data) holds for each curve that has a fit. A smoothed fit has its own data.
template <class Test>
bool holds_for_all(const Curves& curves, const Options& options, Test test) {
  int fitted = 0;
  for (const Curve& curve : curves) {
    const Spline spline = spline_of(fit(curve.x, curve.y, options), 0);
    if (!spline.status.ok()) {
      EXPECT_EQ(declared(options).continuity, Continuity::c2_or_failure) << show(curve);
      continue;
    }
    ++fitted;
    const bool is_smoothed = options.smoothing != Smoothing::off;
    if (!test(spline, is_smoothed ? Curve{spline.x, spline.y} : curve)) return false;
  }
  EXPECT_GT(fitted, 0);
  return true;
}

TEST(MethodRows, SayWhetherMonotonicityIsKept) {
  const Curves curves = Random(90).curves(60, 3, 9, clear_shapes());
  for (const Options& options : every_row()) {
    SCOPED_TRACE(show(options));
    EXPECT_EQ(holds_for_all(curves, options,
                            [](const Spline& spline, const Curve& data) {
                              return turning_segments(spline, data).empty();
                            }),
              declared(options).keeps >= Keeps::monotonicity);
  }
}

TEST(MethodRows, SayWhetherConvexityIsKept) {
  const Curves strictly_convex{on_whole_numbers({0, 1, 7, 14}), on_whole_numbers({0, 2, 5, 9, 20}),
                               on_whole_numbers({0, 1, 2.1, 10, 18, 90})};
  const Curves with_straight_run{on_whole_numbers({0, 1, 3, 5}), on_whole_numbers({0, 2, 4, 6, 9})};
  const auto is_convex = [](const Spline& spline, const Curve& data) {
    return misbent_segments(spline, data).empty();
  };
  for (const Options& options : every_row()) {
    SCOPED_TRACE(show(options));
    const bool keeps_strict = holds_for_all(strictly_convex, options, is_convex);
    EXPECT_EQ(keeps_strict, declared(options).keeps >= Keeps::strict_convexity);
    EXPECT_EQ(keeps_strict && holds_for_all(with_straight_run, options, is_convex),
              declared(options).keeps == Keeps::convexity);
  }
}

bool has_jump(const Spline& spline) { return std::ranges::min(spline.degrees) < 0; }

bool has_corner(const Spline& spline) {
  for (int i = 1; i < spline.segments(); ++i) {
    if (spline.degrees[i - 1] == 1 && spline.chord(i - 1) != spline.slopes[i]) return true;
  }
  return false;
}

TEST(MethodRows, SayWhetherTheSplineIsC2) {
  const Curves rough = Random(91).curves(30, 4, 9, {Shape::rising, Shape::rough, Shape::convex});
  const Curves gentle{on_whole_numbers({0, 2, 5, 9, 12, 16})};
  const auto is_c2 = [](const Spline& spline, const Curve& /*data*/) {
    return relative_jump(spline) < 1e-9 && !has_corner(spline) && !has_jump(spline);
  };
  for (const Options& options : every_row()) {
    SCOPED_TRACE(show(options));
    const Continuity claimed = declared(options).continuity;
    EXPECT_EQ(holds_for_all(rough, options, is_c2), claimed >= Continuity::c2_or_failure);
    EXPECT_TRUE(claimed <= Continuity::c1 || holds_for_all(gentle, options, is_c2));
    const Spline spline = spline_of(fit(gentle[0].x, gentle[0].y, options), 0);
    EXPECT_EQ(has_jump(spline), claimed == Continuity::none);
    EXPECT_TRUE(claimed != Continuity::c0 || has_corner(spline));
  }
}

}  // namespace
}  // namespace holdform::test
