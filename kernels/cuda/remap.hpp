// A remap on the CUDA back end. In a build without CUDA, absent.cpp stands in.
#pragma once

#include <span>

#include "kernels/math/remap/job.hpp"

namespace holdform::gpu {

/// Does a remap in host memory.
Summary run(const math::RemapJob& job, const Execution& execution);

/// Queues a remap in device memory.
void enqueue(const math::RemapJob& job, const Launch& launch);

/// Queues the kernels. They add each tracer's counts to its summary, which may be null.
void launch_remap(const math::RemapJob& job, std::span<Summary* const> summaries,
                  CUstream_st* stream);

}  // namespace holdform::gpu
