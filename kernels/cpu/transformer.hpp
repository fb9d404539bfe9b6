// One thread's way through the steps of kernels/math/transform.
#pragma once

#include <span>
#include <vector>

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/scaled_sampler.hpp"
#include "kernels/math/transform/workspace.hpp"

namespace holdform::cpu {

class Transformer {
 public:
  /// `execution` is for the fits in the plane.
  Transformer(const math::Job& job, const Kernels& kernels, const Execution& execution);

  /// Writes all results and statuses of these curves.
  Summary run(std::span<const Index> curves);

 private:
  Summary run_together(std::span<const Index> curves);
  math::transform::Rows lay_out(std::span<const Index> curves);

  const math::Job& job_;
  const Kernels& kernels_;
  const Execution& execution_;
  math::transform::Layout layout_;
  ScaledSampler sampler_;

  math::transform::Workspace workspace_;
  Buffer<double> by_point_;
  Buffer<double> by_slot_;
  Buffer<std::int32_t> degrees_;
  std::vector<Index> offsets_;
  std::vector<Index> slot_offsets_;
  std::vector<math::transform::Record> records_;
  std::vector<Status> statuses_;
};

}  // namespace holdform::cpu
