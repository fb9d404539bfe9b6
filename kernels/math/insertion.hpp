// What the rules that insert knots have in common. They go from the last segment to the first, so
// that while segment i is split, the knots up to i + 2 are still in their first places.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/given.hpp"

namespace holdform::math {

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Segment<Lane> segment_of(const Curve& curve, Index i) {
  return {{curve.x[i], curve.y[i], curve.slope[i], Lane(0.0)},
          {curve.x[i + 1], curve.y[i + 1], curve.slope[i + 1], Lane(0.0)}};
}

template <class Lane>
HOLDFORM_INLINE Knot<Lane> no_knot() {
  return {not_a_number, 0.0, 0.0, 0.0};
}

template <class Lane>
HOLDFORM_INLINE Knot<Lane> select_knot(MaskOf<Lane> where, const Knot<Lane>& yes,
                                       const Knot<Lane>& no) {
  return {select(where, yes.x, no.x), select(where, yes.y, no.y),
          select(where, yes.slope, no.slope), Lane(0.0)};
}

/// Writes all but the knot's degree.
template <class Curve, class Lane>
HOLDFORM_INLINE void put_knot(const Curve& curve, Index slot, const Knot<Lane>& knot) {
  curve.x[slot] = knot.x;
  curve.y[slot] = knot.y;
  curve.slope[slot] = knot.slope;
}

/// How far a new knot stays from any other: well beyond the rounding of x and of the width.
template <class Lane>
HOLDFORM_INLINE Lane clearance(const Segment<Lane>& segment) {
  return 0x1p-49 * max(abs(segment.left.x), abs(segment.right.x)) + 0x1p-39 * segment.width();
}

/// False for NaN.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> has_room(Lane before, Lane x, Lane after, Lane margin) {
  return min(x - before, after - x) > margin;
}

/// Whether a corner in this segment deserves Warning::rounded_knot: the segment is the curve's own,
/// and its rise is more than the last digits of y.
template <class Curve, class Lane>
HOLDFORM_INLINE MaskOf<Lane> shows_corners(const Curve& curve, Index i, Lane y0, Lane y1) {
  if (i < curve.begin || i >= curve.end) return everywhere<Lane>(false);
  return abs(y1 - y0) > 0x1p-36 * abs(y0) + narrowest<Lane>;
}

/// Where this segment is the curve's own, and has a slope that the caller gave.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> owns_given_slope(const Curve& curve, Index segment,
                                              const Settings& settings) {
  if (segment < curve.begin || segment >= curve.end) return everywhere<Lane>(false);
  return has_given_slope(curve, segment, settings);
}

/// Two points with nothing to bend them, in the slots of a rule that inserts knots.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Outcome<Lane> spread_lone_chord(const Curve curve, int growth) {
  curve.slope[0] = curve.slope[1] = curve.chord[0];
  put_knot(curve, growth, segment_of(curve, 0).right);
  for (int slot = 0; slot < growth; ++slot) curve.degree[slot] = 1.0;
  for (int slot = 1; slot < growth; ++slot) put_knot(curve, slot, no_knot<Lane>());
  return {.highest_degree = 1.0};
}

}  // namespace holdform::math
