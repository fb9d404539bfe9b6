// Shares a transformed job among threads. Most curves of some such jobs need no more than the
// ordinary kernels, at most with logarithms for x. Those are tried first, and give the same bits.
#include "kernels/cpu/transformed.hpp"

#include <mutex>
#include <numeric>
#include <optional>
#include <vector>

#include "kernels/cpu/backend.hpp"
#include "kernels/cpu/rows.hpp"
#include "kernels/cpu/shared_targets.hpp"
#include "kernels/cpu/threads.hpp"
#include "kernels/cpu/transformer.hpp"
#include "kernels/math/job_views.hpp"
#include "kernels/math/transform/points.hpp"

namespace holdform::cpu {
namespace {

/// In points read or written. Its logarithms stay in the second-level cache.
constexpr Index work_per_chunk = 1 << 16;

bool suits_ordinary_kernels(const math::Job& job) {
  const Scales& scales = job.in.scales;
  if (scales.log_y || scales.x_period > 0 || scales.y_period > 0 || job.takes_last_root())
    return false;
  if (!scales.log_x) return true;
  const math::Settings& settings = job.settings;
  return job.task != math::Task::fit && job.query.quantity == Quantity::value && !job.at.is_even &&
         !job.method.moves_knots && !settings.max_gap && !settings.has_given_slope();
}

/// The logarithms of some of a view's rows.
class LogRows {
 public:
  /// `settings` are for the view's missing values.
  View of(const View& view, const CurveSet& wanted, const math::Settings& settings,
          const Kernels& kernels) {
    const bool is_shared = view.curves == 1;
    if (is_shared && logs_.data != nullptr) return logs_;
    const CurveSet curves = is_shared ? CurveSet{0, 1} : wanted;
    lengths_.assign(view, curves);
    const Partition& rows = lengths_.rows();
    double* const to = numbers_.reserve(rows.size());
    const double* from = load_column(kernels, view, curves, rows, numbers_);
    if (math::has_transform(settings)) {
      kernels.transform(from, rows.size(), math::Axis::x, settings, to);
      from = to;
    }
    kernels.logarithms(from, rows.size(), to);
    logs_ = dense(to, curves.count, lengths_.longest());
    if (lengths_.shortest() < lengths_.longest()) {
      logs_.offsets = rows.start;
      logs_.points = rows.size();
    }
    return logs_;
  }

 private:
  Lengths lengths_;
  Buffer<double> numbers_;
  View logs_;
};

class ChunkWorker {
 public:
  ChunkWorker(const math::Job& job, const Kernels& kernels, const SharedTargets& targets,
              const Execution& execution)
      : job_(job), kernels_(kernels), targets_(targets), execution_(execution) {}

  Summary run(Index first, Index last) {
    Summary summary;
    if (suits_ordinary_kernels(job_)) {
      summary = run_ordinary(first, last);
    } else {
      rest_.resize(last - first);
      std::iota(rest_.begin(), rest_.end(), first);
    }
    if (rest_.empty()) return summary;
    if (!transformer_) transformer_.emplace(job_, kernels_, execution_);
    return summary += transformer_->run(rest_);
  }

 private:
  /// Lists the curves that it leaves to be done again.
  Summary run_ordinary(Index first, Index last) {
    math::Job ordinary = math::slice(job_, {first, last});
    statuses_.resize(last - first);
    ordinary.status = statuses_.data();
    ordinary.in.scales = {};
    ordinary.query.crossing = Crossing::off;
    ordinary.settings.duplicates = Duplicates::fail;
    if (job_.in.scales.log_x) {
      ordinary.in.x = log_x_.of(job_.in.x, {first, last - first}, job_.settings, kernels_);
      ordinary.at = log_targets_.of(job_.at.view, {first, last - first}, {}, kernels_);
      ordinary.settings.missing_x = {};
      ordinary.rounded = detail::Rounded::neither;
    }
    Summary summary{.highest_degree = cpu::run({&ordinary, 1}, execution_).highest_degree};

    rest_.clear();
    for (Index curve = first; curve < last; ++curve) {
      const Status status = statuses_[curve - first];
      if (!is_final(status.failure) || (ordinary.rounded != job_.rounded && snaps(curve))) {
        rest_.push_back(curve);
        continue;
      }
      if (job_.status != nullptr) job_.status[curve] = status;
      summary += {1, status.ok() ? 0 : 1, status.warnings != 0 ? 1 : 0};
    }
    return summary;
  }

  [[nodiscard]] bool is_final(Failure failure) const {
    return failure == Failure::none || failure == Failure::out_of_range ||
           (failure == Failure::too_few_points && !job_.in.scales.keeps_lone_samples);
  }

  /// Whether a target moves onto an end knot, which their logarithms cannot tell.
  [[nodiscard]] bool snaps(Index curve) const {
    const math::transform::GivenPoints given(job_, curve);
    const auto is_missing = [&](Index i) { return !math::is_present(given[i].x, given[i].y); };
    Index front = 0;
    Index back = given.count - 1;
    while (front <= back && is_missing(front)) ++front;
    while (front < back && is_missing(back)) --back;
    if (front > back) return false;
    const double low = std::min(given.x[front], given.x[back]);
    const double high = std::max(given.x[front], given.x[back]);
    if (targets_.data() != nullptr && !targets_.may_snap(low, high)) return false;
    const math::Row at = math::row_of(job_.at.view, curve);
    for (Index j = 0; j < job_.at.length(curve); ++j) {
      if (at[j] == at[j] && detail::snapped(at[j], low, high, job_.rounded) != at[j]) return true;
    }
    return false;
  }

  const math::Job& job_;
  const Kernels& kernels_;
  const SharedTargets& targets_;
  const Execution& execution_;
  LogRows log_x_;
  LogRows log_targets_;
  std::vector<Status> statuses_;
  std::vector<Index> rest_;
  std::optional<Transformer> transformer_;
};

}  // namespace

Summary run_transformed(const math::Job& job, const Execution& execution) {
  const Kernels& kernels = *kernels_for(execution.instruction_set);
  const SharedTargets targets(job, kernels);
  const CurveSet all{0, job.curves()};
  const Index work = points_in(job.in.y, all) + points_in(job.out, all);
  Index chunk = std::max<Index>(work_per_chunk / (work / job.curves() + 1), 1);
  constexpr Index whole_lines = 2 * Index{turn};
  if (chunk > whole_lines) chunk -= chunk % whole_lines;
  if (!job.method.has_steps()) chunk = std::clamp<Index>(chunk / turn, turn, work_per_chunk);
  DynamicSchedule curves(job.curves(), chunk);

  // A single chunk may be one long curve, whose fit can use all the threads.
  const int threads = curves.useful(thread_count(execution));
  Execution inner = execution;
  if (threads > 1) inner.threads = 1;
  Summary summary;
  std::mutex guard;
  on_threads(threads, [&] {
    ChunkWorker worker(job, kernels, targets, inner);
    Summary part;
    curves.drain([&](Index first, Index last) { part += worker.run(first, last); });
    const std::scoped_lock lock(guard);
    summary += part;
  });
  return summary;
}

}  // namespace holdform::cpu
