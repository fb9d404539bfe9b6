#pragma once

#include "kernels/math/ends.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math {

/// Sets the slopes of the C2 cubic spline. At an end whose slope is not given, the third derivative
/// is continuous at the next knot too.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS void set_not_a_knot_slopes(const Curve curve, const Settings& settings) {
  const Index last = curve.last();
  const bool left_is_free = !settings.left_slope;
  const bool right_is_free = !settings.right_slope;
  if (last == 1) return set_end_slopes<ParabolaEnds>(curve, settings);

  // At a free end, (1 - share) * end slope + next slope = end_value.
  const auto end_value = [](const Neighbours<Lane>& at) {
    const Lane share = at.share();
    return at.s0 + (1.0 - share) * at.s0 + share * share * (at.s1 - at.s0);
  };
  const Neighbours<Lane> left = segment_pair(curve, 0, 1);
  const Neighbours<Lane> right = segment_pair(curve, last - 1, last - 2);

  if (last == 2 && left_is_free && right_is_free) {
    curve.slope[1] = Parabolic::slope(left);  // Both ends ask the same.
  } else {
    const auto upper = curve.borrow_degrees();  // The diagonal that elimination leaves.
    curve.slope[0] = curve.slope[last] = upper[0] = 0.0;
    set_given_slopes(curve, settings);
    for (Index i = 1; i < last; ++i) {
      const Neighbours<Lane> at = around(curve, i);
      const Lane lower = 1.0 - at.share();
      Lane diagonal = 2.0 - lower * upper[i - 1];
      Lane value = 3.0 * Parabolic::slope(at) - lower * curve.slope[i - 1];
      if (i == 1 && left_is_free) {
        diagonal = diagonal - 1.0;
        value = value - end_value(left);
      }
      if (i + 1 == last && right_is_free) {
        diagonal = diagonal - 1.0;
        value = value - end_value(right);
      }
      upper[i] = at.share() / diagonal;
      curve.slope[i] = value / diagonal;
    }
    for (Index i = last - 1; i > 0; --i)
      curve.slope[i] = curve.slope[i] - upper[i] * curve.slope[i + 1];
  }

  const auto end_slope = [&](const Neighbours<Lane>& at, Lane next) {
    return (end_value(at) - next) * (1.0 + at.h0 / at.h1);
  };
  if (left_is_free) curve.slope[0] = end_slope(left, curve.slope[1]);
  if (right_is_free) curve.slope[last] = end_slope(right, curve.slope[last - 1]);
  set_given_slopes(curve, settings);
}

}  // namespace holdform::math
