// A symmetric positive semidefinite band matrix, and its L D L' factors in place.
#pragma once

#include "kernels/math/energy/form.hpp"

namespace holdform::math::energy {

/// A window is `Width` unknowns in a row. If one unknown is shared, it takes the last place in
/// every window: the band is one narrower, and has a border that is stored in the room it left.
template <class Lane, class Column, int Width>
struct Band {
  Column entries;
  Index size;  ///< The shared unknown is the last. Vectors and entries have `Width` spare rows.
  bool has_shared;

  /// Below `tied_size`, unknown i equals unknown i + 2 where ties[i / 2] is 1. For a width of 4.
  Column ties = entries;
  Index tied_size = 0;

  /// Which unknown is at place j of the window that starts at `first`.
  [[nodiscard]] HOLDFORM_INLINE Index unknown(Index first, int j) const {
    return j == Width - 1 && has_shared ? size - 1 : first + j;
  }

  /// For j <= k.
  [[nodiscard]] HOLDFORM_INLINE Lane& entry(Index first, int j, int k) const {
    const bool on_border = k == Width - 1 && j < k && has_shared;
    return entries[unknown(first, j) * Width + (on_border ? k : k - j)];
  }

  /// Leaves 1 / D on the diagonal, or 0 for an unknown that nothing depends on, which then stays
  /// where it is. `diagonal` is for its own use.
  ///
  /// The diagonal is raised by more than rounding can take away. Without that, a matrix that is
  /// nearly singular gets factors whose solutions grow exponentially along the curve.
  HOLDFORM_INLINE void factor(Column diagonal) const {
    for (Index i = 0; i < size; ++i) diagonal[i] = entry(i, 0, 0);
    for (Index i = 0; i < size; ++i) {
      Lane row[Width];
      HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) row[j] = entry(i, 0, j);
      const Lane pivot = row[0] + 0x1p-49 * diagonal[i];
      Lane inverse = select(pivot > 0x1p-51 * diagonal[i], 1.0 / pivot, 0.0);
      if (i < tied_size) inverse = select(ties[i / 2] > 0.0, 0.0, inverse);
      HOLDFORM_UNROLL for (int j = 1; j < Width; ++j) {
        const Lane multiplier = row[j] * inverse;
        entry(i, 0, j) = multiplier;
        HOLDFORM_UNROLL for (int k = j; k < Width; ++k) {
          entry(i, j, k) = entry(i, j, k) - multiplier * row[k];
        }
      }
      entry(i, 0, 0) = inverse;
      if constexpr (Width == 4) {
        if (i < tied_size) merge_tied(i, row, diagonal);
      }
    }
  }

  /// Eliminates a tied unknown, by adding its row and its column to those of its equal.
  HOLDFORM_INLINE void merge_tied(Index i, const Lane (&row)[Width], Column diagonal) const {
    const Lane tie = ties[i / 2];
    entry(i, 0, 2) = entry(i, 0, 2) - tie;
    entry(i, 1, 2) = entry(i, 1, 2) + tie * row[1];
    entry(i, 2, 2) = entry(i, 2, 2) + tie * (row[0] + 2.0 * row[2]);
    entry(i, 2, 3) = entry(i, 2, 3) + tie * row[3];
    diagonal[i + 2] = diagonal[i + 2] + tie * diagonal[i];
  }

  HOLDFORM_ROUTINE void solve(Column vector) const {
    const Band band = *this;
    for (Index i = 0; i < band.size; ++i) {
      const Lane own = vector[i];
      HOLDFORM_UNROLL for (int j = 1; j < Width; ++j) {
        Lane& other = vector[band.unknown(i, j)];
        other = other - band.entry(i, 0, j) * own;
      }
    }
    for (Index i = band.size - 1; i >= 0; --i) {
      Lane own = vector[i] * band.entry(i, 0, 0);
      HOLDFORM_UNROLL for (int j = Width - 1; j > 0; --j) {
        own = own - band.entry(i, 0, j) * vector[band.unknown(i, j)];
      }
      vector[i] = own;
    }
  }
};

}  // namespace holdform::math::energy
