#pragma once

#include "kernels/math/energy/elastica.hpp"
#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 7: the monotone cubic spline elastica, which may not exist.
struct Mcse : energy::Global<> {
  static constexpr const char* name = "mcse";
  static constexpr const char* summary =
      "monotone and C2 with the least true bending energy; fails if there is none";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr Continuity continuity = Continuity::c2_or_failure;
  static constexpr const char* cost = "a search, by far the slowest";
  static constexpr const char* source = "Wolberg and Alfy (2002)";
  static constexpr bool takes_as_published = true;
  static constexpr bool takes_require_convexity = true;
  static constexpr int polygon = 6;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static void set_slopes(const Curve curve, const Settings& settings,
                                          Outcome<Lane>& outcome) {
    energy::Problem<Curve> problem(curve, settings);
    const auto feasible = energy::plan_shape(problem, settings).feasible;
    outcome.fail(!feasible, Failure::infeasible_convexity);
    const auto is_c2 = energy::find_c2_spline(problem, feasible);
    outcome.fail(feasible && !is_c2, Failure::infeasible_c2);
    if (!any(is_c2)) return;

    const energy::Solution<Lane> no_hint{{{0.0, 0.0}}, everywhere<Lane>(false)};
    outcome.warn(energy::Elastica<Curve>(problem, true, is_c2).minimise(no_hint),
                 Warning::not_converged);
    energy::enforce_shape(problem);
  }
};

}  // namespace holdform::math
