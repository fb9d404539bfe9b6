#pragma once

#include <span>
#include <string_view>

#include "kernels/math/curve.hpp"

namespace holdform::math {

/// What a back end must know about a method at run time.
struct Traits {
  Reach reach;
  int scratch_columns;
  int growth;
  int polygon = 0;
  Variant variant = Variant::plain;
  std::string_view name{};
};

/// Indexed by Settings::method.
std::span<const Traits> method_traits();

}  // namespace holdform::math
