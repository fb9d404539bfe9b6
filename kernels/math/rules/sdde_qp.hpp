#pragma once

#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 5.5.
struct SddeQp : energy::Optimised<energy::SquaredJumps> {
  static constexpr const char* name = "sdde-qp";
  static constexpr const char* summary =
      "monotone, with the least sum of squared jumps in curvature";
};

}  // namespace holdform::math
