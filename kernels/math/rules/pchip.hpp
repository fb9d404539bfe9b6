#pragma once

#include "kernels/math/cubic/monotone.hpp"
#include "kernels/math/rules/brodlie.hpp"

namespace holdform::math {

/// Brodlie's slopes inside. At the ends, the parabola's, held to what keeps a cubic monotone.
struct Pchip : Brodlie, MonotoneEnds {
  static constexpr const char* name = "pchip";
  static constexpr const char* summary = "the monotone cubic of SciPy and MATLAB";
};

}  // namespace holdform::math
