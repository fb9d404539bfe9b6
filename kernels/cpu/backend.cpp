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

Index points_in(const View& view, Index first, Index last) {
  return view.offsets != nullptr ? view.offsets[last] - view.offsets[first]
                                 : (last - first) * view.points;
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
    if (is_short(points)) return grouper_.add(curve, points);
    long_curves_.fit(curve);
  }

  void add_range(Index first, Index last) {
    const View& y = plan_.job.in.y;
    if (plan_.job.task != math::Task::evaluate && y.offsets == nullptr && is_short(y.points)) {
      return grouper_.add_range(first, last, y.points);
    }
    for (Index curve = first; curve < last; ++curve) add(curve);
  }

  const Summary& finish() {
    grouper_.finish();
    return results_.summary();
  }

 private:
  /// A method that cannot be cut into windows needs other curves to fill its lanes.
  [[nodiscard]] bool is_short(Index points) const {
    return points <= (plan_.method.reach == math::Reach::global ? longest_grouped_curve
                                                                : math::longest_whole_curve);
  }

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
  const auto work_of = [&](Index first, Index last) {
    return points_in(job.in.y, first, last) + points_in(job.out, first, last);
  };
  const Index work = work_of(0, job.curves());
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
      if (work_of(first, last) <= large) return worker.add_range(first, last);
      for (Index curve = first; curve < last; ++curve) {
        if (work_of(curve, curve + 1) > large) {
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
