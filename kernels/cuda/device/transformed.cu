// The steps before and after the fit of a transformed job, with a block to each curve.
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/summary.cuh"
#include "kernels/cuda/device/workers.cuh"
#include "kernels/cuda/transformed.hpp"
#include "kernels/math/transform/finish.hpp"

namespace holdform::gpu {
namespace {

constexpr int threads = 64;

struct Workers : BlockWorkers<threads> {
  __device__ void logarithms(const double* from, Index count, double* to) const {
    for_each(count, [&](Index i) { to[i] = detail::logarithm(from[i]); });
  }
};

/// The points in the plane of all curves before this one.
__device__ Index room_before(const math::Job& job, const TransformedCurves& all, Index curve) {
  const View& y = job.in.y;
  return all.layout.room(y.offsets != nullptr ? y.offsets[curve] - y.offsets[0] : curve * y.points,
                         curve);
}

__global__ void __launch_bounds__(threads)
    to_plane(const __grid_constant__ math::Job job, const __grid_constant__ TransformedCurves all) {
  for (Index i = grid_thread(); all.offsets != nullptr && i <= job.curves(); i += grid_threads()) {
    all.offsets[i] = room_before(job, all, i);
    all.slot_offsets[i] = room_before(job, all, i) * all.layout.growth;
  }
  for (Index curve = blockIdx.x; curve < job.curves(); curve += gridDim.x) {
    const auto own = all.workspace.from(room_before(job, all, curve), all.layout.growth);
    const auto record = math::transform::to_plane(job, curve, all.layout, own, Workers{});
    if (threadIdx.x == 0) all.records[curve] = record;
  }
}

__global__ void __launch_bounds__(threads)
    finish(const __grid_constant__ math::Job job, const __grid_constant__ TransformedCurves all) {
  const BlockSummary summary;
  const bool was_fitted = job.task != math::Task::evaluate;
  int highest_degree = 0;
  for (Index curve = blockIdx.x; curve < job.curves(); curve += gridDim.x) {
    const auto derivatives = [&](const math::transform::Locator& locator, bool is_signed) {
      const math::MutableRow out = math::row_of(job.out, curve);
      bool missed = false;
      Workers{}.for_each(job.at.length(curve), [&](Index j) {
        const double x = locator.target(j).x;
        const auto site =
            detail::ScaledSite<double>::of(locator.segment(locator.find(x)), x, job.in.scales);
        out.set(j, site.derivative(math::transform::order_of(job.query), job.ends, is_signed));
        missed |= site.is_forbidden(job.ends);
      });
      return missed;
    };
    const auto own = all.workspace.from(room_before(job, all, curve), all.layout.growth);
    const math::transform::Finished finished = math::transform::finish(
        job, curve, all.layout, own, was_fitted ? all.records[curve] : math::transform::Record{},
        was_fitted ? all.fitted[curve] : Status{}, Workers{}, derivatives);
    highest_degree = max(highest_degree, finished.highest_degree);
    if (threadIdx.x == 0) summary.add(job, curve, finished.status, 0);
  }
  __syncthreads();
  summary.raise_degree(highest_degree);
  summary.submit(all.summary);
}

}  // namespace

void launch_to_plane(const math::Job& job, const TransformedCurves& curves, const Grid& grid) {
  launch(to_plane, grid, threads, 0, job, curves);
}

void launch_finish(const math::Job& job, const TransformedCurves& curves, const Grid& grid) {
  launch(finish, grid, threads, 0, job, curves);
}

}  // namespace holdform::gpu
