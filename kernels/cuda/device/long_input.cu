// Brings long curves into their workspaces, and cleans those that need it.
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/long_curve.cuh"
#include "kernels/cuda/device/workers.cuh"
#include "kernels/math/input.hpp"

namespace holdform::gpu {
namespace {

constexpr int load_threads = 256;
constexpr int clean_threads = 512;

__device__ void load_knots(const math::Job& job, const LongCurve& curve, const Stripe& stripe) {
  const math::StoredKnots knots(job.in, curve.number());
  const auto spline = Spline<Strided>::of(curve.columns(knots.count));
  stripe.for_each(knots.count, [&](Index j) { spline.set(j, knots[j]); });
  if (stripe.first != 0) return;
  curve.progress().knots = knots.count;
  if (knots.count < 2) curve.fail(Failure::too_few_points);
}

/// Most curves are clean as they are, so the whole grid copies them and only looks for doubts.
__device__ void load_points(const math::Job& job, const LongCurve& curve, const Stripe& stripe) {
  const auto x = [&](Index j) {
    return math::loaded(math::row_of(job.in.x, curve.number())[j], math::Axis::x, job.settings);
  };
  const auto y = [&](Index j) {
    return math::loaded(math::row_of(job.in.y, curve.number())[j], math::Axis::y, job.settings);
  };
  const Curve<Strided> raw = curve.columns(curve.points());
  const auto slopes =
      math::SlopeColumns<Strided>::of(raw, job.extras, curve.number(), job.settings);
  bool is_doubtful = false;
  stripe.for_each(raw.count, [&](Index j) {
    const double own_x = raw.x[j] = x(j);
    const double own_y = raw.y[j] = y(j);
    for (int i = 0; i < job.settings.extras.size(); ++i)
      raw.extra(i)[j] = math::row_of(job.extras[i], curve.number())[j];
    is_doubtful |= j > 0 && (math::overflows(own_x - x(j - 1), own_y - y(j - 1)) ||
                             math::Underflow<double>::spoils(own_x - x(j - 1), y(j - 1), own_y));
    is_doubtful |= slopes && math::is_too_steep(slopes.knots[j]);
  });
  if (stripe.first == 0) {
    curve.progress().knots = raw.count;
    is_doubtful |= raw.count < 2 || !(x(raw.last()) - x(0) < math::infinity);
  }
  if (__syncthreads_or(is_doubtful) != 0 && threadIdx.x == 0)
    atomicOr(&curve.progress().is_dirty, 1);
}

__global__ void __launch_bounds__(load_threads)
    load_pieces(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  for_each_piece(all, [&](const LongCurve& curve, const Stripe& stripe) {
    if (job.task == math::Task::evaluate) {
      load_knots(job, curve, stripe);
    } else {
      load_points(job, curve, stripe);
    }
  });
}

__global__ void __launch_bounds__(clean_threads, 1)
    clean_curves(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  for_each_curve(all, [&](const LongCurve& curve) {
    if (curve.progress().is_dirty == 0) return;
    const BlockWorkers<clean_threads> workers;
    const Curve<Strided> raw = curve.columns(curve.points());
    const Strided knot_of = curve.knot_of();
    if (all.layout.maps_points) workers.for_each(raw.count, [&](Index i) { knot_of[i] = -1; });
    const math::Cleaned cleaned = math::clean(
        raw.x, raw.y, raw.count, math::PointList<Strided>::within(raw), job.settings.duplicates,
        workers,
        [&](Index knot, Index point) {
          for (int i = 0; i < all.layout.extras; ++i)
            raw.extra(i)[knot] = math::row_of(job.extras[i], curve.number())[point];
          if (all.layout.maps_points) knot_of[point] = static_cast<double>(knot);
        },
        math::SlopeColumns<Strided>::of(raw, job.extras, curve.number(), job.settings));
    if (threadIdx.x != 0) return;
    curve.progress().knots = cleaned.count;
    curve.fail(cleaned.failure);
  });
}

}  // namespace

void launch_load(const math::Job& job, const LongCurves& curves, const Grid& grid) {
  launch(load_pieces, grid, load_threads, 0, job, curves);
}

void launch_clean(const math::Job& job, const LongCurves& curves, const Grid& grid) {
  launch(clean_curves, grid, clean_threads, 0, job, curves);
}

}  // namespace holdform::gpu
