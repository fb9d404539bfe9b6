// The CUDA back end of a build without CUDA.
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/group.hpp"
#include "kernels/cuda/probes.hpp"
#include "kernels/cuda/remap.hpp"

namespace holdform::gpu {
namespace {

[[noreturn]] void refuse() { throw BackendError("cannot use CUDA: " + inventory().problem); }

}  // namespace

Inventory inventory() {
#if defined(HOLDFORM_NO_DRIVER)
  return {.problem = "scripts/run found no NVIDIA driver, so it built holdform without CUDA"};
#else
  return {.problem = "holdform was built without CUDA"};
#endif
}

PartialResult try_run(const math::Job& job, const Execution& /*execution*/) {
  return {.unfinished = {job}};
}

Summary run(const math::Job& /*job*/, const Execution& /*execution*/) { refuse(); }
void enqueue(const math::Job& /*job*/, const Launch& /*launch*/) { refuse(); }
std::size_t scratch_bytes(const math::Job& /*job*/) { refuse(); }

Summary run(const math::RemapJob& /*job*/, const Execution& /*execution*/) { refuse(); }
void enqueue(const math::RemapJob& /*job*/, const Launch& /*launch*/) { refuse(); }

Index group(const GroupJob& /*job*/, const Launch& /*launch*/) { refuse(); }
std::size_t scratch_bytes(const GroupJob& /*job*/) { refuse(); }

Probe resident_job(int /*device*/, const math::Job& /*job*/) { refuse(); }
Probe plain_copy(int /*device*/, std::size_t /*bytes*/, Route /*route*/) { refuse(); }

}  // namespace holdform::gpu
