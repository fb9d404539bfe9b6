// Single precision on the CPU takes a group of equally long curves at a time. It fits them with a
// curve in each lane, and evaluates each with a target in each lane.
#pragma once

#include <cstdint>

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
  /// The first four are the fit. The rest are the prepared segments.
  enum Field : std::uint8_t { x, y, slope, degree, per_width, first, second, third, fields };

  int size = 0;  ///< The lanes beyond repeat the last curve.
  Index knots = 0;
  int width = 0;
  Index pitch = 0;  ///< Leaves room for a register and one more number after the knots.

  float* columns = nullptr;  ///< Of a math::Curve with one scratch column.
  float* rows = nullptr;

  float highest_degree[most_single_lanes]{};
  float warnings[most_single_lanes]{};

  /// Of each column, which is transposed in blocks of four.
  [[nodiscard]] HOLDFORM_INLINE Index capacity() const { return knots + 3; }

  [[nodiscard]] HOLDFORM_INLINE LaneRows rows_of(int field) const {
    return {rows + Index{field} * width * pitch, pitch};
  }
};

/// Some targets of each curve in a group, and their results.
struct TargetBlock {
  static constexpr Index most_targets = 512;

  Index count[most_single_lanes]{};
  unsigned ascending = 0;  ///< A bit for each lane.
  LaneRows targets;        ///< A register of infinities follows each row.
  LaneRows results;
  unsigned failed = 0;  ///< Gains the lanes that Extrapolate::error fails.

  std::int32_t* segments = nullptr;  ///< Scratch memory: a row as long as those of `results`,
  std::int32_t* deferred = nullptr;  ///< and three numbers for each result.

  /// Memory to ask for during each curve: the next group's x, y and results.
  std::uintptr_t ahead[3]{};
  Index ahead_bytes[3]{};
};

struct SingleKernels {
  int width;

  /// Fills a column from each lane's row, whose points lie `step` apart.
  void (*load)(const float* const* rows, Index step, Index points, float* column);
  /// Sets the chords. Returns a bit for each lane whose curve is certainly clean.
  unsigned (*measure)(const CurveGroup& group, const math::Settings& settings, float* slope_noise);
  /// Leaves the fit in the group's rows.
  void (*fit)(CurveGroup& group, const math::Settings& settings, const float* slope_noise);
  void (*prepare)(const CurveGroup& group, const math::Job& job);
  void (*sample)(const CurveGroup& group, const math::Job& job, const math::SingleOptions& options,
                 TargetBlock& block);
  /// Writes to[j * step + lane], for every lane.
  void (*store_levels)(const LaneRows& from, Index count, float* to, Index step);
};

}  // namespace holdform::cpu
