#include "kernels/cuda/plan.hpp"

#include <algorithm>
#include <bit>

#include "kernels/cuda/knot_tiles.hpp"
#include "kernels/cuda/runtime.hpp"
#include "kernels/cuda/transformed.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform::gpu {
namespace {

/// With fewer curves than this to a block, shared memory keeps too few threads at work.
constexpr int fewest_shared_lanes = 16;

/// A ragged batch is not worth sorting if its longest curves still give each lane of a warp one.
constexpr int fewest_unsorted_lanes = 32;

/// Enough to keep a multiprocessor full and to even out the last wave.
constexpr Index blocks_per_multiprocessor = 16;

constexpr Index most_pool_doubles = (Index{512} << 20) / sizeof(double);

int total_columns(const math::Job& job) {
  return math::traits_of(job.query.quantity).total_columns;
}

WorkspaceLayout layout_of(const math::Job& job) {
  const math::Traits& method = job.method;
  const int extras = job.settings.extras.size();
  // Running totals take the chords' column, and then scratch columns.
  const int scratch = std::max(method.scratch_columns, total_columns(job) - 1);
  return {method.locality, method.growth, math::Curve<double>::fixed_columns + extras + scratch,
          extras, job.task == math::Task::fit && method.growth == 1};
}

/// The longest curves of which shared memory holds so many.
int longest_shared(const WorkspaceLayout& layout, int lanes) {
  int points = 0;
  while (lanes * layout.doubles_for(points + 1) <= shared_doubles) ++points;
  return points;
}

/// Calls visit.operator()<group>() for a group that has a thread to each curve.
template <class Visit>
void with_group(MethodGroup group, Visit visit) {
  if (group == MethodGroup::splitting) visit.template operator()<MethodGroup::splitting>();
  if (group == MethodGroup::minimal) visit.template operator()<MethodGroup::minimal>();
  if (group == MethodGroup::sequential) visit.template operator()<MethodGroup::sequential>();
}

}  // namespace

Bounds Bounds::of(const math::Job& job) {
  const auto total = [&](const View& view) {
    return view.offsets != nullptr && view.curves > 1 ? view.points : view.points * job.curves();
  };
  const View& y = job.in.y;
  const Points& at = job.at;
  return {y.offsets != nullptr ? 0 : y.points, y.points,
          at.is_even ? at.evenly.count : at.view.points, total(y),
          at.is_even ? at.evenly.count * job.curves() : total(at.view)};
}

Plan::Plan(const math::Job& job, const Bounds& bounds, Arena& arena, Summary* summary)
    : job_(job),
      bounds_(bounds),
      layout_(layout_of(job)),
      summary_(summary),
      most_blocks_(blocks_per_multiprocessor * device_attribute(cudaDevAttrMultiProcessorCount)) {
  if (job.curves() == 0) return;
  if (job.is_transformed()) {
    transformed_ = std::make_shared<TransformedPlan>(job, bounds, arena, summary);
    return;
  }
  const Index fewest_samples = job.at.view.offsets != nullptr ? 0 : bounds.most_samples;
  // In single precision, only the kernel can tell which curves have too many usable points.
  const bool is_single = job.settings.is_single;
  const bool any_long = is_long(bounds.longest, is_single ? 0 : bounds.most_samples);
  const bool all_long = !is_single && is_long(bounds.shortest, fewest_samples);
  const Index most = bounds.points / most_points_in_tile + bounds.samples / most_samples_in_tile;
  if (any_long) long_curves_.most = std::min(job.curves(), std::max<Index>(most, 1));
  if (!all_long && job.method.has_steps()) {
    // Running totals may take the column of an extra input.
    const int to_fit =
        math::Curve<double>::fixed_columns + job.method.scratch_columns + layout_.extras;
    knot_tiles_ = plan_knot_tiles(job, bounds, std::max(to_fit, layout_.columns - layout_.extras));
    knot_tiles_->summary = summary;
    order_.curves = knot_tiles_->long_curves = arena.take<Index>(long_curves_.most);
    order_.listed = knot_tiles_->long_count = arena.take<unsigned long long>(any_long ? 1 : 0);
  } else if (!all_long) {
    const bool is_uneven = bounds.shortest < bounds.longest &&
                           bounds.longest > longest_shared(layout_, fewest_unsorted_lanes);
    if (any_long || is_uneven) order_ = sort_.emplace(job.curves(), arena).order();
    plan_curve_tiles();
  }
  if (any_long) plan_long_curves(arena);
  take_pool(arena);
}

Pool Plan::size_pool(Index tiles, Index tile_doubles) const {
  const Index affordable = std::min(most_pool_doubles / tile_doubles, most_blocks_);
  return {.doubles = std::max<Index>(std::min(tiles, affordable), 1) * tile_doubles};
}

/// Short curves and windows take turns, so the same memory serves both.
void Plan::take_pool(Arena& arena) {
  const Index for_tiles = tilings_.empty() ? 0 : tilings_.back().curves.pool.doubles;
  double* const memory = arena.take<double>(std::max(for_tiles, long_curves_.pool.doubles));
  if (for_tiles > 0) tilings_.back().curves.pool.memory = memory;
  if (long_curves_.pool.doubles > 0) long_curves_.pool.memory = memory;
}

void Plan::plan_curve_tiles() {
  const int longest = static_cast<int>(std::min(bounds_.longest, most_points_in_tile));
  // Without an order, one launch takes every curve.
  int shortest = sort_ ? static_cast<int>(bounds_.shortest) : longest;
  const auto add = [&](int up_to, int lanes, const Pool& pool) {
    tilings_.push_back({{layout_, order_, shortest, up_to, lanes, pool, summary_},
                        std::min(divide_up(job_.curves(), lanes), most_blocks_)});
    shortest = up_to + 1;
  };
  for (int lanes = most_lanes; lanes >= fewest_shared_lanes; lanes /= 2) {
    const int up_to = std::min(longest_shared(layout_, lanes), longest);
    if (up_to >= shortest) add(up_to, lanes, {});
  }
  if (shortest > longest) return;

  const Index curves = std::clamp<Index>(bounds_.points / shortest, 1, job_.curves());
  const int lanes =
      static_cast<int>(std::bit_ceil<std::uint64_t>(std::min<Index>(curves, most_lanes)));
  // Room for all the points in tiles of the longest curves, and for ragged edges.
  const Index tiles =
      std::min(divide_up(curves, lanes), divide_up(2 * bounds_.points, Index{lanes} * longest));
  add(longest, lanes, size_pool(tiles, lanes * layout_.doubles_for(longest)));
}

void Plan::plan_long_curves(Arena& arena) {
  const Index most = long_curves_.most;
  const bool is_cut =
      layout_.locality != math::Locality::global && bounds_.longest > most_points_in_tile;
  const Index windows = most + (is_cut ? bounds_.points / math::window_segments : 0);
  const Index coupled = is_cut && layout_.locality == math::Locality::coupled ? windows : 0;
  scan_.emplace(most, arena);
  long_curves_ = {layout_,
                  order_,
                  most,
                  arena.take<Tally>(most + 1),
                  arena.take<Progress>(most),
                  arena.take<double>(bounds_.points * layout_.doubles_per_point()),
                  arena.take<math::Coupling<double>>(coupled),
                  arena.take<math::BorderEquation>(coupled),
                  {},
                  summary_};
  const bool by_knot = job_.method.has_steps();
  window_blocks_ = std::min(by_knot ? windows : divide_up(windows, most_lanes), most_blocks_);
  if (is_cut && !by_knot) {
    const Index tile_doubles = most_lanes * layout_.doubles_for(math::widest_window);
    long_curves_.pool = size_pool(window_blocks_, tile_doubles);
    window_blocks_ = long_curves_.pool.doubles / tile_doubles;
  }
}

void Plan::launch(cudaStream_t stream) const {
  if (summary_ != nullptr)
    check(cudaMemsetAsync(summary_, 0, sizeof(Summary), stream), "clear the summary");
  if (transformed_) transformed_->launch(most_blocks_, stream);
  if (knot_tiles_) {
    if (scan_) {
      check(cudaMemsetAsync(knot_tiles_->long_count, 0, sizeof *order_.listed, stream),
            "clear scratch memory");
    }
    if (job_.settings.is_single) {
      launch_single_tiles(job_, *knot_tiles_, bounds_.longest, stream);
    } else if (!launch_dedicated_tiles(job_, *knot_tiles_, stream)) {
      launch_general_tiles(job_, *knot_tiles_, stream);
    }
  }
  if (sort_) sort_->launch(job_, {most_blocks_, stream});
  for (const Tiling& tiling : tilings_) {
    with_group(group_of(job_.method), [&]<MethodGroup group> {
      launch_curve_tiles<group>(job_, tiling.curves, {tiling.blocks, stream});
    });
  }
  if (scan_) launch_long_curves(stream);
}

void Plan::launch_windows(const Grid& by_curves) const {
  const Grid grid{window_blocks_, by_curves.stream};
  if (layout_.locality == math::Locality::coupled) {
    launch_window_knots(job_, long_curves_, WindowPass::couple, grid);
    launch_borders(long_curves_, by_curves);
  }
  if (job_.method.has_steps()) launch_window_knots(job_, long_curves_, WindowPass::fit, grid);
  with_group(group_of(job_.method),
             [&]<MethodGroup group> { launch_curve_windows<group>(job_, long_curves_, grid); });
}

void Plan::launch_long_curves(cudaStream_t stream) const {
  const LongCurves& curves = long_curves_;
  const Index pieces =
      curves.most + (bounds_.points * layout_.growth + bounds_.samples) / piece_points;
  const Grid by_pieces{std::min(pieces, most_blocks_), stream};
  const Grid by_curves{std::min(curves.most, most_blocks_), stream};

  check(cudaMemsetAsync(curves.progress, 0, curves.most * sizeof(Progress), stream),
        "clear scratch memory");
  scan_->launch(job_, curves, stream);
  launch_load(job_, curves, by_pieces);
  if (job_.task != math::Task::evaluate) {
    launch_clean(job_, curves, by_curves);
    launch_windows(by_curves);
  }
  if (layout_.growth > 1 || total_columns(job_) > 0) launch_tabulate(job_, curves, by_curves);
  launch_store(job_, curves, by_pieces);
  launch_report(job_, curves, by_pieces);
}

}  // namespace holdform::gpu
