// What the vector code is given to evaluate a few fitted curves.
#pragma once

#include "holdform/ends.hpp"
#include "holdform/points.hpp"
#include "kernels/cpu/tile.hpp"
#include "kernels/math/spline.hpp"

namespace holdform::cpu {

/// What a fit can say of all its segments, which then need not be checked one by one. A segment is
/// bounded if its Bezier points lie between its two values.
enum class Segments : std::uint8_t { unknown, bounded, bounded_cubics, chords, steps };

inline constexpr int most_rounds = 8;
inline constexpr double most_unevenness = 0.25;  ///< For targets to be located by arithmetic.

/// How many targets of each run a pass takes. Tiles of one size keep the choice for a while.
struct RoundCounts {
  int cubic = 0;  ///< 0 to broadcast each segment instead.
  int power = 0;
  Index knots = 0;
  Index results = 0;
  int tiles_left = 0;
};

/// Equal bins over shared targets, so narrow that none holds two.
struct TargetBins {
  static constexpr double rounder = 0x1p52;  ///< Its sum with a place is whole, in its lowest bits.

  /// For each bin, `rounder` plus the targets before it, and then its own target or infinity.
  const double* pairs = nullptr;
  double low = 0;
  double per_bin = 0;
  double last = 0;

  /// `rounder` plus the bin, which never falls as x grows.
  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane of(Lane x) const {
    using math::max;
    using math::min;
    return min(max((x - low) * per_bin, Lane(0)), Lane(last)) + rounder;
  }
};

struct Sampling {
  Quantity quantity = Quantity::value;
  Ends ends;
  math::Spline<double*> splines{};  ///< All curves, end to end.
  Partition knots;
  Segments segments = Segments::unknown;

  Partition results;  ///< Also divides the targets and the lower limits.
  const double* targets = nullptr;
  const double* lower_limits = nullptr;  ///< May be null.
  bool has_shared_targets = false;
  bool targets_ascend = false;         ///< In each curve.
  double unevenness = math::infinity;  ///< How many steps a target may be from an even grid.
  TargetBins bins;                     ///< Only for shared targets.
  double* out = nullptr;
  Prefetch ahead;  ///< A step for each turn of results.

  /// Set for the curves that Extrapolate::error fails.
  bool* is_out_of_range = nullptr;

  // What depends on x and the targets alone. It is kept from the last call if `is_located`.
  bool is_located = false;
  bool will_be_reused = false;
  bool has_segments = false;          ///< Kernels::locate() has run.
  Index* first_target = nullptr;      ///< For each knot, the first result that is not before it.
  Index* segment = nullptr;           ///< For each result.
  std::uint8_t* long_runs = nullptr;  ///< A bit for each knot whose run the rounds do not cover.
  RoundCounts* rounds = nullptr;
  double* shares = nullptr;  ///< If it will be reused, t for `most_rounds` targets of each knot.

  // Scratch memory.
  Index* lower_segment = nullptr;
  Index* segment_lists = nullptr;      ///< Room for three.
  std::uint8_t* unprepared = nullptr;  ///< A bit for each knot.
};

}  // namespace holdform::cpu
