// The inputs with a number for each point, beyond x and y. The engine and the back ends treat all
// of them alike, so a new one is a value and a row here, and a rule that takes it.
#pragma once

#include <cstdint>

#include "holdform/options.hpp"

namespace holdform::math {

enum class Extra : std::uint8_t { tension, dydx };

using ViewOption = View Options::*;

struct ExtraInput {
  const char* name;
  ViewOption view;
};

/// Indexed by Extra.
inline constexpr ExtraInput extra_inputs[] = {{"tension", &Options::tension},
                                              {"dydx", &Options::dydx}};
inline constexpr int extra_kinds = sizeof extra_inputs / sizeof(ExtraInput);

/// A set of them. In a workspace each member has a column, in the order of the list.
struct Extras {
  unsigned bits = 0;

  [[nodiscard]] HOLDFORM_INLINE constexpr Extras with(Extra extra) const {
    return {bits | 1U << static_cast<int>(extra)};
  }
  [[nodiscard]] HOLDFORM_INLINE constexpr bool has(Extra extra) const {
    return with(extra).bits == bits;
  }
  [[nodiscard]] HOLDFORM_INLINE constexpr int column_of(Extra extra) const {
    int column = 0;
    for (int kind = 0; kind < static_cast<int>(extra); ++kind) column += bits >> kind & 1U;
    return column;
  }
  [[nodiscard]] HOLDFORM_INLINE constexpr int size() const {
    return column_of(static_cast<Extra>(extra_kinds));
  }
};

}  // namespace holdform::math
