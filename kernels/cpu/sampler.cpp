#include "kernels/cpu/sampler.hpp"

#include <atomic>

#include "kernels/cpu/threads.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform::cpu {
namespace {

constexpr Index most_knots_at_once = 4 * most_targets_at_once;
constexpr Index targets_in_block = 1024;
constexpr Index blocks_per_thread = 16;

}  // namespace

const bool* Sampler::sample(const math::Job& job, const CurveSet& curves, Fitted fitted,
                            Index x_version) {
  const int total_columns = math::traits_of(job.query.quantity).total_columns;
  for (int i = 0; i < math::most_total_columns; ++i) {
    fitted.splines.totals[i] =
        i < total_columns ? totals_[i].reserve(fitted.splines.count) : fitted.splines.x;
  }
  if (total_columns > 0) plan_.kernels.accumulate(job.query.quantity, fitted.splines, fitted.knots);

  bool* is_out_of_range = nullptr;
  if (job.query.extrapolate == Extrapolate::error) {
    is_out_of_range = is_out_of_range_.reserve(curves.count);
    std::fill_n(is_out_of_range, curves.count, false);
  }

  results_.assign(job.out, curves);
  if (results_.rows().size() == 0) return is_out_of_range;
  if (results_.longest() > most_targets_at_once || fitted.splines.count > most_knots_at_once) {
    for (Index i = 0; i < curves.count; ++i) {
      sample_in_blocks(job, curves[i],
                       fitted.splines.part(fitted.knots.start[i], fitted.knots.length(i)),
                       is_out_of_range != nullptr ? is_out_of_range + i : nullptr);
    }
    return is_out_of_range;
  }

  const Block block{fitted, curves, job.at.view, job.query.from, job.out};
  const bool has_same_targets =
      job.at.is_even || job.at.view.curves == 1 || curves.first == located_curve_;
  sampling_.is_located =
      x_version != unknown_version && x_version == located_version_ && has_same_targets;
  if (!sampling_.is_located) load_targets(job, block);
  located_version_ = job.method.moves_knots ? unknown_version : x_version;
  located_curve_ = curves.first;
  evaluate(job, block, is_out_of_range);
  return is_out_of_range;
}

void Sampler::sample_in_blocks(const math::Job& job, Index curve,
                               const math::Spline<double*>& spline, bool* is_out_of_range) {
  const Index targets = job.at.length(curve);
  Dispenser blocks(targets, blocks_per_thread * targets_in_block);
  std::atomic<bool> any_out_of_range = false;
  const auto take_blocks = [&](Sampler& sampler) {
    bool found = false;
    blocks.drain([&](Index first, Index last) {
      for (; first < last; first += targets_in_block)
        sampler.sample_block(job, curve, spline, first, std::min(targets_in_block, last - first),
                             &found);
    });
    if (found) any_out_of_range = true;
  };
  if (blocks.useful(threads_) == 1) {
    take_blocks(*this);
  } else {
    on_threads(blocks.useful(threads_), [&] {
      Sampler own(plan_, 1);
      take_blocks(own);
    });
  }
  if (is_out_of_range != nullptr) *is_out_of_range = any_out_of_range;
}

void Sampler::sample_block(const math::Job& job, Index curve, const math::Spline<double*>& spline,
                           Index first, Index count, bool* is_out_of_range) {
  const auto part = [&](const auto& view) {
    return view.data != nullptr ? part_of(view, curve, first, count) : view;
  };
  Index start[] = {0, spline.count};
  Fitted fitted{spline, {1, start}};
  const Block block{fitted, {0, 1}, part(job.at.view), part(job.query.from), part(job.out), first};
  results_.assign(1, count);
  sampling_.is_located = false;
  located_version_ = unknown_version;
  load_targets(job, block);

  // Targets that ascend need only the knots around them.
  if (sampling_.targets_ascend && !job.has_lower_limits() &&
      math::traits_of(job.query.quantity).target_axis == math::Axis::x) {
    const auto locate = [&](Index j) {
      return detail::locate([&](Index i) { return spline.x[i]; }, spline.count,
                            sampling_.targets[j]);
    };
    const Index low = locate(0);
    start[1] = std::max(locate(count - 1), low) + 2 - low;
    fitted.splines = spline.part(low, start[1]);
  }
  if (start[1] > most_knots_at_once) sampling_.targets_ascend = false;
  evaluate(job, block, is_out_of_range);
}

void Sampler::load_targets(const math::Job& job, const Block& block) {
  const Kernels& kernels = plan_.kernels;
  const Partition& rows = results_.rows();
  const SharedTargets& shared = plan_.targets;
  if (shared.data() != nullptr && rows.length(0) == job.at.length(0)) {
    if (shared_copies_ < rows.count) {
      double* const targets = targets_.reserve(rows.size());
      for (Index i = 0; i < rows.count; ++i)
        std::copy_n(shared.data(), rows.length(i), targets + rows.start[i]);
      shared_copies_ = rows.count;
    }
    sampling_.targets = targets_.data();
    sampling_.targets_ascend = shared.ascend();
    sampling_.table = shared.table();
    return;
  }
  shared_copies_ = 0;
  if (job.at.is_even) {
    double* const targets = targets_.reserve(rows.size());
    const double* const x = block.fitted.splines.x;
    const Index* const knots = block.fitted.knots.start;
    for (Index i = 0; i < rows.count; ++i) {
      kernels.space_evenly(job.at.evenly, block.first_target, rows.length(i), x[knots[i]],
                           x[knots[i + 1] - 1], targets + rows.start[i]);
    }
    sampling_.targets = targets;
  } else {
    sampling_.targets = load_column(kernels, block.at, block.curves, rows, targets_);
  }
  sampling_.targets_ascend = kernels.ascends(sampling_.targets, rows);
  sampling_.table = nullptr;
}

void Sampler::evaluate(const math::Job& job, const Block& block, bool* is_out_of_range) {
  const Kernels& kernels = plan_.kernels;
  const Partition& rows = results_.rows();
  Sampling& own = sampling_;
  own.quantity = job.query.quantity;
  own.extrapolate = job.query.extrapolate;
  own.splines = block.fitted.splines;
  own.knots = block.fitted.knots;
  own.results = rows;
  own.is_out_of_range = is_out_of_range;
  own.segment = segment_.reserve(rows.size());
  if (own.targets_ascend) {
    const Index knots = own.splines.count;
    own.first_target = first_target_.reserve(knots);
    own.knot_list = knot_list_.reserve(knots);
    own.piece_pitch = (knots + 2 * turn) / turn * turn | turn;
    own.pieces = pieces_.reserve(most_piece_columns * own.piece_pitch);
  }
  if (job.has_lower_limits()) {
    own.lower_limits = load_column(kernels, block.from, block.curves, rows, lower_limits_);
    own.lower_segment = lower_segment_.reserve(rows.size());
  }

  double* const in_place = rows_in_place(block.out, block.curves, rows.size(), rows_owned_);
  own.out = in_place != nullptr ? in_place : out_.reserve(rows.size());
  own.ahead = prefetch_after(block.out, block.curves);
  kernels.sample(own);
  if (in_place == nullptr) kernels.store_rows(own.out, rows, block.curves, block.out);
}

}  // namespace holdform::cpu
