#pragma once

#include "kernels/math/energy/elastica.hpp"
#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 7: the cubic spline elastica.
struct Cse : energy::Global<> {
  static constexpr const char* name = "cse";
  static constexpr const char* summary = "C2 with the least true bending energy; keeps no shape";
  static constexpr Keeps keeps = Keeps::nothing;
  static constexpr Continuity continuity = Continuity::c2;
  static constexpr const char* cost = "a search, by far the slowest";
  static constexpr const char* source = "Wolberg and Alfy (2002)";

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static void set_slopes(const Curve curve, const Settings& settings,
                                          Outcome<Lane>& outcome) {
    const auto lanes = everywhere<Lane>(true);
    energy::Problem<Curve> problem(curve, settings);
    problem.region = energy::Region::polygon(energy::Region::most_sides, false);
    problem.measure();
    energy::set_directions(problem, false);
    energy::set_natural_slopes(curve, problem.given_slopes);
    energy::span_plane(problem);

    // A steep curve pays dearly for being level, so a monotone spline lies in a deep, narrow basin.
    const auto monotone = energy::constrained_minimiser(problem, energy::energy_model(problem),
                                                        energy::Origin::anywhere, lanes);
    const auto unfinished = energy::Elastica<Curve>(problem, false, lanes).minimise(monotone);
    outcome.warn(unfinished, Warning::not_converged);
  }
};

}  // namespace holdform::math
