// What the vector code is given to evaluate a few fitted curves.
#pragma once

#include "holdform/points.hpp"
#include "kernels/cpu/tile.hpp"
#include "kernels/math/spline.hpp"

namespace holdform::cpu {

/// Says where any x falls among ascending targets that all curves share. Their range is cut into
/// equal cells, so small that most hold one target or none.
struct TargetTable {
  struct Cell {
    double target;  ///< The first that is not in an earlier cell.
    Index before;   ///< How many are.
  };

  const Cell* cells = nullptr;
  const double* targets = nullptr;  ///< Followed by `most_in_cell` infinities.
  Index most_in_cell = 0;
  double low = 0;
  double scale = 0;
  double last_cell = 0;

  /// A number whose lowest bits are the cell's. It never falls as x rises.
  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane cell_of(Lane x) const {
    using math::greater;
    using math::lesser;
    return lesser(greater((x - low) * scale, Lane(0)), Lane(last_cell)) + 0x1p52;
  }
};

inline constexpr int most_piece_columns = 7;

struct Sampling {
  Quantity quantity = Quantity::value;
  Extrapolate extrapolate = Extrapolate::nan;
  math::Spline<double*> splines{};  ///< All curves, end to end.
  Partition knots;

  Partition results;  ///< Also divides the targets and the lower limits.
  const double* targets = nullptr;
  const double* lower_limits = nullptr;  ///< May be null.
  bool targets_ascend = false;           ///< In each curve.
  const TargetTable* table = nullptr;    ///< May be null.
  double* out = nullptr;
  Prefetch ahead;  ///< A step for each turn of results.

  /// Set for the curves that Extrapolate::error fails.
  bool* is_out_of_range = nullptr;

  // What depends on x and the targets alone. It is kept from the last call if `is_located`.
  bool is_located = false;
  Index* first_target = nullptr;  ///< For each knot, the first result that is not before it.
  Index* segment = nullptr;       ///< For each result.
  Index* lower_segment = nullptr;

  double* pieces = nullptr;  ///< Columns of prepared segments.
  Index piece_pitch = 0;
  Index* knot_list = nullptr;  ///< Room for a number for each knot.
};

}  // namespace holdform::cpu
