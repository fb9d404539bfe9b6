// Brings a tile's curves into shared memory, and cleans those that need it.
#pragma once

#include "kernels/cuda/device/by_knot/chords.cuh"
#include "kernels/cuda/device/by_knot/warp_workers.cuh"
#include "kernels/math/input.hpp"

namespace holdform::gpu {

/// The numbers in so many of a view's rows, from one of them on.
__device__ inline Index extent(const View& view, Index first, int rows) {
  return view.offsets != nullptr ? view.offsets[first + rows] - view.offsets[first]
                                 : rows * view.points;
}

/// Takes as many consecutive curves as fit, but no more than `most`, so that a tile of a ragged
/// batch is as contiguous as any other. It takes none if the first is long.
__device__ inline Tile make_tile(const SharedLayout& layout, const math::Job& job,
                                 const View& results, int most) {
  const View& y = job.in.y;
  const Index first = origin().curve;
  const int curve = thread_rank();
  bool fits = false;
  if (curve == 0) {
    layout.first_slot[0] = layout.first_result[0] = 0;
    BoundKeys::of_tile() = BoundKeys::none();
    origin().targets = job.at.view.start(first);
    origin().results = results.start(first);
  }
  if (curve < min(layout.capacity.curves, most) && first + curve < y.curves) {
    const Index slots = extent(y, first, curve + 1);
    const Index places = extent(results, first, curve + 1);
    // Padding after a fit has no limit, but such a curve is alone in its tile.
    fits = slots <= layout.capacity.slots &&
           (places <= most_samples_in_tile || (curve == 0 && !layout.capacity.samples));
    layout.first_slot[curve + 1] = static_cast<int>(slots);
    layout.first_result[curve + 1] = static_cast<int>(min(places, most_samples_in_tile));
  }
  const Tile tile{layout, __syncthreads_count(fits),
                  y.offsets != nullptr ? -1 : static_cast<int>(y.points)};
  if (fits) {
    const int count = layout.first_slot[curve + 1] - layout.first_slot[curve];
    tile.state(curve) = {.count = static_cast<std::int16_t>(count)};
    if (curve + 1 == tile.curves) origin().result_count = layout.first_result[curve + 1];
  }
  return tile;
}

/// Copies a row that all curves share to shared memory, if it was given room there.
__device__ inline void cache_row(const View& view, SharedColumn cache, int count) {
  for_each_item(count, [&](int j) { cache[j] = math::row_of(view, 0)[j]; });
}

/// Copies a view's numbers as they are stored. Each thread starts all its loads before it waits for
/// any, which converting them would make it do.
__device__ inline void load_column(const Tile& tile, const View& view, SharedColumn column) {
  constexpr int batch = most_points_in_tile / tile_threads;
  const auto rows = tile_view(view);
  StoredNumber numbers[batch];
  int slots[batch];
#pragma unroll
  for (int i = 0; i < batch; ++i) {
    const int number = thread_rank() + i * tile_threads;
    slots[i] = -1;
    if (number >= tile.slots()) continue;
    const Place place =
        rows.is_flat() ? Place{0, 0, number} : tile.rows().place(number, is_point_major(view));
    numbers[i].read(view, rows.index(place));
    slots[i] = place.item;
  }
#pragma unroll
  for (int i = 0; i < batch; ++i) {
    if (slots[i] >= 0) column[slots[i]] = numbers[i].value(Element::float64);
  }
}

__device__ inline void widen(double& number, Element element) {
  if (element != Element::float64) number = StoredNumber(number).value(element);
}

/// Leaves x and y as doubles, transformed unless they are the knots of stored splines.
__device__ inline void load_points(const math::Job& job, const Tile& tile, bool are_knots) {
  const Curve<SharedColumn> all = tile.columns();
  const bool is_cached = tile.layout.capacity.cached_x > 0;
  if (is_cached) {
    for_each_item(tile.slots(),
                  [&](int i) { all.x[i] = tile.layout.cached_x[tile.rows().place(i).point]; });
  } else {
    load_column(tile, job.in.x, all.x);
  }
  load_column(tile, job.in.y, all.y);
  __syncthreads();

  const Element x_element = is_cached ? Element::float64 : job.in.x.element;
  const bool transforms = !are_knots && math::has_transform(job.settings);
  if (x_element == Element::float64 && job.in.y.element == Element::float64 && !transforms) return;
  for_each_item(tile.slots(), [&](int i) {
    widen(all.x[i], x_element);
    widen(all.y[i], job.in.y.element);
    if (!transforms) return;
    all.x[i] = math::transformed<double>(all.x[i], math::Axis::x, job.settings);
    all.y[i] = math::transformed<double>(all.y[i], math::Axis::y, job.settings);
  });
  __syncthreads();
}

/// Marks each curve that has a slope beyond the arithmetic, and returns whether there is one.
__device__ inline bool load_given_slopes(const View& dydx, const Tile& tile) {
  const SharedColumn given = tile.columns().extras;
  load_column(tile, dydx, given);
  __syncthreads();
  bool any_dirty = false;
  tile.for_each_slot([&](const Place& place, CurveState& state) {
    widen(given[place.item], dydx.element);
    if (math::is_too_steep(given[place.item])) state.is_dirty = any_dirty = true;
  });
  return __syncthreads_or(any_dirty) != 0;
}

/// A warp to each dirty curve. What cleaning removes leaves unused slots at the end of its row.
template <bool TakesDydx>
__device__ void clean_curves(const math::Job& job, const Tile& tile) {
  const Duplicates policy = job.settings.duplicates;
  const bool maps_points = !tile.layout.capacity.samples;
  const WarpWorkers workers;
#pragma unroll 1
  for (int curve = warp_rank(); curve < tile.curves; curve += tile_threads / warp_threads) {
    CurveState& state = tile.state(curve);
    if (!state.is_dirty) continue;
    const Curve<SharedColumn> raw = tile.curve(curve);
    const SharedArray<std::int16_t> knot_of = tile.layout.knot_of + tile.layout.first_slot[curve];
    if (maps_points) workers.for_each(raw.count, [&](Index point) { knot_of[point] = -1; });
    math::SlopeColumns<SharedColumn> slopes;
    if (TakesDydx && job.settings.has_dydx())
      slopes = {math::row_of(job.extras[0], origin().curve + curve), raw.extras};
    const math::Cleaned cleaned = math::clean(
        raw.x, raw.y, raw.count, math::PointList<SharedColumn>::within(raw), policy, workers,
        [&](Index knot, Index point) {
          if (maps_points) knot_of[point] = static_cast<std::int16_t>(knot);
        },
        slopes);
    if (lane_rank() != 0) continue;
    state.failure = cleaned.failure;
    state.count = static_cast<std::int16_t>(cleaned.failure == Failure::none ? cleaned.count : 0);
  }
  if (thread_rank() == 0) BoundKeys::of_tile() = BoundKeys::none();
  __syncthreads();
}

/// Leaves the tile's curves clean or failed, with their chords measured.
template <bool Bounds, bool TakesDydx>
__device__ void load_data(const math::Job& job, const Tile& tile) {
  load_points(job, tile, false);
  const bool too_steep =
      TakesDydx && job.settings.has_dydx() && load_given_slopes(job.extras[0], tile);
#pragma unroll 1
  for (bool is_raw = true; measure_chords<Bounds>(tile, is_raw) || (is_raw && too_steep);
       is_raw = false) {
    clean_curves<TakesDydx>(job, tile);
  }
}

/// Leaves the tile as a fit would.
__device__ inline void load_splines(const math::Job& job, const Tile& tile) {
  const Curve<SharedColumn> all = tile.columns();
  load_column(tile, job.in.slopes, all.slope);
  load_column(tile, job.in.degrees, all.degree);
  load_points(job, tile, true);
  if (thread_rank() < tile.curves) {
    CurveState& state = tile.state(thread_rank());
    const Index knots = math::count_knots(tile.curve(thread_rank()).x, state.count);
    state.count = static_cast<std::int16_t>(knots < 2 ? 0 : knots);
    if (knots < 2) state.failure = Failure::too_few_points;
  }
  __syncthreads();
  tile.for_each_slot([&](const Place& place, const CurveState& state) {
    const int i = place.item;
    tile.layout.whole_degree[i] =
        place.point + 1 < state.count ? __double2loint(all.degree[i]) : no_segment;
    widen(all.slope[i], job.in.slopes.element);
    widen(all.degree[i], Element::int32);
  });
  __syncthreads();
}

}  // namespace holdform::gpu
