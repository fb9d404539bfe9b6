// The CUDA back end, as the engine sees it. In a build without CUDA, absent.cpp stands in.
#pragma once

#include <cstddef>

#include "holdform/cuda.hpp"
#include "kernels/math/job.hpp"

namespace holdform::gpu {

/// Does a job in host memory.
Summary run(const math::Job& job, const Execution& execution);

/// Whether there are GPUs that would do a job in host memory sooner than the CPU.
bool is_worthwhile(const math::Job& job, const Execution& execution);

/// Queues a job in device memory.
void enqueue(const math::Job& job, const Launch& launch);

/// Reads only the job's task, method and quantity, and the shapes of in.y and at.
std::size_t scratch_bytes(const math::Job& job);

}  // namespace holdform::gpu
