// The calls on device memory: check the arguments, and queue the job.
#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cuda/backend.hpp"

namespace holdform::gpu {
namespace {

using engine::Memory;

void enqueue(math::Job job, Status* status, const Launch& launch) {
  job.status = status;
  gpu::enqueue(job, launch);
}

std::size_t scratch_bytes(math::Task task, const View& y, const Points& at, const Options& options,
                          const Query& query, const Scales& scales) {
  engine::check_shapes(y, at);
  engine::check(query);
  const math::Settings settings = engine::make_settings(options);
  return gpu::scratch_bytes(
      {.task = task,
       .settings = settings,
       .method = task == math::Task::evaluate ? math::Traits{} : engine::traits_of(settings),
       .in = {.y = y, .scales = scales},
       .at = at,
       .query = query});
}

}  // namespace

void resample_into(const View& x, const View& y, const Points& at, const MutableView& out,
                   Status* status, const Options& options, const Query& query,
                   const Launch& launch) {
  enqueue(engine::resample_job(x, y, at, out, {}, options, query, Memory::device), status, launch);
}

void fit_into(const View& x, const View& y, const SplineBuffers& out, Status* status,
              const Options& options, const Launch& launch) {
  enqueue(engine::fit_job(x, y, out, {}, options, Memory::device), status, launch);
}

void evaluate_into(const SplineView& splines, const Points& at, const MutableView& out,
                   Status* status, const Query& query, const Launch& launch) {
  enqueue(engine::evaluate_job(splines, at, out, {}, query, Memory::device), status, launch);
}

std::size_t resample_scratch_bytes(const View& y, const Points& at, const Options& options,
                                   const Query& query) {
  return scratch_bytes(math::Task::resample, y, at, options, query, scales_of({}, options));
}

std::size_t fit_scratch_bytes(const View& y, const Options& options) {
  return scratch_bytes(math::Task::fit, y, Evenly{0}, options, {}, scales_of({}, options));
}

std::size_t evaluate_scratch_bytes(const SplineView& splines, const Points& at,
                                   const Query& query) {
  return scratch_bytes(math::Task::evaluate, splines.y, at, {}, query, splines.scales);
}

}  // namespace holdform::gpu
