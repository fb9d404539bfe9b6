#pragma once

#include "kernels/math/energy/thomas.hpp"

namespace holdform::math {

/// The C2 spline with free ends, which has the least linearised energy of all.
struct Natural : RuleDefaults {
  static constexpr const char* name = "natural";
  static constexpr const char* summary = "the classic C2 spline with free ends; keeps no shape";
  static constexpr Keeps keeps = Keeps::nothing;
  static constexpr Continuity continuity = Continuity::c2;
  static constexpr const char* cost = "two sweeps";
  static constexpr const char* source = "the classic spline";
  static constexpr Locality locality = Locality::global;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static void set_slopes(const Curve curve, const Settings& settings,
                                       Outcome<Lane>& /*outcome*/) {
    energy::set_natural_slopes(curve, GivenSlopes::of(settings));
  }
};

}  // namespace holdform::math
