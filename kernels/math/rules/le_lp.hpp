#pragma once

#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 5.3.
struct LeLp : energy::Optimised<energy::LiftedCurvature> {
  static constexpr const char* name = "le-lp";
  static constexpr const char* summary =
      "monotone, C2 if possible, by a linear stand-in for that energy";
};

}  // namespace holdform::math
