// Past one of these, input is refused before memory is taken for it. docs/files.md lists them.
#pragma once

#include <cstddef>

#include "holdform/view.hpp"

namespace holdform::io::limits {

inline constexpr std::size_t line_bytes = std::size_t{32} << 20;
inline constexpr std::size_t columns = 1'000'000;
inline constexpr std::size_t npy_header_bytes = std::size_t{1} << 16;
inline constexpr Index points_asked = 100'000'000;
inline constexpr Index points_per_curve = 100'000'000;
inline constexpr Index array_elements = 10'000'000'000'000;
inline constexpr Index panels = 1000;
inline constexpr Index grid_values = 300'000'000;  ///< After refining.
inline constexpr Index threads = 4096;

}  // namespace holdform::io::limits
