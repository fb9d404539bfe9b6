// What the rules that choose all slopes together have in common.
#pragma once

#include "kernels/math/energy/objectives.hpp"

namespace holdform::math::energy {

/// The base of a rule that works on a Problem, and on a program of so many columns.
template <int Columns = 0>
struct Global : RuleDefaults {
  static constexpr Locality locality = Locality::global;
  static constexpr bool minimises_energy = true;
  static constexpr int scratch_columns = problem_columns + Columns;
};

/// Whatever a solver has left in the slopes, they keep the shape after this.
template <class Curve>
HOLDFORM_INLINE void enforce_shape(const Problem<Curve>& problem) {
  if (problem.region.has_convexity()) settle(problem, problem.region, 0);
  enforce_monotonicity(problem);
}

/// Minimises over all slopes in the wanted lanes, and returns those that did not converge.
template <class Objective, class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> minimise_over_slopes(const Problem<Curve>& problem,
                                                  MaskOf<Lane> wanted) {
  if (!any(wanted)) return wanted;
  start_inside(problem, wanted);
  return Objective::minimise(problem, wanted);
}

/// A rule that takes a C2 spline if one keeps the shape, and else minimises the objective.
template <class Objective>
struct Optimised : Global<Objective::columns> {
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr Continuity continuity = Continuity::c2_if_possible;
  static constexpr const char* cost = "tens of banded solves";
  static constexpr const char* source = "Wolberg and Alfy (2002)";
  static constexpr bool takes_as_published = true;
  static constexpr bool takes_require_convexity = true;
  static constexpr int polygon = 6;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static void set_slopes(const Curve curve, const Settings& settings,
                                          Outcome<Lane>& outcome) {
    Problem<Curve> problem(curve, settings);
    const auto feasible = plan_shape(problem, settings).feasible;
    outcome.fail(!feasible, Failure::infeasible_convexity);
    const auto is_c2 = find_c2_spline(problem, feasible);
    auto unfinished = minimise_over_slopes<Objective>(problem, feasible && !is_c2);
    unfinished = Objective::finish(problem, is_c2, feasible && !is_c2) || unfinished;
    enforce_shape(problem);
    outcome.warn(unfinished, Warning::not_converged);
  }
};

}  // namespace holdform::math::energy
