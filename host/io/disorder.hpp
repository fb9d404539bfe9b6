// Tells an x that doubles back, which sorting would distort, from rows that are merely shuffled.
#pragma once

#include <cstdint>
#include <span>

#include "holdform/view.hpp"

namespace holdform::io {

/// What becomes of the order of a curve's points.
enum class RowOrder : std::uint8_t { sorted, stored };

/// Counts of the curves whose x neither ascends nor descends.
struct Disorder {
  Index doubling_back = 0;
  Index shuffled = 0;
  Index example = 0;  ///< The first that doubles back.

  /// For `curves` that have this x, from `first` on. No x is NaN.
  void add(std::span<const double> x, Index first, Index curves);
};

}  // namespace holdform::io
