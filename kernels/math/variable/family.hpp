// The variable-degree family of Gabrielides and Sapidis (2018), section 10.
#pragma once

#include "kernels/math/variable/criteria.hpp"
#include "kernels/math/variable/degrees.hpp"

namespace holdform::math {

/// The rule gives the free knots their slopes: all together with set_free_slopes(curve, settings),
/// or, if it is local, one at a time with slope(neighbours).
template <class Rule>
struct Variable : Rule {
  static constexpr Family family = Family::variable;
  static constexpr bool takes_plain_curves = Rule::reach != Reach::global;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    prepare_roles(curve, settings);
    if constexpr (Rule::reach == Reach::local) {
      const double zeta = settings.zeta;
      for (Index i = 1; i < curve.last(); ++i) {
        const Neighbours<Lane> at = around(curve, i);
        const KnotRole<Lane> knot = role_of(curve, i);
        curve.slope[i] = unless_fixed<Curve>(
            knot.is_free, admissible(Rule::slope(at), at.s0, at.s1, zeta), knot.slope);
        fetch_ahead<Ahead::x>(curve, i);
      }
    } else if constexpr (Plain<Curve>) {
      // The sweep waits on its own results and the degrees on the divider, so they share a loop.
      constexpr Index lag = 3;
      DegreeWalk<Curve> walk(curve, settings);
      Rule::set_free_slopes(curve, settings, [&](Index settled) {
        if (settled + lag < curve.end) walk.step();
      });
      return walk.finish();
    } else {
      Rule::set_free_slopes(curve, settings);
    }
    return choose_degrees(curve, settings);
  }
};

}  // namespace holdform::math
