#pragma once

#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 5.6.
struct SddeLp : energy::Optimised<energy::AbsoluteJumps> {
  static constexpr const char* name = "sdde-lp";
  static constexpr const char* summary =
      "monotone, with the least sum of absolute jumps in curvature";
};

}  // namespace holdform::math
