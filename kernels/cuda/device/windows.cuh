// The kernel that fits long curves: a window to each thread, or a whole curve where it is not cut.
#pragma once

#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/long_curve.cuh"
#include "kernels/cuda/device/methods.cuh"
#include "kernels/math/chords.hpp"

namespace holdform::gpu {

/// One of the windows that a long curve was allotted before it was cleaned.
struct Assignment {
  LongCurve curve;
  Index number;  ///< Within the curve.

  __device__ static Assignment of(const LongCurves& all, Index window) {
    const LongCurve curve = LongCurve::holding(all, &Tally::windows, window);
    return {curve, window - curve.before().windows};
  }

  [[nodiscard]] __device__ Index windows() const {
    return math::window_count(curve.progress().knots);
  }
  [[nodiscard]] __device__ math::Window window() const {
    return math::Window::of(curve.progress().knots, number);
  }
};

template <Half half>
__device__ void fit_window(const math::Job& job, const LongCurves& all, WindowPass pass,
                           const Assignment& own, Curve<Strided> curve) {
  const Index first_window = own.curve.before().windows;
  curve.slope_noise = math::measure_chords(curve).slope_noise();
  if (pass == WindowPass::couple) {
    all.couplings[first_window + own.number] = couple_among<half>(curve, job.settings);
    return;
  }
  if (all.layout.reach == math::Reach::coupled && own.curve.is_cut()) {
    const math::BorderEquation* const borders = all.borders + first_window;
    if (own.number > 0) curve.left_border = borders[own.number - 1].value;
    if (own.number + 1 < own.windows()) curve.right_border = borders[own.number].value;
  }
  const math::Outcome<double> outcome = fit_among<half>(curve, job.settings);
  Progress& progress = own.curve.progress();
  atomicMax(&progress.highest_degree, static_cast<int>(outcome.highest_degree));
  if (outcome.warnings != 0) atomicOr(&progress.warnings, static_cast<int>(outcome.warnings));
  if (outcome.failure != 0) own.curve.fail(math::status_of(outcome).failure);
}

/// Copies a window's own slots to its curve. The knot at its end belongs to the next, if any.
__device__ inline void store_window(const Spline<Strided>& fitted, const Assignment& own,
                                    int growth, const Stripe& stripe) {
  const math::Window window = own.window();
  const Spline<Strided> whole = growth > 1 ? own.curve.slots() : own.curve.spline();
  const Index slots =
      (window.end - window.begin) * growth + (own.number + 1 == own.windows() ? 1 : 0);
  stripe.for_each(slots, [&](Index j) {
    const Index from = window.begin * growth + j;
    const Index to = window.first * growth + from;
    if (growth > 1) {
      const double x = whole.x[to] = fitted.x[from];
      if (x != x) return;
      whole.y[to] = fitted.y[from];
    }
    whole.slope[to] = fitted.slope[from];
    whole.degree[to] = fitted.degree[from];
  });
}

template <Half half>
__global__ void __launch_bounds__(most_lanes)
    process_windows(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all,
                    WindowPass pass) {
  // For each lane that has a window in the tile, the place of its curve in the order; else -1.
  __shared__ Index places[most_lanes];

  const Tile<Strided> tile(all.layout, most_lanes, math::widest_window, all.pool);
  const Index total = all.before[all.most].windows;
  const int lane = static_cast<int>(threadIdx.x);
  for (Index first = Index{blockIdx.x} * most_lanes; first < total; first += grid_threads()) {
    const int used = static_cast<int>(min(total - first, Index{most_lanes}));
    const auto share_windows = [&](auto visit) {
      tile.spread(false, math::widest_window).for_each(used, [&](int other, const Stripe& stripe) {
        if (places[other] < 0) return;
        const LongCurve curve(all, places[other]);
        visit(Assignment{curve, first + other - curve.before().windows}, tile.curve(other, 0),
              stripe);
      });
    };

    const Assignment own = Assignment::of(all, min(first + lane, total - 1));
    const bool is_live = lane < used && !own.curve.has_failed();
    const bool has_window = is_live && own.curve.is_cut() && own.number < own.windows();
    const bool has_whole =
        is_live && !own.curve.is_cut() && own.number == 0 && pass == WindowPass::fit;
    places[lane] = has_window ? own.curve.place() : -1;
    __syncthreads();
    share_windows([&](const Assignment& other, const Curve<Strided>& to, const Stripe& stripe) {
      const math::Window window = other.window();
      const Curve<Strided> from = other.curve.columns(0);
      stripe.for_each(window.count, [&](Index j) {
        to.x[j] = from.x[window.first + j];
        to.y[j] = from.y[window.first + j];
        for (int i = 0; i < all.layout.extras; ++i)
          to.extra(i)[j] = from.extra(i)[window.first + j];
      });
    });
    __syncthreads();
    if (has_window || has_whole) {
      Curve<Strided> curve = own.curve.columns(own.curve.progress().knots);
      if (has_window) {
        const math::Window window = own.window();
        curve = tile.curve(lane, window.count);
        curve.begin = window.begin;
        curve.end = window.end;
      }
      fit_window<half>(job, all, pass, own, curve);
    }
    __syncthreads();
    if (pass == WindowPass::fit) {
      share_windows([&](const Assignment& other, const Curve<Strided>& from, const Stripe& stripe) {
        store_window(Spline<Strided>::of(from), other, all.layout.growth, stripe);
      });
    }
    __syncthreads();
  }
}

}  // namespace holdform::gpu
