// Stores a tile's fits, with a thread to each place in the caller's rows.
#pragma once

#include "kernels/cuda/device/by_knot/tile.cuh"
#include "kernels/cuda/device/results.cuh"

namespace holdform::gpu {

__device__ inline void store_fits(const math::Job& job, const Tile& tile) {
  const SharedLayout& layout = tile.layout;
  const Curve<SharedColumn> all = tile.columns();
  const TileRows rows = tile.result_rows();
  // Calls put(place, slot), where the slot is negative if no knot belongs at the place.
  const auto for_each_place = [&](auto put) {
    for_each_item(rows.size(), [&](int number) {
      const Place place = rows.place(number, is_point_major(job.fitted.slopes));
      const CurveState& state = tile.state(place.curve);
      const int start = layout.first_slot[place.curve];
      int knot = place.point < state.count ? place.point : -1;
      if (state.is_dirty && state.count > 0 && !job.stores_knots())
        knot = layout.knot_of[start + place.point];
      put(place, knot >= 0 ? start + knot : -1);
    });
  };
  const auto number = [](SharedColumn column, int slot) {
    return slot >= 0 ? column[slot] : math::not_a_number;
  };

  const TileView slopes(job.fitted.slopes, origin().results);
  const auto degrees = tile_view(job.fitted.degrees);
  for_each_place([&](const Place& place, int slot) {
    slopes.set(place, number(all.slope, slot));
    static_cast<std::int32_t*>(job.fitted.degrees.data)[degrees.index(place)] =
        slot >= 0 && layout.whole_degree[slot] != no_segment ? layout.whole_degree[slot] : 0;
  });
  if (!job.stores_knots()) return;

  const auto x = tile_view(job.fitted.x);
  const auto y = tile_view(job.fitted.y);
  for_each_place([&](const Place& place, int slot) {
    x.set(place, number(all.x, slot));
    y.set(place, number(all.y, slot));
  });
  if (rows.size() == most_samples_in_tile && tile.curves == 1) {
    const Stripe padding{most_samples_in_tile + thread_rank(), tile_threads};
    store_fit(job, origin().curve, Spline<SharedColumn>::of(all), padding,
              [](Index) { return -1; });
  }
}

}  // namespace holdform::gpu
