#pragma once

#include "kernels/math/cubic/convex.hpp"
#include "kernels/math/rules/steffen.hpp"

namespace holdform::math {

/// Pruess (1993); Iqbal (1998), section 2.7. Three cubics on each segment match any slopes and
/// second derivatives at its ends, so the spline is C2.
///
/// The slopes are Steffen's, and so at most twice the chords'. With those, the second derivatives
/// of (2.39) keep a segment monotone for any tau up to 1/4; a little less leaves room for rounding.
struct Pruess : RuleDefaults {
  static constexpr const char* name = "pruess";
  static constexpr const char* summary = "monotone and C2, with two more knots in each segment";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr Continuity continuity = Continuity::c2;
  static constexpr double order = 3;
  static constexpr const char* source = "Pruess (1993)";
  static constexpr int growth = 3;
  static constexpr double tau = 0.2;

  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    return held(ParabolaEnds::end_slope(at), 2.0, at.s0);
  }

  template <class Curve>
  HOLDFORM_PASS static void set_slopes(const Curve curve, const Settings& settings) {
    set_end_slopes<Pruess>(curve, settings);
    for (Index i = 1; i < curve.last(); ++i) curve.slope[i] = Steffen::slope(around(curve, i));
  }

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_INLINE static NewKnots<Lane> new_knots(const Curve& curve, Index i,
                                                  const Settings& /*settings*/) {
    const Segment<Lane> whole = segment_of(curve, i);
    const Lane turns[2] = {turn(curve, i, i), turn(curve, i, i + 1)};
    const auto splits = turns[0] != own_turn(curve, i, i) || turns[1] != own_turn(curve, i, i + 1);
    const Lane x[2] = {select(splits, whole.left.x + tau * whole.width(), not_a_number),
                       select(splits, whole.right.x - tau * whole.width(), not_a_number)};
    return knots_for_turns(whole, Lane(curve.chord[i]), x, turns);
  }

 private:
  /// (2.39): the lesser of the two cubics' turns, if both bend as the data do.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Lane turn(const Curve& curve, Index segment, Index knot) {
    const Lane own = own_turn(curve, segment, knot);
    if (knot == 0 || knot == curve.last()) return own;
    const Index other = knot == segment ? segment - 1 : segment + 1;
    const Lane stretch = turn_ratio(curve, segment, other);
    return unless_opposed(gentler(own, stretch * own_turn(curve, other, knot)),
                          curve.chord[knot] - curve.chord[knot - 1]);
  }
};

/// With Options::require_convexity, it has other slopes and knots.
struct PruessSpline : SplitCubic<Pruess> {
  static constexpr bool takes_require_convexity = true;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    if (settings.require_convexity && !is_lone_chord(curve, settings))
      return convex::fit(curve, settings);
    return SplitCubic::fit(curve, settings);
  }
};

}  // namespace holdform::math
