#pragma once

#include <array>

#include "kernels/cpu/cleaner.hpp"
#include "kernels/cpu/kernels.hpp"

namespace holdform::cpu {

/// What the lanes of a group hold: curves of equal length, or windows of one curve.
struct Members {
  using Numbers = std::array<Index, widest_group>;

  int size = 0;
  Index knots = 0;                   ///< In each whole curve.
  const Cleaner* cleaner = nullptr;  ///< Where the knots are, unless in the caller's rows.
  bool descending = false;           ///< The caller's rows are read from their far end.
  bool consecutive = false;  ///< Every lane holds the whole curve after that of the lane before.
  Numbers curve{};
  Numbers first{};  ///< The knot at which a window begins.
  Numbers place{};  ///< In the cleaner.

  /// Lanes with nothing to do repeat the last one.
  void fill(int width) {
    for (int lane = size; lane < width; ++lane) {
      curve[lane] = curve[size - 1];
      first[lane] = first[size - 1];
      place[lane] = place[size - 1];
    }
  }

  /// Where a knot of a lane's window stands in the caller's rows.
  [[nodiscard]] Index point(int lane, Index knot) const {
    knot += first[lane];
    if (cleaner != nullptr) return cleaner->point()[place[lane] + knot];
    return descending ? knots - 1 - knot : knot;
  }
};

/// A guess from a curve's two ends, which measuring its chords then confirms or refutes.
inline bool seems_descending(const math::Job& job, Index curve, Index points) {
  const math::Row x = math::row_of(job.in.x, curve);
  return x[0] > x[points - 1];
}

}  // namespace holdform::cpu
