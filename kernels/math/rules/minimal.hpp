#pragma once

#include "kernels/math/rules/minimal/chains.hpp"
#include "kernels/math/rules/minimal/polygons.hpp"

namespace holdform::math {

/// The lowest maximum degree that any slopes between the chords' allow, in each run between fixed
/// knots.
///
/// At a trial degree, each segment confines its two slopes to a convex set. A sweep to the right
/// carries the interval of slopes that can be reached at each knot, and the degree is feasible if
/// none is empty. A sweep back then takes the slope nearest to Brodlie's that is still open.
struct Minimal : RuleDefaults {
  static constexpr const char* name = "minimal";
  static constexpr const char* summary = "the lowest possible maximum degree, then near brodlie";
  static constexpr const char* cost = "a few sweeps";
  static constexpr const char* source = "holdform";
  static constexpr Locality locality = Locality::global;
  static constexpr int scratch_columns = 4;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static void set_free_slopes(const Curve curve, const Settings& settings) {
    // Chains need each slope to lie between its chords', and not to oppose them.
    const auto opposed = at_given_slopes(curve, settings, [&](Index knot, Index segment) {
      const Lane slope = curve.slope[knot];
      return opposite_signs(slope, curve.chord[segment]) ||
             clamp(slope, curve.chord_or(knot - 1, slope), curve.chord_or(knot, slope)) != slope;
    });
    const bool usual = settings.convexity && settings.monotonicity == Monotonicity::strict;
    const auto chained = everywhere<Lane>(usual) && !opposed;
    if (any(chained)) minimal::solve_by_chains(curve, chained, settings);
    if (any(!chained)) minimal::solve_by_polygons(curve, !chained, settings);
  }

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> set_degrees(const Curve curve, bool all_curved,
                                                 const Settings& settings) {
    if (settings.monotonicity == Monotonicity::weak) minimal::level_extrema(curve);
    const auto outcome = choose_degrees<minimal::RoundingMargin<Lane>>(curve, all_curved, settings);
    if (settings.monotonicity == Monotonicity::strict && !settings.has_given_slope())
      minimal::hold_slopes(curve);
    return outcome;
  }
};

}  // namespace holdform::math
