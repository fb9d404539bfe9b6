// Single precision on the CPU takes a group of equally long curves at a time, with one in each
// lane.
#pragma once

#include <cstdint>

#include "kernels/cpu/tile.hpp"
#include "kernels/math/single.hpp"

namespace holdform::cpu {

inline constexpr int most_single_lanes = 16;

/// A row of floats for each lane.
struct LaneRows {
  float* data = nullptr;
  Index pitch = 0;

  HOLDFORM_INLINE float* operator[](int lane) const { return data + lane * pitch; }
};

struct CurveGroup {
  /// The columns of a math::Curve with one scratch column.
  enum Column : std::uint8_t { x, y, chord, slope, degree, scratch, column_count };

  int size = 0;  ///< The lanes beyond repeat the last curve.
  int width = 0;
  Index knots = 0;
  float* columns = nullptr;

  float slope_noise[most_single_lanes]{};
  float highest_degree[most_single_lanes]{};
  float warnings[most_single_lanes]{};

  /// Of each column, which is transposed in blocks of four.
  [[nodiscard]] HOLDFORM_INLINE Index capacity() const { return knots + 3; }

  /// A lane's entry for a knot is at knot * width + lane.
  [[nodiscard]] HOLDFORM_INLINE float* column(int which) const {
    return columns + which * capacity() * width;
  }
};

/// Targets that all curves share, if they are evenly spaced or nearly so.
struct EvenTargets {
  float low = 0;
  float per_step = 0;  ///< 0 if they are not.
  float doubt = 0;     ///< How many steps a place found by arithmetic may be off.
};

/// Some targets of each curve in a group, and their results.
struct TargetBlock {
  static constexpr Index most_targets = 512;
  static constexpr int run = 4;  ///< Targets that each lane takes at a time.

  Index count[most_single_lanes]{};
  unsigned ascending = 0;  ///< A bit for each lane.
  LaneRows targets;        ///< A run of infinities follows each row.
  LaneRows results;        ///< With the same pitch.
  unsigned failed = 0;     ///< Gains the lanes that Extrapolate::error fails.

  EvenTargets even;
  bool has_bounded_segments = false;  ///< As the job says.

  // Scratch memory.
  std::int32_t* first_target = nullptr;  ///< For each entry of a column.
  std::uint16_t* unprepared = nullptr;   ///< For each segment, a bit for each lane.
  std::int32_t* deferred[2]{};           ///< For each result.

  Prefetch ahead[3];  ///< The next group's x, y and results, with a step for each segment.
};

struct SingleKernels {
  int width;

  /// Fills a column from each lane's row, whose points lie `step` apart.
  void (*load)(const float* const* rows, Index step, Index points, float* column);
  /// Sets the chords and the noise. Returns a bit for each lane whose curve is certainly clean.
  unsigned (*measure)(CurveGroup& group, const math::Job& job);
  void (*fit)(CurveGroup& group, const math::Job& job);
  void (*sample)(const CurveGroup& group, const math::Job& job, const math::SingleOptions& options,
                 TargetBlock& block);

  void (*to_rows)(const float* column, Index count, LaneRows rows);
  /// Writes to[lane * step + j], for rows at least as long as a register.
  void (*store_rows)(LaneRows from, int lanes, Index count, float* to, Index step);
  /// Writes to[j * step + lane], for every lane.
  void (*store_levels)(LaneRows from, Index count, float* to, Index step);
};

}  // namespace holdform::cpu
