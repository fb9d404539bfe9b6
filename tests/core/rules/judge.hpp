// Judges a spline against the data that it was fitted to, from samples of its segments.
#pragma once

#include <string>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {

inline Options cubic(const char* slopes) { return {.family = Family::cubic, .slopes = slopes}; }
inline Options quadratic(const char* slopes) {
  return {.family = Family::quadratic, .slopes = slopes};
}

inline Options as_published(Options options) {
  options.as_published = true;
  return options;
}

// For methods_where(). The variable and linear families and the rules that minimise an energy have
// tests of their own.

inline bool is_monotone_by_formula(const engine::MethodRow& row) {
  return row.keeps >= math::Keeps::monotonicity && row.family != Family::variable &&
         row.family != Family::linear && !row.minimises_energy;
}

inline bool inserts_knots_by_formula(const engine::MethodRow& row) {
  return row.traits.growth > 1 && !row.minimises_energy;
}

/// Points at x = 0, 1, 2, ...
Curve on_whole_numbers(const Row& y);

/// The knots strictly inside a segment of the data.
Row knots_within(const Spline& spline, const Curve& data, int segment);

Row slopes_at_data(const Spline& spline, const Curve& data);

/// Segments of the data, counted from 1, on which the spline runs against them.
std::vector<int> turning_segments(const Spline& spline, const Curve& data);

/// Those on which it bends against `way`, which is 1 for convex and -1 for concave.
std::vector<int> misbent_segments(const Spline& spline, const Curve& data, int way = 1);

/// The second derivative's jump at a knot of the spline.
double jump_at(const Spline& spline, int knot);

/// The largest jump of c'', as a share of what rounding errors in y would be multiplied by.
double relative_jump(const Spline& spline);

/// It has every datum as a knot, and its other knots are finite and well clear of their neighbours.
testing::AssertionResult is_sound(const Spline& spline, const Curve& data);

/// No corners, and each segment ends at the next knot.
testing::AssertionResult is_c1(const Spline& spline);

}  // namespace holdform::test
