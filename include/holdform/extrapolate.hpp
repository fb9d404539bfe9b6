#pragma once

#include <cstdint>

#include "holdform/detail/config.hpp"

namespace holdform {

/// What a curve is outside the range of its knots.
enum class HOLDFORM_API Extrapolate : std::uint8_t {
  nan,
  clamp,   ///< Constant at the end value.
  linear,  ///< The tangent at the end.
  error,   ///< The curve fails with Failure::out_of_range, and all its results are NaN.
};

}  // namespace holdform
