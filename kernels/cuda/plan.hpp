// Which kernels a job in device memory needs, and their scratch memory.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kernels/cuda/partition.hpp"

namespace holdform::gpu {

/// What the host knows of the curves' lengths.
struct Bounds {
  Index shortest;
  Index longest;
  Index most_samples;  ///< Of any one curve.
  Index points;        ///< Of all curves together.
  Index samples;

  /// From the views' shapes alone, which for a ragged view say little.
  static Bounds of(const math::Job& job);
};

class TransformedPlan;

/// Made from shapes alone, for the current device. Making it takes its memory from the arena.
class Plan {
 public:
  Plan(const math::Job& job, const Bounds& bounds, Arena& arena, Summary* summary);

  void launch(cudaStream_t stream) const;

 private:
  struct Tiling {
    ShortCurves curves;
    Index blocks;
  };

  void plan_curve_tiles();
  void plan_long_curves(Arena& arena);
  [[nodiscard]] Pool size_pool(Index tiles, Index tile_doubles) const;
  void take_pool(Arena& arena);
  void launch_windows(const Grid& by_curves) const;
  void launch_long_curves(cudaStream_t stream) const;

  const math::Job& job_;
  Bounds bounds_;
  WorkspaceLayout layout_;
  Summary* summary_;
  Index most_blocks_;

  std::shared_ptr<const TransformedPlan> transformed_;  ///< In place of all that follows.

  std::optional<KnotTiles> knot_tiles_;

  std::optional<LengthSort> sort_;
  Order order_;
  std::vector<Tiling> tilings_;

  std::optional<TallyScan> scan_;
  LongCurves long_curves_{};
  Index window_blocks_ = 0;
};

}  // namespace holdform::gpu
