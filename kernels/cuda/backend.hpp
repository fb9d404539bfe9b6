// The CUDA back end, as the engine sees it. In a build without CUDA, absent.cpp stands in.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "holdform/cuda.hpp"
#include "kernels/math/job.hpp"

namespace holdform::gpu {

/// Those that an execution asks for, or else all that can be used. Throws if there are none.
std::vector<int> chosen_devices(const Execution& execution);

/// Does a job in host memory.
Summary run(const math::Job& job, const Execution& execution);

struct PartialResult {
  Summary summary{};                    ///< Of the curves that are done.
  std::vector<math::Job> unfinished{};  ///< The other curves, of which nothing has been written.
  std::string problem{};                ///< Why they are left. Empty if there is no GPU at all.
};

/// As run(), but returns what a failure left undone instead of throwing.
PartialResult try_run(const math::Job& job, const Execution& execution);

/// Queues a job in device memory.
void enqueue(const math::Job& job, const Launch& launch);

/// Reads only the job's task, method, scales and query, and the shapes of in.y and at.
std::size_t scratch_bytes(const math::Job& job);

}  // namespace holdform::gpu
