// The steps for long curves that need no method: joining their windows, and writing their results.
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/long_curve.cuh"
#include "kernels/cuda/device/results.cuh"
#include "kernels/cuda/device/summary.cuh"
#include "kernels/cuda/device/workers.cuh"

namespace holdform::gpu {
namespace {

constexpr int threads = 256;

__global__ void __launch_bounds__(threads) solve_borders(const __grid_constant__ LongCurves all) {
  for_each_curve(all, [&](const LongCurve& curve) {
    if (curve.has_failed() || !curve.is_cut()) return;
    const math::Coupling<double>* const couplings = all.couplings + curve.before().windows;
    math::BorderEquation* const borders = all.borders + curve.before().windows;
    const Index count = math::window_count(curve.progress().knots) - 1;
    block_stripe().for_each(count, [&](Index i) {
      borders[i] = math::BorderEquation::join(couplings[i], couplings[i + 1]);
    });
    __syncthreads();
    math::solve_borders(borders, count, threadIdx.x, threads, [] { __syncthreads(); });
  });
}

__global__ void __launch_bounds__(threads)
    tabulate_curves(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  for_each_curve(all, [&](const LongCurve& curve) {
    if (curve.has_failed()) return;
    const BlockWorkers<threads> workers;
    Spline<Strided> spline = curve.spline();
    if (all.layout.growth > 1) {
      spline.count = math::drop_unused_slots(curve.slots(), spline, workers);
      if (threadIdx.x == 0) curve.progress().knots = spline.count;
    }
    math::with_quantity(job.query.quantity,
                        [&]<class Quantity>(Quantity) { tabulate<Quantity>(spline, workers); });
  });
}

__global__ void __launch_bounds__(threads)
    store_pieces(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  for_each_piece(all, [&](const LongCurve& curve, const Stripe& stripe) {
    const Index number = curve.number();
    const Spline<Strided> spline = curve.spline();
    const bool has_failed = curve.has_failed();
    if (job.task == math::Task::fit) {
      const bool is_mapped = curve.progress().is_dirty != 0 && !job.stores_knots();
      const Strided knot_of = curve.knot_of();
      store_fit(job, number, spline, stripe, [&](Index j) -> Index {
        if (has_failed) return -1;
        if (is_mapped) return static_cast<Index>(knot_of[j]);
        return j < spline.count ? j : -1;
      });
    } else if (has_failed) {
      store_blanks(job, number, stripe);
    } else {
      math::with_quantity(job.query.quantity, [&]<class Quantity>(Quantity) {
        if (store_samples<Quantity>(job, number, spline, math::row_of(job.at.view, number), stripe))
          atomicOr(&curve.progress().is_out_of_range, 1);
      });
    }
  });
}

/// Only now is it known which curves were out of range, and must lose their results.
__global__ void __launch_bounds__(threads)
    report_curves(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  if (job.ends.has(Extrapolate::error)) {
    for_each_piece(all, [&](const LongCurve& curve, const Stripe& stripe) {
      if (curve.progress().is_out_of_range != 0) store_blanks(job, curve.number(), stripe);
    });
  }
  const BlockSummary summary;
  __syncthreads();
  for (Index place = grid_thread(); LongCurve(all, place).exists(); place += grid_threads()) {
    const Progress progress = all.progress[place];
    const Failure failure = progress.is_out_of_range != 0 ? Failure::out_of_range
                                                          : static_cast<Failure>(progress.failure);
    summary.add(job, all.order[place], {failure, static_cast<std::uint8_t>(progress.warnings)},
                progress.highest_degree);
  }
  summary.submit(all.summary);
}

}  // namespace

void launch_borders(const LongCurves& curves, const Grid& grid) {
  launch(solve_borders, grid, threads, 0, curves);
}

void launch_tabulate(const math::Job& job, const LongCurves& curves, const Grid& grid) {
  launch(tabulate_curves, grid, threads, 0, job, curves);
}

void launch_store(const math::Job& job, const LongCurves& curves, const Grid& grid) {
  launch(store_pieces, grid, threads, 0, job, curves);
}

void launch_report(const math::Job& job, const LongCurves& curves, const Grid& grid) {
  launch(report_curves, grid, threads, 0, job, curves);
}

}  // namespace holdform::gpu
