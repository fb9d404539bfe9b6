// Runs a method's steps on one curve of floats, with a thread to each knot. See
// kernels/math/curve.hpp for what each member means.
#pragma once

#include "kernels/cuda/device/by_knot/warp_workers.cuh"

namespace holdform::gpu {

using FloatColumn = SharedArray<float>;
using FloatCurve = math::Curve<float, FloatColumn>;

/// The threads that share a curve: a warp, or the whole block.
struct Team {
  int size;

  [[nodiscard]] __device__ int rank() const { return thread_rank() & (size - 1); }

  __device__ void wait() const { size == warp_threads ? __syncwarp() : __syncthreads(); }

  [[nodiscard]] __device__ bool any(bool own) const {
    return (size == warp_threads ? __any_sync(~0U, own) : __syncthreads_or(own)) != 0;
  }

  /// Calls visit(i) for each i from `begin` to `end`, and waits for all.
  template <class Visit>
  __device__ __forceinline__ void for_each(int begin, Index end, Visit visit) const {
#pragma unroll 1
    for (int i = begin + rank(); i < static_cast<int>(end); i += size) visit(i);
    wait();
  }
};

struct TeamKnots : FloatCurve {
  Team team;

  [[nodiscard]] __device__ __forceinline__ bool all_knots(bool own) const {
    return !team.any(!own);
  }

  template <class Step>
  __device__ __forceinline__ void set_inner_slopes(Step step) const {
    team.for_each(1, last(), [&](int i) { slope[i] = step(i); });
  }

  template <class Step>
  __device__ __forceinline__ void set_inner_slopes(Step step, int every_degree) const {
    set_inner_slopes(step);
    fill_degrees(every_degree);
  }

  template <class Step>
  __device__ __forceinline__ void set_end_slopes(Step step) const {
    team.for_each(0, count > 2 ? 2 : 0, [&](int side) {
      const Index outer = side == 0 ? 0 : last() - 1;
      slope[outer + side] = step(math::segment_pair(*this, outer, outer + 1 - 2 * side));
    });
  }

  template <class Step>
  __device__ __forceinline__ void set_segments(FloatColumn column, Step step) const {
    team.for_each(0, last(), [&](int i) { column[i] = step(i); });
  }

  /// Returns the highest of this thread's.
  template <class Step>
  [[nodiscard]] __device__ __forceinline__ float set_degrees(Step step) const {
    float highest = 0;
    team.for_each(0, last(), [&](int i) { highest = math::max(degree[i] = step(i), highest); });
    return highest;
  }

  __device__ __forceinline__ void fill_degrees(int value) const {
    set_segments(degree, [&](Index) { return static_cast<float>(value); });
  }

  /// Each run of free knots is a system of its own, for the thread at the fixed knot before it.
  template <class System, class Finish>
  __device__ __forceinline__ void solve(Finish finish) const {
    const FloatColumn lengths = scratch(0);  // A sweep uses this column only at its free knots.
    const auto is_free = [&](int i) { return slope[i] != slope[i]; };
    unsigned starts = 0;
    team.for_each(0, last(), [&](int i) {
      if (is_free(i) || !is_free(i + 1)) return;
      int stop = i + 2;
      while (is_free(stop)) ++stop;
      lengths[i] = static_cast<float>(stop - i + 1);
      starts |= 1U << i / team.size;
    });
    for (; starts != 0; starts &= starts - 1) {
      const int i = (__ffs(static_cast<int>(starts)) - 1) * team.size + team.rank();
      over(x + i, static_cast<int>(lengths[i]), capacity).template solve<System>(finish);
    }
    team.wait();
  }

  template <class Step>
  __device__ __forceinline__ void for_each_curve(Step step) const {
    team.for_each(0, 1, [&](int) { FloatCurve::for_each_curve(step); });
  }

  /// Only the first thread's outcome gets the warning.
  template <class Step>
  __device__ __forceinline__ void warn_where(math::Outcome<float>& outcome, Warning warning,
                                             Step step) const {
    team.for_each(0, 1, [&](int) { FloatCurve::warn_where(outcome, warning, step); });
  }
};

}  // namespace holdform::gpu
