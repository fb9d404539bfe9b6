// The cubic Hermite family. Equation numbers in this folder are those of Iqbal (1998).
#pragma once

#include "kernels/math/cubic/monotone.hpp"
#include "kernels/math/curve.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// Sets both end slopes by (2.14) and (2.15), which as published may overshoot beside an extremum.
template <class Curves>
HOLDFORM_PASS void set_parabola_ends(const Curves curves, const Settings& settings) {
  if (settings.as_published) return set_end_slopes<ParabolaEnds>(curves, settings);
  set_end_slopes<MonotoneEnds>(curves, settings);
}

/// Lanes where a given slope is to blame for a segment that is not monotone.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_RARE_PASS MaskOf<Lane> given_slope_overshoots(const Curve curve,
                                                       const Settings& settings) {
  return at_given_slopes(curve, settings, [&](Index knot, Index segment) {
    const Lane chord = curve.chord[segment];
    return held(curve.slope[knot], 3, chord) != curve.slope[knot] &&
           !is_monotone(curve.slope[segment], curve.slope[segment + 1], chord);
  });
}

/// The rule gives all slopes together, with set_slopes(curves, settings, outcome). Or it gives them
/// one at a time with slope(neighbours), and perhaps end_slope(neighbours).
template <class Rule>
struct Cubic : Rule {
  static constexpr Family family = Family::cubic;
  static constexpr Extras takes = Rule::takes.with(Extra::dydx);
  /// set_parabola_ends() reads it, for a rule with no end slopes of its own.
  static constexpr bool takes_as_published =
      Rule::takes_as_published || (requires(Neighbours<double> at) { Rule::slope(at); } &&
                                   !requires(Neighbours<double> at) { Rule::end_slope(at); });

  /// For a rule with slope(neighbours), unless it is given or as published.
  template <class Lane>
  HOLDFORM_INLINE static Lane default_end_slope(const Neighbours<Lane>& at) {
    if constexpr (requires { Rule::end_slope(at); }) {
      return Rule::end_slope(at);
    } else {
      return MonotoneEnds::end_slope(at);
    }
  }

  template <class Curves, class Lane = typename Curves::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curves curves, const Settings& settings) {
    Outcome<Lane> outcome;
    if constexpr (Rule::locality == Locality::global) {
      if (is_lone_chord(curves, settings)) {
        override_end_slopes(curves, settings);
      } else {
        Rule::set_slopes(curves, settings, outcome);
      }
      curves.fill_degrees(3);
    } else if constexpr (requires { Rule::set_slopes(curves, settings, outcome); }) {
      Rule::set_slopes(curves, settings, outcome);
      curves.fill_degrees(3);
    } else {
      curves.set_inner_slopes([&](Index i) { return Rule::slope(around(curves, i)); }, 3);
      if constexpr (requires { Rule::end_slope(around(curves, 1)); }) {
        set_end_slopes<Rule>(curves, settings);
      } else {
        set_parabola_ends(curves, settings);
      }
    }
    outcome.highest_degree = 3;
    if (curves.has_lone_segment()) {
      outcome.highest_degree = curves.set_degrees(
          [&](Index i) { return select(is_lone_chord(curves, i, settings), Lane(1), Lane(3)); });
    }
    if (settings.has_given_slope()) {
      set_given_inner_slopes(curves, settings);
      curves.warn_where(outcome, Warning::end_slope,
                        [&](const auto& curve) { return given_slope_overshoots(curve, settings); });
    }
    return outcome;
  }
};

}  // namespace holdform::math
