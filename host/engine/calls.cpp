// The calls that write into the caller's memory: check the arguments, and pick a back end.
#include <string>
#include <vector>

#include "holdform/holdform.hpp"
#include "host/engine/auto_backend.hpp"
#include "host/engine/ignored_options.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/refuse.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/cuda/backend.hpp"

namespace holdform {
namespace {

using engine::Memory;

Summary run_on_cpu(std::span<const math::Job> jobs, const Execution& execution) {
  engine::require_instruction_set(execution);
  return cpu::run(jobs, execution);
}

/// The CPU takes only the curves that the GPUs left, so none is read or counted twice.
Summary run_with_fallback(std::span<const math::Job> jobs, const Execution& execution) {
  Summary summary;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const gpu::PartialResult result = gpu::try_run(jobs[i], execution);
    summary += result.summary;
    if (result.unfinished.empty()) continue;
    engine::record_fallback(result.problem);
    for (const math::Job& rest : result.unfinished) summary += run_on_cpu({&rest, 1}, execution);
    if (i + 1 < jobs.size()) summary += run_on_cpu(jobs.subspan(i + 1), execution);
    break;
  }
  return summary;
}

Summary run(std::span<const math::Job> jobs, const Execution& execution) {
  engine::check(execution);
  if (jobs.empty()) return {};
  if (execution.backend == Backend::cuda) {
    Summary summary;
    for (const math::Job& job : jobs) summary += gpu::run(job, execution);
    return summary;
  }
  if (execution.backend == Backend::automatic && engine::auto_chooses_gpu(jobs, execution)) {
    return run_with_fallback(jobs, execution);
  }
  return run_on_cpu(jobs, execution);
}

Summary run(const math::Job& job, const Execution& execution) { return run({&job, 1}, execution); }

}  // namespace

void engine::require_instruction_set(const Execution& execution) {
  if (cpu::kernels_for(execution.instruction_set) != nullptr) return;
  throw BackendError("this CPU, or this build, does not have the instruction set " +
                     std::string(name(execution.instruction_set)));
}

Summary resample_into(const View& x, const View& y, const Points& at, const MutableView& out,
                      std::span<Status> status, const Options& options, const Query& query,
                      const Execution& execution) {
  const math::Job job = engine::resample_job(x, y, at, out, status, options, query, Memory::host);
  return engine::with_note(run(job, execution), options, job.settings);
}

Summary resample_variables_into(const View& x, std::span<const Variable> variables,
                                const Points& at, const Options& options, const Query& query,
                                const Execution& execution) {
  if (variables.size() > 1 && options.dydx.data != nullptr)
    engine::refuse("dydx holds the slopes of one y, but there are ", variables.size(),
                   " variables");
  std::vector<math::Job> jobs;
  for (const auto& [y, out, status] : variables) {
    if (y.curves != variables.front().y.curves) {
      engine::refuse("variables[", jobs.size(), "].y has ", y.curves, " rows, but the first has ",
                     variables.front().y.curves);
    }
    jobs.push_back(engine::resample_job(x, y, at, out, status, options, query, Memory::host));
  }
  const Summary summary = run(jobs, execution);
  return jobs.empty() ? summary : engine::with_note(summary, options, jobs.front().settings);
}

Summary fit_into(const View& x, const View& y, const SplineBuffers& out, std::span<Status> status,
                 const Options& options, const Execution& execution) {
  const math::Job job = engine::fit_job(x, y, out, status, options, Memory::host);
  return engine::with_note(run(job, execution), options, job.settings);
}

Summary evaluate_into(const SplineView& splines, const Points& at, const MutableView& out,
                      std::span<Status> status, const Query& query, const Execution& execution) {
  return run(engine::evaluate_job(splines, at, out, status, query, Memory::host), execution);
}

}  // namespace holdform
