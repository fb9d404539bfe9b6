// Finds where rounding the x of inserted knots has cost a spline its continuous second derivative.
#pragma once

#include "kernels/math/insertion.hpp"

namespace holdform::math {

/// c'' at the two ends of a cubic or a chord, and the jump that may pass for none there. All are
/// in units of slope: times the width.
template <class Lane>
struct EndBends {
  Lane width;
  Lane left;
  Lane right;
  Lane noise;

  HOLDFORM_INLINE static EndBends of(const Segment<Lane>& piece) {
    const Lane chord = piece.chord_slope();
    const Lane below = only_where(piece.left.degree > 1, chord - piece.left.slope);
    const Lane above = only_where(piece.left.degree > 1, piece.right.slope - chord);
    const Lane of_y = 0x1p-44 * max(abs(piece.left.y), abs(piece.right.y)) + narrowest<Lane>;
    return {piece.width(), 4.0 * below - 2.0 * above, 4.0 * above - 2.0 * below,
            0x1p-20 * (abs(below) + abs(above)) + 0x1p-30 * abs(chord) + of_y / piece.width()};
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> jumps_to(const EndBends& next) const {
    const Lane ratio = width / next.width;
    return abs(right - ratio * next.left) > noise + ratio * next.noise;
  }
};

/// The lanes in which c'' jumps beside a segment of the data whose x is coarse. It takes the slots
/// of any rule that inserts knots between cubics, once they have their degrees.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> rounding_breaks_c2(const Curve curve, int growth) {
  const auto is_coarse = [&](Index i) {
    const Lane x = curve.x[i * growth];
    return abs(x) > 0x1p16 * (curve.x[(i + 1) * growth] - x);
  };
  const auto knot = [&](Index slot) {
    return Knot<Lane>{curve.x[slot], curve.y[slot], curve.slope[slot], Lane(0.0)};
  };
  const Index first = curve.begin > 0 ? curve.begin - 1 : 0;
  auto any_coarse = everywhere<Lane>(false);
  for (Index i = first; i < curve.end; ++i) any_coarse = any_coarse || is_coarse(i);
  if (!any(any_coarse)) return any_coarse;

  auto broken = everywhere<Lane>(false);
  auto next_is_coarse = broken;
  Knot<Lane> right = knot(curve.end * growth);
  EndBends<Lane> next{not_a_number, 0.0, 0.0, 0.0};
  for (Index slot = curve.end * growth - 1; slot >= first * growth; --slot) {
    Knot<Lane> left = knot(slot);
    left.degree = curve.degree[slot];
    const auto is_used = left.x == left.x;
    const auto own = EndBends<Lane>::of({left, right});
    const Index i = slot / growth;
    broken = broken || (is_used && (is_coarse(i) || next_is_coarse) && own.jumps_to(next));
    next_is_coarse = (is_used && is_coarse(i)) || (!is_used && next_is_coarse);
    next = {select(is_used, own.width, next.width), select(is_used, own.left, next.left), 0.0,
            select(is_used, own.noise, next.noise)};
    right = select_knot(is_used, left, right);
  }
  return broken;
}

}  // namespace holdform::math
