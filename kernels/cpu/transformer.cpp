#include "kernels/cpu/transformer.hpp"

#include <algorithm>

#include "kernels/cpu/backend.hpp"
#include "kernels/math/transform/finish.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::cpu {
namespace {

/// A dozen columns of so many numbers fit in the second-level cache.
constexpr Index points_at_once = 4096;

/// Its vector loops overrun a curve's row, so the curves of a workspace must be taken in order.
struct LaneWorker : math::OneWorker {
  const Kernels& kernels;

  void logarithms(const double* from, Index count, double* to) const {
    kernels.logarithms(from, count, to);
  }
};

}  // namespace

Transformer::Transformer(const math::Job& job, const Kernels& kernels, const Execution& execution)
    : job_(job),
      kernels_(kernels),
      execution_(execution),
      layout_(math::transform::Layout::of(job)),
      sampler_(job, kernels) {}

Summary Transformer::run(std::span<const Index> curves) {
  Summary summary;
  while (!curves.empty()) {
    std::size_t count = 0;
    // A method with a curve to a lane needs enough of them, however long they are.
    const std::size_t unit = job_.method.has_steps() ? 1 : turn;
    for (Index points = 0; count < curves.size() && (points < points_at_once || count % unit != 0);)
      points += 1 + layout_.room(job_.in.y.length(curves[count++]));
    summary += run_together(curves.first(count));
    curves = curves.subspan(count);
  }
  return summary;
}

math::transform::Rows Transformer::lay_out(std::span<const Index> curves) {
  offsets_.assign(1, 0);
  slot_offsets_.assign(1, 0);
  bool is_ragged = false;
  for (const Index curve : curves) {
    is_ragged |= job_.in.y.length(curve) != job_.in.y.length(curves.front());
    offsets_.push_back(offsets_.back() + layout_.room(job_.in.y.length(curve)));
    slot_offsets_.push_back(offsets_.back() * layout_.growth);
  }
  // An odd number of cache lines keeps the columns out of each other's sets.
  const auto size = [](Index numbers) { return ((numbers + overrun) / turn | 1) * turn; };
  const Index points = size(offsets_.back());
  const Index slots = size(slot_offsets_.back());
  workspace_ = {{by_point_.reserve(layout_.point_columns * points), points},
                {by_slot_.reserve(layout_.slot_columns * slots), slots},
                degrees_.reserve(slots)};
  if (!is_ragged) return {std::ssize(curves), offsets_[1]};
  return {std::ssize(curves), offsets_.back(), offsets_.data(), slot_offsets_.data()};
}

Summary Transformer::run_together(std::span<const Index> curves) {
  const math::transform::Rows rows = lay_out(curves);
  const LaneWorker worker{{}, kernels_};
  const auto own = [&](Index i) { return workspace_.from(offsets_[i], layout_.growth); };
  records_.assign(curves.size(), {});
  statuses_.assign(curves.size(), {});
  if (job_.task != math::Task::evaluate) {
    for (Index i = 0; i < rows.curves; ++i)
      records_[i] = math::transform::to_plane(job_, curves[i], layout_, own(i), worker);
    const math::Job plane = plane_job(job_, layout_, workspace_, rows, statuses_.data());
    cpu::run({&plane, 1}, execution_);
  }

  Summary summary;
  for (Index i = 0; i < rows.curves; ++i) {
    const auto derivatives = [&](const math::transform::Locator& locator, bool is_signed) {
      return sampler_.sample(curves[i], locator, is_signed);
    };
    const auto [status, highest] = math::transform::finish(
        job_, curves[i], layout_, own(i), records_[i], statuses_[i], worker, derivatives);
    if (job_.status != nullptr) job_.status[curves[i]] = status;
    summary += {1, status.ok() ? 0 : 1, status.warnings != 0 ? 1 : 0, highest};
  }
  return summary;
}

}  // namespace holdform::cpu
