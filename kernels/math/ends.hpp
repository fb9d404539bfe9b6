// Slopes at the two ends of a curve.
#pragma once

#include "kernels/math/given.hpp"

namespace holdform::math {

template <class Lane>
HOLDFORM_INLINE Lane unless_opposed(Lane slope, Lane chord) {
  return only_where(same_sign(slope, chord), slope);
}

/// The slope of the parabola through the three end points, or 0 where it opposes the end chord.
struct ParabolaEnds {
  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    return unless_opposed(at.s0 + at.share() * (at.s0 - at.s1), at.s0);
  }
};

/// Three times a chord slope, with a tie rounded toward 0. Rounded up, it would need degree 4.
template <class Lane>
HOLDFORM_INLINE Lane steepest_end_slope(Lane chord) {
  return fma(Lane(3), chord, (-epsilon_of<Lane> / 16) * chord);
}

/// The parabola's slope up to that limit. Beside an extremum it has no bound of its own.
struct BoundedEnds {
  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    const Lane slope = ParabolaEnds::end_slope(at);
    const Lane limit = steepest_end_slope(at.s0);
    return select(abs(slope) > abs(limit), limit, slope);
  }
};

/// A lone segment has no third point, so it is the parabola with the other end's slope, or the
/// chord.
template <class Lane>
HOLDFORM_INLINE Lane lone_end_slope(Lane chord, Lane other_end) {
  return select(is_given(other_end), unless_opposed(2 * chord - other_end, chord), chord);
}

/// Sets the end slopes that no rule chooses: the given ones, and those of a lone segment.
template <class Curves>
HOLDFORM_INLINE void override_end_slopes(const Curves& curves, const Settings& settings) {
  if (!curves.has_lone_segment() && !settings.has_given_slope()) return;
  curves.for_each_curve([&](const auto& curve) {
    if (curve.count == 2) {
      curve.slope[0] = lone_end_slope(curve.chord[0], given_slope(curve, 1, settings));
      curve.slope[1] = lone_end_slope(curve.chord[0], given_slope(curve, 0, settings));
    }
    set_given_end_slopes(curve, settings);
  });
}

/// Sets both end slopes: as given, or else by Ends::end_slope().
template <class Ends, class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE void set_end_slopes(const Curves& curves, const Settings& settings) {
  curves.set_end_slopes([](const Neighbours<Lane>& at) { return Ends::end_slope(at); });
  override_end_slopes(curves, settings);
}

/// Two points, with nothing to bend them. Lanes that differ in this must not share a Curve.
template <class Curve>
HOLDFORM_INLINE bool is_lone_chord(const Curve& curve, const Settings& settings) {
  return curve.count == 2 && !any(has_given_slope(curve, 0, settings));
}

/// The same, as a stencil over segments.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE MaskOf<Lane> is_lone_chord(const Curves& curves, Index i,
                                           const Settings& settings) {
  return curves.is_first(i) && curves.is_last(i + 1) && !has_given_slope(curves, i, settings);
}

}  // namespace holdform::math
