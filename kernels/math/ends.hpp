// Slopes at the two ends of a curve.
#pragma once

#include "kernels/math/curve.hpp"

namespace holdform::math {

/// Two segments that meet at a knot. At an end of the curve, 0 is the outer one.
template <class Lane>
struct Neighbours {
  Lane h0;
  Lane s0;
  Lane h1;
  Lane s1;

  /// Rules weigh by this and not by the widths, whose products with slopes could overflow.
  [[nodiscard]] HOLDFORM_INLINE Lane share() const { return h0 / (h0 + h1); }
};

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Neighbours<Lane> segment_pair(const Curve& curve, Index first, Index second) {
  return {curve.width(first), curve.chord[first], curve.width(second), curve.chord[second]};
}

template <class Curve>
HOLDFORM_INLINE auto around(const Curve& curve, Index knot) {
  return segment_pair(curve, knot - 1, knot);
}

template <class Lane>
HOLDFORM_INLINE Lane unless_opposed(Lane slope, Lane chord) {
  return select(same_sign(slope, chord), slope, 0.0);
}

/// The slope of the parabola through the three end points, or 0 where it opposes the end chord.
struct ParabolaEnds {
  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    return unless_opposed(at.s0 + at.share() * (at.s0 - at.s1), at.s0);
  }
};

/// A lone segment has no third point, so it is the parabola with the other end's slope, or the
/// chord.
template <class Lane>
HOLDFORM_INLINE Lane lone_end_slope(Lane chord, Given other_end) {
  return other_end ? unless_opposed(2.0 * chord - other_end.value, chord) : chord;
}

template <class Curve>
HOLDFORM_INLINE void set_given_slopes(const Curve& curve, const Settings& settings) {
  if (settings.left_slope) curve.slope[0] = settings.left_slope.value;
  if (settings.right_slope) curve.slope[curve.last()] = settings.right_slope.value;
}

/// Sets both end slopes: as given, or else by Ends::end_slope().
template <class Ends, class Curve>
HOLDFORM_INLINE void set_end_slopes(const Curve& curve, const Settings& settings) {
  const Index last = curve.last();
  if (last == 1) {
    curve.slope[0] = lone_end_slope(curve.chord[0], settings.right_slope);
    curve.slope[1] = lone_end_slope(curve.chord[0], settings.left_slope);
  } else {
    curve.slope[0] = Ends::end_slope(segment_pair(curve, 0, 1));
    curve.slope[last] = Ends::end_slope(segment_pair(curve, last - 1, last - 2));
  }
  set_given_slopes(curve, settings);
}

/// Two points, with nothing to bend them.
template <class Curve>
HOLDFORM_INLINE bool is_lone_chord(const Curve& curve, const Settings& settings) {
  return curve.count == 2 && !settings.left_slope && !settings.right_slope;
}

/// Lanes where test(knot, segment) holds at an end whose slope was given.
template <class Curve, class Test, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> at_given_ends(const Curve& curve, const Settings& settings,
                                           Test test) {
  auto found = everywhere<Lane>(false);
  if (settings.left_slope && curve.begin == 0) found = test(Index{0}, Index{0});
  if (settings.right_slope && curve.end == curve.last())
    found = found || test(curve.last(), curve.last() - 1);
  return found;
}

}  // namespace holdform::math
