#include "kernels/cpu/sampler.hpp"

#include <atomic>

#include "kernels/cpu/threads.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform::cpu {
namespace {

constexpr Index targets_in_block = 1024;
constexpr Index blocks_per_thread = 16;

/// Whether the next tile may have the same knots and targets.
bool may_reuse_x(const Plan& plan, const math::Job& job) {
  const bool shares_rows = job.in.x.curves == 1 && (job.at.is_even || job.at.view.curves == 1);
  return !job.method.moves_knots &&
         (&job != &plan.jobs.back() || (shares_rows && job.curves() > 1));
}

}  // namespace

const bool* Sampler::sample(const math::Job& job, const CurveSet& curves, const Fitted& fitted,
                            Index x_version) {
  const int total_columns = math::traits_of(job.query.quantity).total_columns;
  if (total_columns > 0) {
    Fitted with_totals = fitted;
    for (int i = 0; i < math::most_total_columns; ++i) {
      with_totals.splines.totals[i] =
          i < total_columns ? totals_[i].reserve(fitted.splines.count) : fitted.splines.x;
    }
    plan_.kernels.accumulate(job.query.quantity, with_totals.splines, fitted.knots);
    return sample_with_totals(job, curves, with_totals, x_version);
  }
  return sample_with_totals(job, curves, fitted, x_version);
}

const bool* Sampler::sample_with_totals(const math::Job& job, const CurveSet& curves,
                                        const Fitted& fitted, Index x_version) {
  bool* is_out_of_range = nullptr;
  if (job.ends.has(Extrapolate::error)) {
    is_out_of_range = is_out_of_range_.reserve(curves.count);
    std::fill_n(is_out_of_range, curves.count, false);
  }

  results_.assign(job.out, curves);
  if (results_.rows().size() == 0) return is_out_of_range;
  if (results_.longest() > most_targets_at_once || fitted.splines.count > most_knots_at_once) {
    for (Index i = 0; i < curves.count; ++i) {
      sample_in_blocks(
          job, curves[i],
          {fitted.splines.part(fitted.knots.start[i], fitted.knots.length(i)), {}, fitted.segments},
          is_out_of_range != nullptr ? is_out_of_range + i : nullptr);
    }
    return is_out_of_range;
  }

  const Block block{fitted, curves, job.at.view, job.query.from, job.out};
  if (!std::exchange(has_begun_, false)) begin(job, block, x_version, false);
  evaluate(job, block, is_out_of_range);
  return is_out_of_range;
}

std::span<const Index> Sampler::locate(const math::Job& job, const CurveSet& curves,
                                       const Tile& tile, Index x_version) {
  const Fitted knots{{tile.knots.size(), tile.x, tile.x, tile.x, tile.x, {}}, tile.knots};
  results_.assign(job.out, curves);
  begin(job, {knots, curves, job.at.view, {}, {}}, x_version, true);
  has_begun_ = true;
  Sampling& own = sampling_;
  if (!own.is_located) {
    own.splines = knots.splines;
    own.knots = knots.knots;
    own.results = results_.rows();
    own.segment = segment_.reserve(own.results.size());
    plan_.kernels.locate(own);
  }
  return {own.segment, static_cast<std::size_t>(own.results.size())};
}

/// Loads the targets, unless they were located for the same x last time.
void Sampler::begin(const math::Job& job, const Block& block, Index x_version, bool has_segments) {
  const bool has_same_targets =
      job.at.is_even || job.at.view.curves == 1 || block.curves.first == located_curve_;
  sampling_.is_located = x_version != unknown_version && x_version == located_version_ &&
                         has_same_targets && has_segments == sampling_.has_segments;
  sampling_.has_segments = has_segments;
  if (!sampling_.is_located) {
    load_targets(job, block);
    sampling_.will_be_reused = x_version != unknown_version && may_reuse_x(plan_, job);
  }
  located_version_ = sampling_.will_be_reused ? x_version : unknown_version;
  located_curve_ = block.curves.first;
}

void Sampler::sample_in_blocks(const math::Job& job, Index curve, const Fitted& whole,
                               bool* is_out_of_range) {
  const Index targets = job.at.length(curve);
  DynamicSchedule blocks(targets, blocks_per_thread * targets_in_block);
  std::atomic<bool> any_out_of_range = false;
  const auto take_blocks = [&](Sampler& sampler) {
    bool found = false;
    blocks.drain([&](Index first, Index last) {
      for (; first < last; first += targets_in_block)
        sampler.sample_block(job, curve, whole, first, std::min(targets_in_block, last - first),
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

void Sampler::sample_block(const math::Job& job, Index curve, const Fitted& whole, Index first,
                           Index count, bool* is_out_of_range) {
  const auto part = [&](const auto& view) {
    return view.data != nullptr ? part_of(view, curve, first, count) : view;
  };
  const math::Spline<double*>& spline = whole.splines;
  Index start[] = {0, spline.count};
  Fitted fitted{spline, {1, start}, whole.segments};
  const Block block{fitted, {0, 1}, part(job.at.view), part(job.query.from), part(job.out), first};
  results_.assign(1, count);
  sampling_.ahead = prefetch_past(block.out);
  sampling_.is_located = sampling_.will_be_reused = sampling_.has_segments = false;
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
  sampling_.has_shared_targets = shared.data() != nullptr && rows.length(0) == job.at.length(0);
  if (sampling_.has_shared_targets) {
    if (shared_copies_ < rows.count) {
      double* const targets = targets_.reserve(rows.size());
      for (Index i = 0; i < rows.count; ++i)
        std::copy_n(shared.data(), rows.length(i), targets + rows.start[i]);
      shared_copies_ = rows.count;
    }
    sampling_.targets = targets_.data();
    sampling_.targets_ascend = shared.ascend();
    sampling_.unevenness = shared.unevenness();
    sampling_.bins = shared.bins();
    return snap_targets(job, block);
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
  sampling_.unevenness = job.at.is_even ? 0 : math::infinity;
  snap_targets(job, block);
}

void Sampler::snap_targets(const math::Job& job, const Block& block) {
  const double* const targets =
      snapped(job, block, sampling_.targets, sampling_.has_shared_targets, snapped_targets_);
  if (std::exchange(sampling_.targets, targets) == targets) return;
  sampling_.has_shared_targets = false;
  sampling_.unevenness = math::infinity;
}

/// The same points, or a copy if any moves onto an end knot.
const double* Sampler::snapped(const math::Job& job, const Block& block, const double* points,
                               bool are_shared, Buffer<double>& copy) const {
  if (job.rounded == detail::Rounded::neither) return points;
  const Partition& rows = results_.rows();
  const Index* const knots = block.fitted.knots.start;
  double* moved = nullptr;
  for (Index i = 0; i < rows.count; ++i) {
    const double first = block.fitted.splines.x[knots[i]];
    const double last = block.fitted.splines.x[knots[i + 1] - 1];
    if (are_shared && !plan_.targets.may_snap(first, last)) continue;
    if (!may_snap(points + rows.start[i], rows.length(i), first, last)) continue;
    for (Index j = rows.start[i]; j < rows.start[i + 1]; ++j) {
      const double x = detail::snapped(points[j], first, last, job.rounded);
      if (x == points[j] || x != x) continue;
      if (moved == nullptr) std::copy_n(points, rows.size(), moved = copy.reserve(rows.size()));
      moved[j] = x;
    }
  }
  return moved != nullptr ? moved : points;
}

void Sampler::evaluate(const math::Job& job, const Block& block, bool* is_out_of_range) {
  const Kernels& kernels = plan_.kernels;
  const Partition& rows = results_.rows();
  Sampling& own = sampling_;
  own.quantity = job.query.quantity;
  own.ends = job.ends;
  own.splines = block.fitted.splines;
  own.knots = block.fitted.knots;
  own.segments = block.fitted.segments;
  own.results = rows;
  own.is_out_of_range = is_out_of_range;
  own.segment = segment_.reserve(rows.size());
  if (own.targets_ascend) {
    const Index knots = own.splines.count;
    own.first_target = first_target_.reserve(knots);
    own.rounds = &rounds_;
    own.long_runs = long_runs_.reserve(knots / kernels.width);
    own.segment_lists = segment_lists_.reserve(3 * knots + overrun);
    own.unprepared = unprepared_.reserve(knots / kernels.width);
    own.shares = shares_.reserve(own.will_be_reused ? most_rounds * (knots + turn) : 0);
  }
  if (job.has_lower_limits()) {
    const double* const from = load_column(kernels, block.from, block.curves, rows, lower_limits_);
    own.lower_limits = snapped(job, block, from, false, snapped_limits_);
    own.lower_segment = lower_segment_.reserve(rows.size());
  }

  double* const in_place = rows_in_place(block.out, block.curves, rows.size(), rows_owned_);
  own.out = in_place != nullptr ? in_place : out_.reserve(rows.size());
  kernels.sample(own);
  if (in_place == nullptr) kernels.store_rows(own.out, rows, block.curves, block.out);
}

}  // namespace holdform::cpu
