// The inputs with a number for each point, beyond x and y. Readers treat all of them alike.
#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "kernels/math/extras.hpp"

namespace holdform::io {

inline constexpr std::size_t extra_kinds = math::extra_kinds;

/// Indexed by math::Extra.
template <class T>
using ForEachExtra = std::array<T, extra_kinds>;

/// "tension" or "dydx".
inline std::string extra_name(std::size_t kind) { return math::extra_inputs[kind].name; }
inline std::string extra_flag(std::size_t kind) { return "--" + extra_name(kind); }

/// Where the numbers of one are, if anywhere.
struct ExtraSource {
  std::string column{};  ///< Or a variable, or an HDF5 dataset.
  std::string file{};

  [[nodiscard]] bool is_given() const { return !column.empty() || !file.empty(); }
};

}  // namespace holdform::io
