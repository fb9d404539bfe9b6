// Jobs whose data are in device memory already.
#include <stdexcept>
#include <string>
#include <vector>

#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/group.hpp"
#include "kernels/cuda/job_views.hpp"
#include "kernels/cuda/plan.hpp"
#include "kernels/cuda/remap.hpp"
#include "kernels/cuda/runtime.hpp"

namespace holdform::gpu {
namespace {

/// A host pointer would poison the caller's whole context, so it is refused, unless the device can
/// read the host's pageable memory. A pointer into another device is left to peer access.
void check_accessible(const char* name, const void* pointer) {
  if (pointer == nullptr) return;
  cudaPointerAttributes attributes{};
  check(cudaPointerGetAttributes(&attributes, pointer), "examine a pointer");
  if (attributes.type == cudaMemoryTypeUnregistered &&
      device_attribute(cudaDevAttrPageableMemoryAccess) == 0) {
    throw std::invalid_argument(std::string(name) +
                                " is in host memory, which the device cannot access");
  }
}

void check_view(const char* name, const View& view) {
  if (view.curves == 0) return;
  if (view.points > 0) check_accessible(name, view.data);
  check_accessible((std::string(name) + ".offsets").c_str(), view.offsets);
}

void check_accessible(const math::Job& job, const Launch& launch) {
  for_each_input(job, check_view);
  for_each_output(job, check_view);
  check_accessible("status", job.status);
  check_accessible("scratch", launch.scratch);
  check_accessible("summary", launch.summary);
}

/// Empty if the caller gave scratch memory, which must then be enough.
Memory borrow_scratch(std::size_t needed, const Launch& launch) {
  if (launch.scratch != nullptr && launch.scratch_bytes < needed) {
    throw std::invalid_argument("scratch has " + std::to_string(launch.scratch_bytes) +
                                " bytes, but this call needs " + std::to_string(needed));
  }
  return launch.scratch == nullptr && needed > 0 ? pooled_memory(needed, launch.stream) : Memory{};
}

}  // namespace

std::size_t scratch_bytes(const math::Job& job) {
  Arena measure;
  const Plan plan(job, Bounds::of(job), measure, nullptr);
  return measure.bytes_needed();
}

void enqueue(const math::Job& job, const Launch& launch) {
  const std::size_t needed = scratch_bytes(job);
  check_accessible(job, launch);
  const Memory borrowed = borrow_scratch(needed, launch);
  Arena arena(borrowed ? borrowed.get() : launch.scratch);
  Plan(job, Bounds::of(job), arena, launch.summary).launch(launch.stream);
}

void enqueue(const math::RemapJob& job, const Launch& launch) {
  check_view("edges", job.edges);
  check_view("new_edges", job.new_edges);
  for (const auto& [means, out, status] : job.tracers) {
    check_view("means", means);
    check_view("out", out);
    if (!status.empty()) check_accessible("status", status.data());
  }
  check_accessible("summary", launch.summary);
  if (launch.summary != nullptr)
    check(cudaMemsetAsync(launch.summary, 0, sizeof(Summary), launch.stream), "clear a summary");
  launch_remap(job, std::vector(job.tracers.size(), launch.summary), launch.stream);
}

Index group(const GroupJob& job, const Launch& launch) {
  job.for_each_array([](const char* name, const void* data) { check_accessible(name, data); });
  check_accessible("scratch", launch.scratch);
  const Memory borrowed = borrow_scratch(scratch_bytes(job), launch);
  return sort_and_reduce(job, Arena(borrowed ? borrowed.get() : launch.scratch), launch.stream);
}

}  // namespace holdform::gpu
