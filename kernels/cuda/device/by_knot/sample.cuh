// Evaluates a tile, with a thread to each target.
//
// A target in a segment above degree 3 is deferred to a list, so that cubics never wait for a power
// loop. Results are then staged in shared memory, to reach the caller's rows in whole sectors.
#pragma once

#include "kernels/cuda/device/by_knot/segments.cuh"

namespace holdform::gpu {

/// Modest degrees fill the list from its front, and those with longer loops from its back.
class DeferredTargets {
 public:
  __device__ explicit DeferredTargets(const SharedLayout& layout) : layout_(layout) {}

  /// The block must pass a barrier before the next add().
  __device__ static void clear() {
    if (thread_rank() == 0) sizes() = {};
  }

  __device__ void add(int item, int slot, int degree) const {
    const int place = degree <= detail::modest_degree
                          ? atomicAdd(&sizes().modest, 1)
                          : layout_.capacity.staged - 1 - atomicAdd(&sizes().steep, 1);
    layout_.deferred[place] = {static_cast<std::uint16_t>(item), static_cast<std::uint16_t>(slot)};
  }

  /// No warp takes both kinds at once. The steep ones come last, and so go to the warps that have
  /// had the fewest turns.
  template <class Visit>
  __device__ __forceinline__ void for_each(Visit visit) const {
    const int modest = sizes().modest;
    const int first_steep = (modest + warp_threads - 1) / warp_threads * warp_threads;
    for_each_item(first_steep + sizes().steep, [&](int i) {
      if (i >= modest && i < first_steep) return;
      visit(layout_.deferred[i < modest ? i : layout_.capacity.staged - 1 - (i - first_steep)]);
    });
  }

 private:
  struct Sizes {
    int modest;
    int steep;
  };

  __device__ static Sizes& sizes() { return block_variable<Sizes, Sizes>(); }

  const SharedLayout& layout_;
};

__device__ inline double target_at(const math::Job& job, const Tile& tile, const Place& place) {
  if (tile.layout.capacity.cached_targets > 0) return tile.layout.cached_targets[place.point];
  if (!job.at.is_even) return TileView(job.at.view, origin().targets)[place];
  const Curve<SharedColumn> curve = tile.curve(place.curve);
  return job.at.evenly.point(place.point, curve.x[0], curve.x[curve.last()]);
}

template <class Segments>
__device__ void sample_segments(const math::Job& job, const Tile& tile, const Segments& segments) {
  const SharedLayout& layout = tile.layout;
  const TileRows rows = tile.result_rows();
  const volatile int& size = origin().result_count;
  const auto store = [&](const Place& place, double result) {
    TileView(job.out, origin().results).set(place, result);
  };
  const auto place_of = [&](int number) { return rows.place(number, is_point_major(job.out)); };
  const DeferredTargets deferred(layout);
  const int chunk = layout.capacity.staged > 0 ? layout.capacity.staged : most_samples_in_tile;

#pragma unroll 1
  for (int done = 0; done < size; done += chunk) {
    const auto count = [&] { return min(size - done, chunk); };
    const bool stages = segments.has_high_degrees();
    if (stages) {
      DeferredTargets::clear();
      __syncthreads();
    }
    for_each_item(count(), [&](int item) {
      const Place place = place_of(done + item);
      double number = math::not_a_number;  // The result, or the target if that is deferred.
      if (tile.state(place.curve).count > 0) {
        number = snapped(job, tile.curve(place.curve), target_at(job, tile, place));
        const int slot = segments.locate(place.curve, number);
        if (stages && slot != outside && layout.whole_degree[slot] > 3) {
          deferred.add(item, slot, layout.whole_degree[slot]);
        } else {
          number = segments.template at<false>(place, slot, number);
        }
      }
      if (stages) {
        layout.staging[item] = number;
      } else {
        store(place, number);
      }
    });
    if (!stages) continue;
    __syncthreads();
    deferred.for_each([&](DeferredTarget target) {
      double& number = layout.staging[target.item];
      number = segments.template at<true>(place_of(done + target.item), target.slot, number);
    });
    __syncthreads();
    for_each_item(count(), [&](int item) { store(place_of(done + item), layout.staging[item]); });
  }

  if (!job.ends.has(Extrapolate::error)) return;
  __syncthreads();
  for_each_item(size, [&](int number) {
    const Place place = place_of(number);
    if (tile.state(place.curve).is_out_of_range) store(place, math::not_a_number);
  });
}

/// MayBeHigh: a degree may be above 3.
template <class Quantity, bool MayBeHigh>
__device__ void sample(const math::Job& job, const Tile& tile, bool are_bounded) {
  if constexpr (math::HasPiece<Quantity>) {
    sample_segments(job, tile, PreparedSegments<Quantity, MayBeHigh>(job, tile, are_bounded));
  } else {
    sample_segments(job, tile, KnotSegments<Quantity>(job, tile));
  }
}

}  // namespace holdform::gpu
