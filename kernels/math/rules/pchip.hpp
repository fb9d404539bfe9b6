#pragma once

#include "kernels/math/rules/brodlie.hpp"

namespace holdform::math {

/// Brodlie's slopes inside. At the ends, the parabola's, held to what keeps a cubic monotone.
struct Pchip : Brodlie {
  static constexpr const char* name = "pchip";
  static constexpr const char* summary = "the monotone cubic of SciPy and MATLAB";

  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    return between(ParabolaEnds::end_slope(at), Lane(0.0), 3.0 * at.s0);
  }
};

}  // namespace holdform::math
