// Runs a method's steps on a tile, with a thread to each knot. See kernels/math/curve.hpp for what
// each member means. Every step ends at a barrier, and i counts slots.
#pragma once

#include "kernels/cuda/device/by_knot/chords.cuh"
#include "kernels/math/gaps.hpp"

namespace holdform::gpu {

/// A degree or a step's code, from its bits: a conversion would take the FP64 units.
__device__ inline int whole_number(double value) {
  const auto bits = static_cast<std::uint64_t>(__double_as_longlong(value));
  const int exponent = static_cast<int>(bits >> 52 & 0x7ff) - 1023;
  const auto size = static_cast<int>((bits << 11 | std::uint64_t{1} << 63) >> (63 - exponent));
  return __double2hiint(value) < 0 ? -size : size;
}

/// If the tile holds windows, `knot_of` is nonzero at their borders, and the first scratch column
/// has the values of the unknowns there.
template <bool HasWindows>
class KnotThreads {
 public:
  using Lane = double;

  SharedColumn x;
  SharedColumn y;
  SharedColumn chord;
  SharedColumn slope;
  SharedColumn degree;
  double slope_noise = math::infinity;

  /// Once the chords are measured, and their bounds too if the method needs the noise.
  __device__ KnotThreads(const Tile& tile, bool needs_noise)
      : x(tile.columns().x),
        y(tile.columns().y),
        chord(tile.columns().chord),
        slope(tile.columns().slope),
        degree(tile.columns().degree),
        tile_(tile) {
    double& noise = block_variable<Noise, double>();
    if (thread_rank() == 0) {
      run_count() = 0;
      noise = needs_noise ? BoundKeys::of_tile().bounds().slope_noise() : math::infinity;
    }
    has_lone_segment_ =
        !all_knots(thread_rank() >= tile.curves || tile.state(thread_rank()).count != 2);
    slope_noise = noise;
  }

  [[nodiscard]] __device__ SharedColumn extra(int /*only*/) const { return tile_.columns().extras; }
  [[nodiscard]] __device__ SharedColumn borrow_degrees() const { return degree; }
  [[nodiscard]] __device__ double width(Index i) const { return x[i + 1] - x[i]; }

  [[nodiscard]] __device__ bool is_first(Index i) const { return is_last(i - 1); }
  [[nodiscard]] __device__ bool is_last(Index i) const { return is_quiet_nan(chord[i]); }

  [[nodiscard]] __device__ double chord_or(Index i, double other) const {
    return is_last(i) ? other : chord[i];
  }
  [[nodiscard]] __device__ double width_or(Index i, double other) const {
    return is_last(i) ? other : width(i);
  }

  [[nodiscard]] __device__ bool has_lone_segment() const { return has_lone_segment_; }
  [[nodiscard]] __device__ static bool all_knots(bool own) { return __syncthreads_and(own) != 0; }

  template <class Step>
  __device__ void set_inner_slopes(Step step) const {
    for_each_segment([&](int i) {
      if (!is_first(i)) slope[i] = step(i);
    });
  }

  template <class Step>
  __device__ void set_inner_slopes(Step step, int every_degree) const {
    for_each_segment([&](int i) {
      if (!is_first(i)) slope[i] = step(i);
      degree[i] = every_degree;
    });
  }

  /// A thread to each end.
  template <class Step>
  __device__ void set_end_slopes(Step step) const {
    for_each_item(2 * tile_.curves, [&](int end) {
      const int count = tile_.state(end / 2).count;
      if (count <= 2) return;
      const bool is_right = end % 2 == 1;
      const int knot = tile_.layout.first_slot[end / 2] + (is_right ? count - 1 : 0);
      const int outer = is_right ? knot - 1 : knot;
      slope[knot] = step(math::segment_pair(*this, outer, is_right ? outer - 1 : outer + 1));
    });
    __syncthreads();
  }

  template <class Step>
  __device__ void set_segments(SharedColumn column, Step step) const {
    for_each_segment([&](int i) { column[i] = step(i); });
  }

  /// Returns the highest of this thread's, or infinity from 2^21 on, where keys are not exact.
  template <class Step>
  [[nodiscard]] __device__ double set_degrees(Step step) const {
    int highest = 0;
    for_each_segment([&](int i) { highest = max(highest, magnitude_key(degree[i] = step(i))); });
    return highest >= magnitude_key(0x1p21) ? math::infinity : __hiloint2double(highest, 0);
  }

  __device__ void fill_degrees(int value) const {
    for_each_segment([&](int i) { degree[i] = value; });
  }

  /// A known slope ends both sweeps, so the runs of unknowns are systems of their own. They are
  /// listed, and a thread sweeps each: that fills more lanes, for fewer steps, than whole curves.
  template <class System, class Finish>
  __device__ void solve(Finish finish) const {
    const SharedArray<std::uint16_t> run_ends = tile_.layout.list;
    const SharedColumn solution = tile_.columns().scratch(0);
    for_each_segment([&](int i) {
      if (is_unknown(i) && !is_unknown(i + 1))
        run_ends[atomicAdd(&run_count(), 1)] = static_cast<std::uint16_t>(i + 1);
    });
    for_each_item(run_count(), [&](int run) { sweep<System>(run_ends[run], solution); });
    __syncthreads();
    for_each_segment([&](int i) {
      if (is_quiet_nan(slope[i]))
        slope[i] = finish(solution[i], math::not_a_number, chord[i - 1], chord[i]);
    });
  }

  template <class Step>
  __device__ void for_each_curve(Step step) const {
    tile_.for_each_curve([&](int number) { step(curve(number)); });
    __syncthreads();
  }

  template <class Step>
  __device__ void warn_where(math::Outcome<double>& /*of_thread*/, Warning warning,
                             Step step) const {
    tile_.for_each_curve([&](int number) {
      if (step(curve(number))) tile_.state(number).warnings |= static_cast<std::uint8_t>(warning);
    });
    __syncthreads();
  }

  [[nodiscard]] __device__ Curve<SharedColumn> curve(int number) const {
    Curve<SharedColumn> own = tile_.curve(number);
    if (HasWindows) {
      own.begin = tile_.state(number).begin;
      own.end = tile_.state(number).end;
    }
    return own;
  }

  /// The last step after any method. It notes each curve's highest degree, and marks the gaps.
  __device__ void finish_degrees(const math::Settings& settings) const {
    const bool has_gaps = static_cast<bool>(settings.max_gap);
    tile_.for_each_slot([&](const Place& place, CurveState& state) {
      const int i = place.item;
      int whole = no_segment;
      if (place.point + 1 < state.count) {
        whole = whole_number(degree[i]);
        if (!HasWindows || (place.point >= state.begin && place.point < state.end)) {
          if (whole > state.highest_degree) atomicMax(&state.highest_degree, whole);
        }
        if (has_gaps && math::is_gap(width(i), settings)) degree[i] = whole = 0;
      } else {
        degree[i] = 0;
      }
      tile_.layout.whole_degree[i] = whole;
    });
    __syncthreads();
  }

 private:
  struct Noise;
  struct Runs;

  __device__ static int& run_count() { return block_variable<Runs>(); }

  template <class Visit>
  __device__ __forceinline__ void for_each_segment(Visit visit) const {
    for_each_item(tile_.slots(), [&](int i) {
      if (!is_last(i)) visit(i);
    });
    __syncthreads();
  }

  [[nodiscard]] __device__ bool is_unknown(int i) const {
    return is_quiet_nan(slope[i]) && !(HasWindows && tile_.layout.knot_of[i] != 0);
  }

  /// Both Thomas sweeps over the unknowns before slot `end`.
  template <class System>
  __device__ void sweep(int end, SharedColumn solution) const {
    const auto known = [&](int i) {
      return HasWindows && is_quiet_nan(slope[i]) ? solution[i] : slope[i];
    };
    typename System::template Elimination<double> back{known(end)};
    int start = end - 1;
    do {
      back.step(chord[start], math::not_a_number);
    } while (is_unknown(--start));
    back.segments = end - 1 - start;  // What it has counted, but without an FP64 sum at each step.

    typename System::template Substitution<double> forward{};
    forward.step(chord[start], known(start), back.step(chord[start], known(start)));
#pragma unroll 1
    for (int i = start + 1; i < end; ++i)
      solution[i] = forward.step(chord[i], math::not_a_number, 0);
  }

  Tile tile_;
  bool has_lone_segment_;
};

}  // namespace holdform::gpu
