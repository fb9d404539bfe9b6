#pragma once

#include "kernels/math/energy/family.hpp"
#include "kernels/math/energy/insertion.hpp"
#include "kernels/math/energy/smoothing.hpp"
#include "kernels/math/rounded_knots.hpp"

namespace holdform::math {

/// SDDE-QP over the larger polygon, in which more curves are C2.
struct Smoothest : energy::Optimised<energy::SquaredJumps> {
  static constexpr const char* name = "smoothest";
  static constexpr const char* summary =
      "monotone, and C2 if possible or else nearest to it; the best of its kind";
  static constexpr const char* source = "`sdde-qp` over a larger polygon";
  static constexpr int polygon = 10;
};

/// What Options::insert_knots makes of it. A curve that is C2 on its own knots gets no more.
struct SmoothestWithKnots : Smoothest {
  static constexpr Family family = Family::cubic;
  static constexpr Variant variant = Variant::inserts_knots;
  static constexpr Continuity continuity = Continuity::c2;
  static constexpr int growth = energy::thirds;
  static constexpr Extras takes = Extras{}.with(Extra::dydx);
  static constexpr int scratch_columns =
      energy::problem_columns + energy::insertion_columns + energy::refinement_columns;
  static_assert(energy::insertion_columns >= energy::SquaredJumps::columns / 2 + 1);

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    if (is_lone_chord(curve, settings)) return spread_lone_chord(curve, growth);
    Outcome<Lane> outcome{.highest_degree = 3.0};
    energy::Problem<Curve> problem(curve, settings);
    const auto own = energy::plan_shape(problem, settings);
    const auto has_jumps = !energy::find_c2_spline(problem, own.feasible);

    energy::Refinement<Curve> fine(problem,
                                   problem.memory() + energy::insertion_columns * curve.capacity);
    convex::Verdict<Lane> verdict{.blamed = own.has_freed_end};
    auto cramped = everywhere<Lane>(false);
    if (any(has_jumps)) {
      fine.measure();
      if (settings.require_convexity) {
        verdict = energy::plan_convex_splits(fine, settings);
      } else {
        energy::plan_monotone_splits(fine, problem, settings);
      }
      cramped = energy::choose_splits(fine, has_jumps && !verdict.infeasible);
    }
    // Where doubles cannot hold the new knots or their slopes, a curve stays on its own knots.
    const auto stays = cramped || (has_jumps && problem.unit > steepest<Lane> / 16);
    const auto refines = has_jumps && !verdict.infeasible && !stays;
    auto unfinished = stays;
    if (any(refines))
      unfinished = energy::minimise_with_knots(fine, problem.memory(), refines) || stays;
    energy::minimise_over_slopes<energy::SquaredJumps>(problem, stays && own.feasible);
    energy::enforce_shape(problem);
    // If those allow no convex cubic, corners keep the shape.
    const auto has_corners = cramped && !own.feasible;
    for (Index i = 0; any(has_corners) && i < curve.count; ++i)
      curve.slope[i] = select(has_corners, Lane(fine.safe_slope()[i]), Lane(curve.slope[i]));
    energy::insert_knots(problem, fine, refines);

    outcome.fail((has_jumps && verdict.infeasible) || (stays && !own.feasible && !cramped),
                 Failure::infeasible_convexity);
    outcome.warn((refines && verdict.blamed) || (!refines && own.has_freed_end),
                 Warning::end_slope);
    outcome.warn(unfinished, Warning::not_converged);
    for (Index slot = 0; slot < curve.last() * growth; ++slot) curve.degree[slot] = 3.0;
    for (Index i = 0; any(has_corners) && i < curve.last(); ++i)
      curve.degree[i * growth] = select(has_corners && !fine.is_safe_cubic(i), 1.0, 3.0);
    outcome.warn(cramped || rounding_breaks_c2(curve, growth), Warning::rounded_knot);
    return outcome;
  }
};

/// What Options::smoothing makes of it. Data that a monotone C2 spline fits already stay as they
/// are.
struct SmoothestNearData : Smoothest {
  static constexpr Family family = Family::cubic;
  static constexpr Variant variant = Variant::smooths;
  static constexpr Continuity continuity = Continuity::c2;
  static constexpr bool takes_as_published = false;
  static constexpr bool takes_require_convexity = false;
  static constexpr int scratch_columns = energy::problem_columns + energy::smoothing_columns;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    const bool is_chord = is_lone_chord(curve, settings);
    Outcome<Lane> outcome{.highest_degree = is_chord ? 1.0 : 3.0};
    energy::Problem<Curve> problem(curve, settings);
    const Lane direction = energy::smoothing_direction(curve, settings);
    auto in_order = everywhere<Lane>(true);
    for (Index i = 0; i < curve.last(); ++i) {
      problem.direction()[i] = direction;
      in_order = in_order && direction * curve.chord[i] >= 0.0;
    }
    problem.measure();
    const auto noisy = !energy::find_c2_spline(problem, in_order);
    if (any(noisy)) {
      outcome.warn(energy::smooth(problem, settings.smoothing_loss, noisy), Warning::not_converged);
      problem.measure();
      energy::relax_ends(problem, energy::Origin::inside, noisy);
    }
    energy::enforce_monotonicity(problem);
    if (is_chord) curve.slope[0] = curve.slope[1] = curve.chord[0];
    for (Index i = 0; i < curve.last(); ++i) curve.degree[i] = outcome.highest_degree;
    return outcome;
  }
};

}  // namespace holdform::math
