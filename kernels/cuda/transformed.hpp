// A job with log scales, periods, passages or lone samples: a kernel before an ordinary fit, and
// one after it. kernels/math/transform has their steps.
#pragma once

#include <deque>
#include <optional>

#include "kernels/cuda/plan.hpp"
#include "kernels/math/transform/workspace.hpp"

namespace holdform::gpu {

/// What both kernels are given besides the job.
struct TransformedCurves {
  math::transform::Layout layout;
  math::transform::Workspace workspace;
  Index* offsets;  ///< Of the rows in the plane, if they are ragged. The first kernel writes them.
  Index* slot_offsets;
  math::transform::Record* records;
  Status* fitted;
  Summary* summary;
};

void launch_to_plane(const math::Job& job, const TransformedCurves& curves, const Grid& grid);
void launch_finish(const math::Job& job, const TransformedCurves& curves, const Grid& grid);

class TransformedPlan {
 public:
  TransformedPlan(const math::Job& job, const Bounds& bounds, Arena& arena, Summary* summary);

  void launch(Index most_blocks, cudaStream_t stream) const;

 private:
  /// The parts of a dense batch take turns in the same scratch memory.
  struct Part {
    math::Job job;
    TransformedCurves curves{};
    math::Job plane{};
    std::optional<Plan> fit;

    Part(const math::Job& own, const Bounds& bounds, Arena& arena, Summary* summary);
  };

  std::deque<Part> parts_;
};

}  // namespace holdform::gpu
