// The cubic Hermite family. Equation numbers in this folder are those of Iqbal (1998).
#pragma once

#include "kernels/math/cubic/monotone.hpp"
#include "kernels/math/curve.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// Sets both end slopes by (2.14) and (2.15), which as published may overshoot beside an extremum.
template <class Curve>
HOLDFORM_PASS void set_parabola_ends(const Curve curve, const Settings& settings) {
  if (settings.as_published) return set_end_slopes<ParabolaEnds>(curve, settings);
  set_end_slopes<MonotoneEnds>(curve, settings);
}

/// Lanes where a given end slope is to blame for an end segment that is not monotone.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> given_end_overshoots(const Curve curve, const Settings& settings) {
  return at_given_ends(curve, settings, [&](Index knot, Index segment) {
    const Lane chord = curve.chord[segment];
    return held(curve.slope[knot], 3.0, chord) != curve.slope[knot] &&
           !is_monotone(curve.slope[segment], curve.slope[segment + 1], chord);
  });
}

/// The rule gives all slopes together, with set_slopes(curve, settings, outcome). Or it gives them
/// one at a time with slope(neighbours), and perhaps end_slope(neighbours).
template <class Rule>
struct Cubic : Rule {
  static constexpr Family family = Family::cubic;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    Outcome<Lane> outcome;
    if (is_lone_chord(curve, settings)) {
      curve.slope[0] = curve.slope[1] = curve.chord[0];
      curve.degree[0] = outcome.highest_degree = 1.0;
      return outcome;
    }
    if constexpr (requires { Rule::set_slopes(curve, settings, outcome); }) {
      Rule::set_slopes(curve, settings, outcome);
      for (Index i = 1; i < curve.last(); ++i) curve.degree[i] = 3.0;
    } else {
      if constexpr (requires { Rule::end_slope(around(curve, 1)); }) {
        set_end_slopes<Rule>(curve, settings);
      } else {
        set_parabola_ends(curve, settings);
      }
      for (Index i = 1; i < curve.last(); ++i) {
        curve.slope[i] = Rule::slope(around(curve, i));
        curve.degree[i] = 3.0;
        fetch_ahead<Ahead::x, Ahead::y>(curve, i);
      }
    }
    curve.degree[0] = outcome.highest_degree = 3.0;
    if (settings.left_slope || settings.right_slope)
      outcome.warn(given_end_overshoots(curve, settings), Warning::end_slope);
    return outcome;
  }
};

}  // namespace holdform::math
