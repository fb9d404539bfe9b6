#pragma once

#include "kernels/math/ends.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math {

/// Sets the slopes of the C2 cubic spline. At an end whose slope is not given, the third derivative
/// is continuous at the next knot too. At an inner knot whose slope is given, it is only C1.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS void set_not_a_knot_slopes(const Curve curve, const Settings& settings) {
  const Index last = curve.last();
  const Lane at_first = given_slope(curve, 0, settings);
  const Lane at_last = given_slope(curve, last, settings);
  if (last == 1) return set_end_slopes<ParabolaEnds>(curve, settings);

  // At a free end, (1 - share) * end slope + next slope = end_value.
  const auto end_value = [](const Neighbours<Lane>& at) {
    const Lane share = at.share();
    return at.s0 + (1.0 - share) * at.s0 + share * share * (at.s1 - at.s0);
  };
  const Neighbours<Lane> left = segment_pair(curve, 0, 1);
  const Neighbours<Lane> right = segment_pair(curve, last - 1, last - 2);

  const auto upper = curve.borrow_degrees();  // The diagonal that elimination leaves.
  upper[0] = 0.0;
  curve.slope[0] = given_or(at_first, Lane(0.0));
  curve.slope[last] = given_or(at_last, Lane(0.0));
  for (Index i = 1; i < last; ++i) {
    const Neighbours<Lane> at = around(curve, i);
    const Lane lower = 1.0 - at.share();
    Lane diagonal = 2.0 - lower * upper[i - 1];
    Lane value = 3.0 * Parabolic::slope(at) - lower * curve.slope[i - 1];
    const auto free_end = [&](Lane end, const Neighbours<Lane>& beside) {
      diagonal = select(is_given(end), diagonal, diagonal - 1.0);
      value = select(is_given(end), value, value - end_value(beside));
    };
    if (i == 1) free_end(at_first, left);
    if (i + 1 == last) free_end(at_last, right);
    Lane known = given_slope(curve, i, settings);
    if (last == 2) {  // Two free ends ask the same.
      known = select(is_given(at_first) || is_given(at_last), known,
                     given_or(known, Parabolic::slope(left)));
    }
    upper[i] = select(is_given(known), 0.0, at.share() / diagonal);
    curve.slope[i] = given_or(known, value / diagonal);
  }
  for (Index i = last - 1; i > 0; --i)
    curve.slope[i] = curve.slope[i] - upper[i] * curve.slope[i + 1];

  const auto end_slope = [&](const Neighbours<Lane>& at, Lane next) {
    return (end_value(at) - next) * (1.0 + at.h0 / at.h1);
  };
  curve.slope[0] = given_or(at_first, end_slope(left, curve.slope[1]));
  curve.slope[last] = given_or(at_last, end_slope(right, curve.slope[last - 1]));
}

}  // namespace holdform::math
