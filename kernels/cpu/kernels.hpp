// The vector code, as a table of functions. Each instruction set compiles lanes/ into its own
// table, and everything else in this folder is compiled once, for any CPU.
#pragma once

#include <cstdint>

#include "holdform/options.hpp"
#include "holdform/splines.hpp"
#include "kernels/cpu/sampling.hpp"
#include "kernels/cpu/tile.hpp"
#include "kernels/math/input.hpp"
#include "kernels/math/traits.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::cpu {

/// Drops from each row the points where a deciding column is NaN.
struct Compaction {
  static constexpr int most_columns = 4 + math::extra_kinds;

  Partition rows;
  int columns = 0;
  int deciding = 1;  ///< The first column, or the first two.
  const double* from[most_columns]{};
  double* to[most_columns]{};

  /// Gets the points left in each row. A row with fewer than two takes no room in `to`.
  Index* counts = nullptr;
  std::uint8_t* kept = nullptr;  ///< Gets a bit for each point; see kept_start().
};

/// The byte at which a row's bits begin.
HOLDFORM_INLINE Index kept_start(const Partition& rows, Index i) { return rows.start[i] / 8 + i; }

/// Some located targets of one curve that was fitted on other scales; see detail::ScaledSite.
struct ScaledSites {
  math::Spline<double*> logs{};  ///< With logarithms on each axis that has them.
  const double* y = nullptr;     ///< In the caller's units.

  Index count = 0;
  const Index* segments = nullptr;  ///< These are valid for two registers past their end.
  const double* targets = nullptr;
  const double* log_targets = nullptr;  ///< The targets again, unless x has a log scale.
  double* out = nullptr;

  int order = 0;
  Scales scales{};
  Ends ends{};
  bool is_signed = false;
};

struct SingleKernels;

struct Kernels {
  int width;  ///< Lanes in a register.
  const SingleKernels* single;

  // Between the caller's rows, however they are stored, and a column.
  void (*load_rows)(const View& view, const CurveSet& curves, const Partition& rows, double* to);
  /// Blanks whatever room the caller's rows have beyond the column's.
  void (*store_rows)(const double* from, const Partition& rows, const CurveSet& curves,
                     const MutableView& view);

  void (*transform)(const double* from, Index count, math::Axis axis,
                    const math::Settings& settings, double* to);
  void (*compact)(const Compaction& compaction);
  /// Undoes the compaction of a row that had so many points.
  void (*expand)(const double* from, const std::uint8_t* kept, Index points, double blank,
                 double* to);
  void (*reverse)(double* row, Index count);

  /// Sets the widths, the chords and the noise. True if every curve is certainly clean.
  bool (*measure)(Tile& tile);
  /// Returns the same, without a division.
  bool (*screen)(Tile& tile);

  /// For a tile of one curve, each window's part of the equations at the borders.
  void (*couple)(Tile& tile, const math::Settings& settings, math::Coupling<double>* couplings);
  void (*fit)(Tile& tile, const math::Settings& settings);

  /// Fills in the running totals that a quantity needs.
  void (*accumulate)(Quantity quantity, const math::Spline<double*>& splines,
                     const Partition& knots);
  void (*space_evenly)(Evenly evenly, Index first, Index count, double low, double high,
                       double* to);
  bool (*ascends)(const double* targets, const Partition& rows);
  /// Fills Sampling::segment ahead of sample(), for targets in x.
  void (*locate)(const Sampling& sampling);
  void (*sample)(const Sampling& sampling);

  void (*logarithms)(const double* from, Index count, double* to);
  /// Returns whether Extrapolate::error fails their curve.
  bool (*sample_scaled)(const ScaledSites& sites);
};

/// Null if this CPU or this build lacks the instruction set.
const Kernels* kernels_for(InstructionSet instruction_set);

}  // namespace holdform::cpu
