// Ties. Decimal data often need a whole degree exactly, with slopes that have no room at all, and
// rounding then falls on either side. The lower degree counts, so that units do not matter.
#pragma once

#include "kernels/math/variable/degrees.hpp"

namespace holdform::math::minimal {

/// No more than this share of a bound is ever put down to the rounding of the data.
inline constexpr double tie = 0x1p-30;

/// How far the rounding of the data may be taken to have moved a segment's chord slope.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane chord_rounding(const Curve& curve, Index i) {
  const auto [slopes, left_bend, right_bend] = BentSegment<Lane>::of(curve, i);
  const Lane size = abs(slopes.chord);
  const Lane spread = max(abs(curve.y[i]), abs(curve.y[i + 1])) / curve.width(i) +
                      size * x_rounding<Lane>(curve.x[i], curve.width(i));
  const Lane bends = abs(left_bend) + abs(right_bend);
  return min((2 * data_noise<Lane>)*spread, tie * select(size > 0, min(size, bends), bends));
}

/// What the degrees allow for that, and for the rounding of the slopes.
template <class Lane>
struct RoundingMargin {
  Lane slope;

  /// A slope near its chord's, but clear of the rounding, was put there and needs no excuse.
  template <class Curve>
  HOLDFORM_INLINE static RoundingMargin of(const Curve& curve, Index i) {
    const Lane chord = curve.chord[i];
    const Lane nearest = min(abs(curve.slope[i] - chord), abs(curve.slope[i + 1] - chord));
    const Lane of_data = chord_rounding(curve, i);
    return {data_noise<Lane> * abs(chord) +
            select(nearest > of_data, min(of_data, tie * nearest), of_data)};
  }

  [[nodiscard]] HOLDFORM_INLINE Lane widened(Lane size) const {
    return size + select(size < 0, -slope, slope);
  }
};

/// Under weak monotonicity, a slope that opposes a chord by mere rounding would cost a degree.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS void level_extrema(const Curve curve) {
  for (Index i = 1; i < curve.last(); ++i) {
    const Neighbours<Lane> at = around(curve, i);
    const Lane noise = min(chord_rounding(curve, i - 1) + chord_rounding(curve, i),
                           tie * min(abs(at.s0), abs(at.s1)));
    const auto is_level = opposite_signs(at.s0, at.s1) && abs(curve.slope[i]) <= noise;
    curve.slope[i] = only_where(!is_level, curve.slope[i]);
  }
}

/// Takes back what the margin lets a slope exceed its degree times the chord's by. Evaluation
/// relies on control points that lie between a segment's two values.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void hold_slopes(const Curve& curve) {
  Lane before = infinity;
  for (Index knot = 0; knot <= curve.last(); ++knot) {
    Lane after = infinity;
    if (knot < curve.last())
      after = select(curve.degree[knot] > 1, curve.degree[knot] * abs(curve.chord[knot]), after);
    const Lane limit = min(before, after);
    curve.slope[knot] = max(-limit, min(limit, curve.slope[knot]));
    before = after;
  }
}

}  // namespace holdform::math::minimal
