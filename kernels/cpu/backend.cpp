// Shares a batch among threads: by curves, and within a curve where one is too large a part of the
// whole.
#include "kernels/cpu/backend.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

#include "kernels/cpu/single/run.hpp"
#include "kernels/cpu/threads.hpp"
#include "kernels/cpu/transformed.hpp"
#include "kernels/cpu/worker.hpp"

namespace holdform::cpu {
namespace {

/// Work is counted in points read or written. Less than this is not worth waking a thread for.
constexpr Index work_per_chunk = 1 << 15;
constexpr Index curves_per_chunk_unit = 2 * Index{turn};

}  // namespace

Summary run(std::span<const math::Job> jobs, const Execution& execution) {
  const math::Job& job = jobs.front();
  if (job.curves() == 0) return {};
  if (jobs.size() == 1 && job.is_transformed()) return run_transformed(job, execution);
  if (jobs.size() > 1 && (!job.method.has_steps() || job.is_transformed())) {
    // Each variable has its own order of curves, and the work on x is too little to matter.
    Summary summary;
    for (const math::Job& own : jobs) summary += run({&own, 1}, execution);
    return summary;
  }
  const Kernels& kernels = *kernels_for(execution.instruction_set);
  if (job.settings.is_single) return run_single(jobs, kernels, thread_count(execution));
  const SharedTargets targets(job, kernels);
  const Plan plan{jobs, kernels, targets};

  const int threads = thread_count(execution);
  const auto work_of = [&](Index first, Index last) {
    const CurveSet curves{first, last - first};
    return (points_in(job.in.y, curves) + points_in(job.out, curves)) * std::ssize(jobs);
  };
  const Index work = work_of(0, job.curves());
  const Index large = threads == 1 ? work : std::max(2 * work_per_chunk, work / threads / 2);

  // A point of a global method costs many times one of a local method.
  const Index weight = job.method.locality == math::Locality::global ? 8 : 1;
  Index chunk = std::max<Index>(work_per_chunk / weight / (work / job.curves() + 1), 1);
  // Whole tiles and whole cache lines, where there are curves enough.
  chunk -= chunk > curves_per_chunk_unit ? chunk % curves_per_chunk_unit : 0;
  if (job.curves() >= 4 * curves_per_chunk_unit * threads)
    chunk = std::max(chunk, curves_per_chunk_unit);
  if (threads == 1) chunk = job.curves();

  DynamicSchedule curves(job.curves(), chunk);
  Summary summary;
  std::vector<Index> large_curves;
  std::mutex guard;
  on_threads(curves.useful(threads), [&] {
    Worker worker(plan, 1);
    curves.drain([&](Index first, Index last) {
      if (work_of(first, last) <= large) return worker.add(first, last);
      for (Index curve = first; curve < last; ++curve) {
        if (work_of(curve, curve + 1) > large) {
          const std::scoped_lock lock(guard);
          large_curves.push_back(curve);
        } else {
          worker.add(curve, curve + 1);
        }
      }
    });
    const Summary& part = worker.finish();
    const std::scoped_lock lock(guard);
    summary += part;
  });

  if (large_curves.empty()) return summary;
  on_threads(1, [&] {
    Worker worker(plan, threads);
    for (const Index curve : large_curves) worker.add(curve, curve + 1);
    summary += worker.finish();
  });
  return summary;
}

}  // namespace holdform::cpu
