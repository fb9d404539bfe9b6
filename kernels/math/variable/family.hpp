// The variable-degree family of Gabrielides and Sapidis (2018), section 10.
#pragma once

#include "kernels/math/variable/criteria.hpp"
#include "kernels/math/variable/degrees.hpp"

namespace holdform::math {

/// The rule gives the free knots their slopes. A local one has slope(neighbours), a coupled one is
/// a system for Curve::solve(), and a global one has set_free_slopes() and set_degrees().
template <class Rule>
struct Variable : Rule {
  static constexpr Family family = Family::variable;
  static constexpr Keeps keeps = Keeps::convexity;
  static constexpr Extras takes = Rule::takes.with(Extra::dydx);

  template <class Curves, class Lane = typename Curves::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curves curves, const Settings& settings) {
    const bool all_curved = apply_criteria(curves, settings);
    if constexpr (Rule::locality == Locality::global) {
      if (all_curved) curves.set_segments(kinds_of(curves), [](Index) { return kind::curved; });
      Rule::set_free_slopes(curves, settings);
      return Rule::set_degrees(curves, all_curved, settings);
    } else {
      const auto finish = [zeta = settings.zeta]<class Own>(Own wanted, Own slope, Own before,
                                                            Own after) {
        return select(is_free(slope), admissible(wanted, before, after, Own(zeta)), slope);
      };
      if constexpr (Rule::locality == Locality::coupled) {
        curves.template solve<Rule>(finish);
      } else {
        curves.set_inner_slopes([&](Index i) {
          const Neighbours<Lane> at = around(curves, i);
          return finish(Rule::slope(at), Lane(curves.slope[i]), at.s0, at.s1);
        });
      }
      return choose_degrees(curves, all_curved, settings);
    }
  }

  /// What a coupled rule's couple() needs of a window.
  template <class Curves>
  HOLDFORM_PASS static void fix_slopes(const Curves curves, const Settings& settings) {
    apply_criteria(curves, settings);
  }
};

}  // namespace holdform::math
