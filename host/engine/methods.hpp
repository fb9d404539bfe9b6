// The table of methods, as run-time data.
#pragma once

#include <span>
#include <string_view>

#include "kernels/math/traits.hpp"

namespace holdform::engine {

/// What it takes to check a method's options, and to hand it to a back end.
struct MethodRow {
  math::Traits traits;
  std::string_view name;
  math::Extras takes;
  int polygon;
  math::Variant variant;
};

/// Indexed by Settings::method.
std::span<const MethodRow> method_rows();

}  // namespace holdform::engine
