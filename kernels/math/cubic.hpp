// The cubic Hermite family.
#pragma once

#include "kernels/math/curve.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// The rule gives slope(neighbours) and end_slope(neighbours).
template <class Rule>
struct Cubic : Rule {
  static constexpr Family family = Family::cubic;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    Outcome<Lane> outcome;
    outcome.highest_degree = is_lone_chord(curve, settings) ? 1.0 : 3.0;
    set_end_slopes<Rule>(curve, settings);
    curve.degree[0] = outcome.highest_degree;
    for (Index i = 1; i < curve.last(); ++i) {
      curve.slope[i] = Rule::slope(around(curve, i));
      curve.degree[i] = 3.0;
    }
    outcome.warn(at_given_ends(curve, settings,
                               [&](Index knot, Index segment) {
                                 const Lane slope = curve.slope[knot];
                                 return between(slope, Lane(0.0), 3.0 * curve.chord[segment]) !=
                                        slope;
                               }),
                 Warning::end_slope);
    return outcome;
  }
};

}  // namespace holdform::math
