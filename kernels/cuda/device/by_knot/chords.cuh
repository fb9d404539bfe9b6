// The first stencil over a tile. Its checks and bounds need only the exponent and the first digits
// of each number, so they read its upper half as an integer, and leave the FP64 units alone.
#pragma once

#include "kernels/cuda/device/by_knot/tile.cuh"
#include "kernels/math/chords.hpp"

namespace holdform::gpu {

/// Ordered as the magnitudes are, with NaN above infinity.
__device__ inline int magnitude_key(double value) { return __double2hiint(value) & INT32_MAX; }

/// In the chords' column, NaN marks the slots at which no segment starts.
__device__ inline bool is_quiet_nan(double value) { return magnitude_key(value) >= 0x7ff8'0000; }

/// True only if the segment neither overflows nor underflows, and no two such x differ by infinity.
__device__ inline bool is_surely_clean(double x0, double x1, double width, double rise,
                                       double chord) {
  const int largest = max(max(magnitude_key(x0), magnitude_key(x1)),
                          max(magnitude_key(rise), magnitude_key(chord)));
  const int least = magnitude_key(math::narrowest<double>);
  const bool may_underflow =
      magnitude_key(chord) < least && (magnitude_key(rise) | __double2loint(rise)) != 0;
  return __double2hiint(width) >= least && !may_underflow &&
         largest < magnitude_key(math::steepest<double>);
}

/// The fields of a math::ChordBounds as keys. Lower bounds are negated, so that all are maxima.
struct BoundKeys {
  enum : std::uint8_t { least_width, least_chord, largest_chord, largest_x, largest_y, count };

  int keys[count];

  __device__ static BoundKeys none() { return {{-INT32_MAX, -INT32_MAX, 0, 0, 0}}; }
  __device__ static BoundKeys& of_tile() { return block_variable<BoundKeys, BoundKeys>(); }

  __device__ void raise(int field, int key) { keys[field] = max(keys[field], key); }

  __device__ void add_to_tile() const {
#pragma unroll
    for (int field = 0; field < count; ++field) {
      int key = keys[field];
#pragma unroll
      for (int distance = 1; distance < warp_threads; distance *= 2)
        key = max(key, __shfl_xor_sync(~0U, key, distance));
      if (lane_rank() == 0) atomicMax(&of_tile().keys[field], key);
    }
  }

  [[nodiscard]] __device__ math::ChordBounds<double> bounds() const {
    const auto below = [&](int field) { return __hiloint2double(-keys[field], 0); };
    const auto above = [&](int field) { return __hiloint2double(keys[field], -1); };
    return {below(least_width), below(least_chord), above(largest_chord), above(largest_x),
            above(largest_y)};
  }
};

/// Fills the chords' column. If the curves are raw, it marks each that may need cleaning, and
/// returns whether there is one. With `Bounds`, it adds to BoundKeys::of_tile().
template <bool Bounds>
__device__ bool measure_chords(const Tile& tile, bool is_raw) {
  const Curve<SharedColumn> all = tile.columns();
  BoundKeys own = BoundKeys::none();
  bool any_dirty = false;
  if (thread_rank() == 0) all.chord[-1] = math::not_a_number;
  tile.for_each_slot([&](const Place& place, CurveState& state) {
    const int i = place.item;
    double chord = math::not_a_number;
    if (place.point + 1 < state.count) {
      const double x0 = all.x[i];
      const double x1 = all.x[i + 1];
      const double y0 = all.y[i];
      const double y1 = all.y[i + 1];
      const double width = x1 - x0;
      const double rise = y1 - y0;
      chord = rise / width;
      const bool is_clean = is_surely_clean(x0, x1, width, rise, chord);
      if (is_raw && !is_clean) state.is_dirty = any_dirty = true;
      own.raise(BoundKeys::least_width, -magnitude_key(width));
      own.raise(BoundKeys::least_chord, -magnitude_key(chord));
      own.raise(BoundKeys::largest_chord, magnitude_key(chord));
      own.raise(BoundKeys::largest_x, max(magnitude_key(x0), magnitude_key(x1)));
      own.raise(BoundKeys::largest_y, max(magnitude_key(y0), magnitude_key(y1)));
    }
    all.chord[i] = chord;
  });
  if (Bounds) own.add_to_tile();
  if (is_raw && thread_rank() < tile.curves && tile.state(thread_rank()).count < 2)
    tile.state(thread_rank()).is_dirty = any_dirty = true;
  return __syncthreads_or(any_dirty) != 0;
}

}  // namespace holdform::gpu
