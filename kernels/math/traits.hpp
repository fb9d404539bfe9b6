#pragma once

#include <span>

#include "kernels/math/curve.hpp"

namespace holdform::math {

/// What a back end must know about a method at run time.
struct Traits {
  Reach reach;
  int scratch_columns;
  int growth;
};

/// Indexed by Settings::method.
std::span<const Traits> method_traits();

}  // namespace holdform::math
