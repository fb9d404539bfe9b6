#pragma once

#include "kernels/math/energy/family.hpp"

namespace holdform::math {

/// Wolberg and Alfy (2002), section 5.2.
struct LeQp : energy::Optimised<energy::LinearisedEnergy> {
  static constexpr const char* name = "le-qp";
  static constexpr const char* summary =
      "monotone, C2 if possible, with the least linearised energy";
};

}  // namespace holdform::math
