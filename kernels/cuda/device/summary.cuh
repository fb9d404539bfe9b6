// Stores statuses, and sums them up for each block before they go to the batch's summary.
#pragma once

#include "kernels/cuda/kernels.hpp"

namespace holdform::gpu {

class BlockSummary {
 public:
  /// The block must pass a barrier before the first add().
  __device__ BlockSummary() {
    if (threadIdx.x == 0) counts() = {};
  }

  __device__ static void add(const math::Job& job, Index curve, Status status, int highest_degree) {
    if (!status.ok()) status.warnings = highest_degree = 0;
    if (job.status != nullptr) job.status[curve] = status;
    atomicAdd(&counts().curves, 1U);
    if (!status.ok()) atomicAdd(&counts().failed, 1U);
    if (status.warnings != 0) atomicAdd(&counts().warned, 1U);
    raise_degree(highest_degree);
  }

  __device__ static void raise_degree(int degree) { atomicMax(&counts().highest_degree, degree); }

  /// For all the threads of the block together.
  __device__ static void submit(Summary* total) {
    __syncthreads();
    if (total == nullptr || threadIdx.x != 0) return;
    const auto raise = [](Index& count, unsigned more) {
      if (more != 0) atomicAdd(reinterpret_cast<unsigned long long*>(&count), more);
    };
    raise(total->curves, counts().curves);
    raise(total->failed, counts().failed);
    raise(total->warned, counts().warned);
    atomicMax(&total->highest_degree, counts().highest_degree);
  }

 private:
  struct Counts {
    unsigned curves;
    unsigned failed;
    unsigned warned;
    int highest_degree;
  };

  __device__ static Counts& counts() {
    __shared__ Counts instance;
    return instance;
  }
};

}  // namespace holdform::gpu
