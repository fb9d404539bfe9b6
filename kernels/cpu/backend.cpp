// Shares a batch among threads: by curves, and within a curve where one is too large a part of the
// whole.
#include "kernels/cpu/backend.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

#include "kernels/cpu/grouper.hpp"
#include "kernels/cpu/long_curves.hpp"
#include "kernels/cpu/threads.hpp"

namespace holdform::cpu {
namespace {

/// Work is counted in points read or written. Less than this is not worth waking a thread for.
constexpr Index work_per_chunk = 1 << 15;
constexpr Index curves_per_chunk_unit = 16;
constexpr Index longest_grouped_curve = 1 << 14;

Index total_points(const View& view) {
  return view.offsets != nullptr ? view.offsets[view.curves] - view.offsets[0]
                                 : view.curves * view.points;
}

/// One thread's way through the curves that it is given.
class Worker {
 public:
  Worker(const Plan& plan, int threads_per_curve)
      : plan_(plan),
        results_(plan, threads_per_curve),
        grouper_(plan, results_),
        long_curves_(plan, results_, threads_per_curve) {}

  void add(Index curve) {
    if (plan_.job.task == math::Task::evaluate) return results_.from_stored(curve);
    const Index points = plan_.job.in.y.length(curve);
    // A method that cannot be cut into windows needs other curves to fill its lanes.
    const bool is_global = plan_.method.reach == math::Reach::global;
    if (points <= (is_global ? longest_grouped_curve : math::longest_whole_curve)) {
      grouper_.add(curve, points);
    } else {
      long_curves_.fit(curve);
    }
  }

  const Summary& finish() {
    grouper_.finish();
    return results_.summary();
  }

 private:
  const Plan& plan_;
  Results results_;
  Grouper grouper_;
  LongCurves long_curves_;
};

}  // namespace

Summary run(const math::Job& job, const Execution& execution) {
  const Plan plan{job, kernels_for(execution.instruction_set),
                  math::method_traits()[job.settings.method]};
  if (job.curves() == 0) return {};

  const int threads = thread_count(execution);
  const bool samples = job.task != math::Task::fit;
  const Index work = total_points(job.in.y) + (samples ? total_points(job.out) : 0);
  const Index large = threads == 1 ? work : std::max(2 * work_per_chunk, work / threads / 2);

  // A point of a global method costs many times one of a local method.
  const Index weight =
      plan.method.reach == math::Reach::global && job.task != math::Task::evaluate ? 8 : 1;
  Index chunk = std::max<Index>(work_per_chunk / weight / (work / job.curves() + 1), 1);
  // Whole groups and whole cache lines, where there are curves enough.
  if (chunk > curves_per_chunk_unit) chunk -= chunk % curves_per_chunk_unit;

  Dispenser curves(job.curves(), chunk);
  Summary summary;
  std::vector<Index> large_curves;
  std::mutex guard;
  on_threads(curves.useful(threads), [&] {
    Worker worker(plan, 1);
    curves.drain([&](Index first, Index last) {
      for (Index curve = first; curve < last; ++curve) {
        if (work > large &&
            job.in.y.length(curve) + (samples ? job.out.length(curve) : 0) > large) {
          const std::scoped_lock lock(guard);
          large_curves.push_back(curve);
        } else {
          worker.add(curve);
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
    for (const Index curve : large_curves) worker.add(curve);
    summary += worker.finish();
  });
  return summary;
}

}  // namespace holdform::cpu
