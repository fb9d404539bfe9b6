// A tile: a few curves laid end to end in columns of doubles, small enough to stay in the cache.
#pragma once

#include <cstdint>

#include "kernels/math/curve.hpp"

namespace holdform::cpu {

/// Vector loops take this many numbers a turn, whatever the instruction set.
inline constexpr int turn = 8;

/// Vector code may touch this many numbers beyond the end of a column, and two before its start.
inline constexpr Index overrun = 6 * Index{turn};

/// Which of a job's curves: those from `first` on, unless there is a list.
struct CurveSet {
  Index first = 0;
  Index count = 0;
  const Index* list = nullptr;

  HOLDFORM_INLINE Index operator[](Index i) const { return list != nullptr ? list[i] : first + i; }
};

/// Where rows lie in a column: row i is from start[i] up to start[i + 1].
struct Partition {
  Index count = 0;
  const Index* start = nullptr;

  [[nodiscard]] HOLDFORM_INLINE Index size() const { return start[count]; }
  [[nodiscard]] HOLDFORM_INLINE Index length(Index i) const { return start[i + 1] - start[i]; }
};

/// Memory that the next tile needs, for a loop to ask for a little at each turn. Otherwise memory
/// would be idle while a tile is worked on. The address is an integer since it may pass the end of
/// an array.
struct Prefetch {
  std::uintptr_t address = reinterpret_cast<std::uintptr_t>(&turn);  ///< Any that is mapped.
  Index step = 0;

  HOLDFORM_INLINE void next() {
    __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(*-int-to-ptr)
    address += step;
  }

  HOLDFORM_INLINE void skip(Index turns) { address += turns * step; }
};

/// Where a curve's slots begin, under a method that has so many for each segment.
HOLDFORM_INLINE Index slot_start(const Partition& knots, Index curve, int growth) {
  return (knots.start[curve] - curve) * growth + curve;
}

/// Lanes in a transposed column. Odd, so that no two columns lie a multiple of 4 KB apart.
HOLDFORM_INLINE Index transposed_capacity(Index slots) { return (slots + turn) | 1; }

inline constexpr Index most_windows_in_tile = 32;

/// The knots whose y can be prefetched in the time that it takes to fit one segment alone.
inline constexpr Index prefetched_per_wanted = 8;

struct Tile {
  Partition knots;
  Index shortest = 0;
  Index longest = 0;

  // From the input stage. x and y may be the caller's own memory, and are only read.
  double* x = nullptr;
  double* y = nullptr;
  double* extras[math::extra_kinds]{};
  const double* boundary = nullptr;  ///< 0 where a segment starts, and NaN at each last knot.
  double* width = nullptr;           ///< NaN at each last knot, and so is the chord.
  double* chord = nullptr;
  double slope_noise = 0;
  bool has_chords = false;  ///< Else the curves were only screened.

  int uses_of_x = 0;            ///< 1 if x is new, then 2, and 3 from there on.
  double* per_width = nullptr;  ///< From its second use.
  double least_width = 0;
  double largest_x = 0;

  /// If the curves are windows of a long one, the segments at each end that are not their own.
  Index halo_before = 0;
  Index halo_after = 0;

  /// For a coupled method on a curve that is cut: the unknown at each border, ends included.
  const double* borders = nullptr;

  /// If not null, only these segments need be fitted, and the chords have not been measured.
  const Index* wanted = nullptr;
  Index wanted_count = 0;

  // From the fit. Each curve has math::slots_for() entries in these.
  double* slope = nullptr;
  double* degree = nullptr;
  double* fitted_x = nullptr;  ///< Only if the method moves knots.
  double* fitted_y = nullptr;
  double highest_degree = 0;

  /// For each curve. Unless the fit is asked for them, it may leave them out when all is well.
  math::Outcome<double>* outcomes = nullptr;
  bool has_outcomes = false;

  double* transposed = nullptr;  ///< For the columns of whatever runs with curves in the lanes.

  Prefetch with_chords[2];
  Prefetch with_slopes[2];
  Prefetch with_degrees[2];

  /// One curve, for scalar code, as a method with steps sees it. That has one extra input at most.
  [[nodiscard]] HOLDFORM_INLINE math::Curve<double> curve(Index i) const {
    const Index at = knots.start[i];
    const Index count = knots.length(i);
    return {count,       x + at,
            y + at,      chord + at,
            slope + at,  degree + at,
            nullptr,     0,
            halo_before, count - 1 - halo_after,
            0,           0,
            slope_noise, extras[0] != nullptr ? extras[0] + at : nullptr};
  }

  HOLDFORM_INLINE void clear_outcomes() {
    for (Index i = 0; i < knots.count; ++i) outcomes[i] = {};
    has_outcomes = true;
  }
};

}  // namespace holdform::cpu
