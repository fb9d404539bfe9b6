#include "kernels/cpu/single/run.hpp"

#include <mutex>

#include "kernels/cpu/single/worker.hpp"
#include "kernels/cpu/threads.hpp"
#include "kernels/cpu/worker.hpp"

namespace holdform::cpu {
namespace {

constexpr Index work_per_chunk = 1 << 16;  // In points read or written.

Summary run_in_double(const math::Job& job, std::span<const Index> curves, const Kernels& kernels,
                      int threads) {
  const SharedTargets targets(job, kernels);
  const Plan plan{{&job, 1}, kernels, targets};
  const bool are_few = std::ssize(curves) < Index{2} * threads;
  DynamicSchedule places(std::ssize(curves), 1);
  Summary summary;
  std::mutex guard;
  on_threads(are_few ? 1 : threads, [&] {
    Worker worker(plan, are_few ? threads : 1);
    places.drain([&](Index i, Index /*end*/) { worker.add(curves[i], curves[i] + 1); });
    const Summary& part = worker.finish();
    const std::scoped_lock lock(guard);
    summary += part;
  });
  return summary;
}

}  // namespace

Summary run_single(std::span<const math::Job> jobs, const Kernels& kernels, int threads) {
  Summary summary;
  for (const math::Job& job : jobs) {
    const CurveSet all{0, job.curves()};
    const Index each = (points_in(job.in.y, all) + points_in(job.out, all)) / all.count + 1;
    DynamicSchedule curves(all.count,
                           (work_per_chunk / each / most_single_lanes + 1) * most_single_lanes);
    std::vector<Index> too_long;
    std::mutex guard;
    on_threads(curves.useful(threads), [&] {
      SingleWorker worker(job, *kernels.single);
      curves.drain([&](Index first, Index last) { worker.add(first, last); });
      const Summary& part = worker.finish();
      const std::scoped_lock lock(guard);
      summary += part;
      too_long.insert(too_long.end(), worker.too_long().begin(), worker.too_long().end());
    });
    if (!too_long.empty()) summary += run_in_double(job, too_long, kernels, threads);
  }
  return summary;
}

}  // namespace holdform::cpu
