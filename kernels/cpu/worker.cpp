#include "kernels/cpu/worker.hpp"

#include <algorithm>

#include "kernels/math/quantities.hpp"

namespace holdform::cpu {
namespace {

/// With these, the columns of a tile and the rows of the next fit in the first-level cache.
constexpr Index knots_in_tile = 256;
constexpr Index results_in_tile = 1024;

/// Lanes of curves any longer would take too much memory for what they gain.
constexpr Index longest_grouped_curve = 1 << 14;

bool is_ragged(const View& view) { return view.offsets != nullptr && view.curves > 1; }

/// Whether a query asks so little of a long spline that it should not read all of its knots.
bool is_sparse(const math::Job& job, Index curve) {
  constexpr Index knots_per_search = 128;
  return math::traits_of(job.query.quantity).total_columns == 0 &&
         (job.at.length(curve) + 2) * knots_per_search < job.in.y.length(curve);
}

/// The two end segments, and those that hold a target. On these alone the query has the same
/// answers.
std::vector<Knot<>> knots_around_targets(const math::Job& job, Index curve) {
  const math::StoredKnots knots(job.in, curve);
  const Index last = knots.count - 1;
  if (last < 1) return {};
  std::vector<Index> needed{0, 1, last - 1, last};
  for (Index i = 0; i < job.at.length(curve); ++i) {
    const double x = job.at.is_even ? job.at.evenly.point(i, knots.x[0], knots.x[last])
                                    : math::row_of(job.at.view, curve)[i];
    const Index segment = detail::locate([&](Index j) { return knots.x[j]; }, knots.count, x);
    needed.insert(needed.end(), {segment, segment + 1});
  }
  std::ranges::sort(needed);
  needed.erase(std::unique(needed.begin(), needed.end()), needed.end());
  std::vector<Knot<>> found;
  for (const Index j : needed) found.push_back(knots[j]);
  return found;
}

}  // namespace

Worker::Worker(const Plan& plan, int threads_per_curve)
    : plan_(plan),
      input_(plan.kernels),
      fitter_(plan.kernels),
      output_(plan, threads_per_curve),
      long_curves_(plan, input_, fitter_, output_, threads_per_curve) {
  const math::Job& job = plan.job();
  const math::Traits& method = job.method;
  const bool has_recurrence = method.locality != math::Locality::local || !method.has_steps();
  fewest_curves_ = has_recurrence || is_level_major(job.in.y) ? turn : 1;
  longest_in_tile_ =
      job.task == math::Task::evaluate ? INT64_MAX : LongCurves::longest_in_tile(method);
  longest_shared_ =
      method.locality == math::Locality::global ? longest_grouped_curve : math::longest_whole_curve;
  sorts_by_length_ = !method.has_steps() && is_ragged(job.in.y);
  may_fit_segments_alone_ = job.task == math::Task::resample && method.fits_segments_alone &&
                            Fitter::segments_of(job) == Segments::bounded_cubics &&
                            math::traits_of(job.query.quantity).total_columns == 0;
  // The variables take turns on a tile, so what comes after each is the next one's rows.
  for (std::size_t i = 1; i <= plan.jobs.size(); ++i) {
    const bool is_last = i == plan.jobs.size();
    const math::Job& next = plan.jobs[is_last ? 0 : i];
    const auto of = [&](const View& view) { return Lookahead(view, is_last); };
    lookaheads_.push_back({is_last ? of(next.in.x) : Lookahead(), of(next.in.y),
                           of(next.fitted.slopes), of(next.fitted.degrees), of(next.out)});
  }
  // Sweeps and lists of high degrees fill their lanes better from more curves.
  const bool wants_more =
      method.locality == math::Locality::coupled && job.task == math::Task::resample;
  knots_in_tile_ = wants_more ? 2 * knots_in_tile : knots_in_tile;
  if (is_ragged(job.in.y) || is_ragged(job.out)) return;

  const Index points = job.in.y.length(0);
  const Index results = job.out.length(0);
  const auto share = [](Index room, Index each) {
    return (room + each / 2) / std::max<Index>(each, 1);
  };
  // Few targets leave room in the cache for more knots.
  const Index knots = results > 0 && results <= points / 2 ? 2 * knots_in_tile : knots_in_tile_;
  Index count = std::min(share(knots, points), share(results_in_tile, results));
  // A prefetch can follow the levels of just one cache line of curves.
  if (is_level_major(job.in.y) && points >= turn) count = 0;
  if (count > turn) count -= count % turn;
  dense_tile_size_ = points > longest_shared_ ? 1 : std::max(count, fewest_curves_);
}

void Worker::add(Index first, Index last) {
  output_.sampler().own_rows_before(last);
  while (first < last && !sorts_by_length_) {
    const CurveSet curves{first, tile_size(first, last)};
    run(curves);
    first += curves.count;
  }
  output_.sampler().own_rows_before(0);
  while (first < last) enqueue(first++);
}

const Summary& Worker::finish() {
  for (const Queue& queue : queues_) {
    if (queue.size > 0) run({0, queue.size, queue.curves.data()});
  }
  return output_.summary();
}

Index Worker::tile_size(Index first, Index last) const {
  if (dense_tile_size_ > 0) return std::min(dense_tile_size_, last - first);
  const View& y = plan_.job().in.y;
  const MutableView& out = plan_.job().out;
  if (y.length(first) > longest_shared_) return 1;
  Index knots = 0;
  Index results = 0;
  Index count = 0;
  for (; first + count < last && count < knots_in_tile; ++count) {
    const Index points = y.length(first + count);
    const bool is_full = knots >= knots_in_tile_ || results >= results_in_tile;
    if (points > longest_shared_ || (is_full && count % fewest_curves_ == 0)) break;
    knots += points;
    results += out.length(first + count);
  }
  return count;
}

void Worker::enqueue(Index curve) {
  const math::Job& job = plan_.job();
  const Index points = job.in.y.length(curve);
  if (points > longest_shared_) return run({curve, 1});
  const math::Row x = math::row_of(job.in.x, curve);
  const math::Row y = math::row_of(job.in.y, curve);
  std::size_t knots = 0;
  for (Index i = 0; i < points; ++i) {
    knots += math::is_present(math::loaded(x[i], math::Axis::x, job.settings),
                              math::loaded(y[i], math::Axis::y, job.settings));
  }
  if (knots >= queues_.size()) queues_.resize(knots + 1);
  Queue& queue = queues_[knots];
  queue.curves[queue.size++] = curve;
  if (queue.size == turn) run({0, std::exchange(queue.size, 0), queue.curves.data()});
}

void Worker::run(const CurveSet& curves) {
  for (const math::Job& job : plan_.jobs) {
    if (job.task == math::Task::evaluate) {
      evaluate(job, curves);
    } else if (job.in.y.length(curves[0]) > longest_in_tile_) {
      long_curves_.fit(job, curves[0]);
    } else {
      fit(job, curves);
    }
  }
}

/// Whether it is cheaper to fit just the segments that have a target.
bool Worker::has_few_targets(const math::Job& job, const CurveSet& curves) const {
  if (!may_fit_segments_alone_) return false;
  const Index targets = points_in(job.out, curves);
  const Index points = points_in(job.in.y, curves);
  // The two ends of a curve cost as much as a target.
  return targets > 0 && 8 * (targets + curves.count) < 3 * points && points <= most_knots_at_once &&
         targets <= most_targets_at_once;
}

void Worker::fit(const math::Job& job, const CurveSet& curves) {
  Tile& tile = input_.tile();
  const Lookaheads& ahead = lookaheads_[&job - plan_.jobs.data()];
  // The longer stencil has more time to spare for prefetches.
  const bool has_degree_stencil = job.method.chooses_degrees && job.method.has_steps();
  Prefetch* const with_stencil = has_degree_stencil ? tile.with_degrees : tile.with_chords;
  with_stencil[0] = ahead.x.after(curves);
  with_stencil[1] = ahead.degrees.after(curves);
  tile.with_slopes[0] = ahead.y.after(curves);
  tile.with_slopes[1] = ahead.slopes.after(curves);
  output_.sampler().prefetch(ahead.out.after(curves));

  bool is_sparse = has_few_targets(job, curves);
  if (is_sparse) tile.wanted_count = points_in(job.out, curves);
  const bool needs_no_slopes = job.method.linear_degree != 0 && job.task == math::Task::resample;
  if (needs_no_slopes) tile.wanted_count = points_in(job.in.y, curves);
  input_.load(job, curves, !is_sparse && !needs_no_slopes);
  if (input_.curves().count > 0) {
    if (is_sparse && (tile.shortest < 3 || (!input_.failures().empty() && is_ragged(job.out)))) {
      is_sparse = false;
      input_.measure();
    }
    const Fitted fitted =
        is_sparse ? fitter_.fit_segments(
                        job, tile,
                        output_.sampler().locate(job, input_.curves(), tile, input_.x_version()))
                  : fitter_.fit(job, tile, output_.slopes_in_place(job, input_));
    output_.write(job, input_, fitted, Outcomes::of(tile));
    sorts_by_length_ |= !job.method.has_steps() && tile.shortest < tile.longest;
  }
  output_.fail_rejected(job, input_);
}

void Worker::evaluate(const math::Job& job, const CurveSet& curves) {
  if (curves.count == 1 && is_sparse(job, curves[0])) {
    const std::vector<Knot<>> knots = knots_around_targets(job, curves[0]);
    if (knots.empty()) return output_.fail(job, curves[0], Failure::too_few_points);
    const auto field = [&](const double& first) {
      return strided(&first, 1, std::ssize(knots), 0, 4);
    };
    const Knot<>& first = knots.front();
    const math::Spline<double*> spline = input_.load_stored(
        {field(first.x), field(first.y), field(first.slope), field(first.degree)}, {0, 1});
    return output_.write(job, curves, {spline, input_.tile().knots}, {}, input_.x_version());
  }
  output_.sampler().prefetch(lookaheads_.front().out.after(curves));
  const math::Spline<double*> splines = input_.load_stored(job.in, curves);
  if (input_.curves().count > 0) output_.write(job, input_, {splines, input_.tile().knots}, {});
  output_.fail_rejected(job, input_);
}

}  // namespace holdform::cpu
