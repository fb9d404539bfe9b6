// The calls that write into the caller's memory: check the arguments, and pick a back end.
#include "holdform/holdform.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cuda/backend.hpp"

namespace holdform {
namespace {

using engine::Memory;

Summary run(const math::Job& job, const Execution& execution) {
  engine::check(execution);
  const bool on_gpu = execution.backend == Backend::automatic ? gpu::is_worthwhile(job, execution)
                                                              : execution.backend == Backend::cuda;
  return on_gpu ? gpu::run(job, execution) : cpu::run(job, execution);
}

}  // namespace

Summary resample_into(const View& x, const View& y, const Points& at, const MutableView& out,
                      std::span<Status> status, const Options& options, const Query& query,
                      const Execution& execution) {
  return run(engine::resample_job(x, y, at, out, status, options, query, Memory::host), execution);
}

Summary fit_into(const View& x, const View& y, const SplineBuffers& out, std::span<Status> status,
                 const Options& options, const Execution& execution) {
  return run(engine::fit_job(x, y, out, status, options, Memory::host), execution);
}

Summary evaluate_into(const SplineView& splines, const Points& at, const MutableView& out,
                      std::span<Status> status, const Query& query, const Execution& execution) {
  return run(engine::evaluate_job(splines, at, out, status, query, Memory::host), execution);
}

}  // namespace holdform
