#pragma once

#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 5.7.
struct SddeMm : energy::Optimised<energy::LargestJump> {
  static constexpr const char* name = "sdde-mm";
  static constexpr const char* summary = "monotone, with the smallest largest jump in curvature";
};

}  // namespace holdform::math
