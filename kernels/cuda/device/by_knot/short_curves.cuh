// The kernel for short curves. It loads, cleans, fits and evaluates a tile at a time in shared
// memory, so nothing but the caller's own input and output crosses the memory bus.
//
// A Program says what the kernel is compiled for: the `resident_blocks` to bound registers by,
// whether a degree `may_exceed_cubic` and whether it `takes_dydx`, task(job), with_quantity(job,
// visit), are_bounded(job), and fit(curves, settings).
#pragma once

#include "kernels/cuda/device/by_knot/fits.cuh"
#include "kernels/cuda/device/by_knot/input.cuh"
#include "kernels/cuda/device/by_knot/sample.cuh"
#include "kernels/cuda/device/by_knot/steps.cuh"
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/summary.cuh"

namespace holdform::gpu {

template <class Program>
__device__ __forceinline__ void process_tile(const math::Job& job, const Tile& tile) {
  if (Program::task(job) == math::Task::evaluate) {
    load_splines(job, tile);
  } else {
    load_data<Program::may_exceed_cubic, Program::takes_dydx>(job, tile);
    const KnotThreads<false> curves(tile, Program::may_exceed_cubic && job.method.chooses_degrees);
    Program::fit(curves, job.settings);
    curves.finish_degrees(job.settings);
  }
  if (Program::task(job) == math::Task::fit) {
    store_fits(job, tile);
  } else {
    Program::with_quantity(job, [&]<class Quantity>(Quantity) {
      sample<Quantity, Program::may_exceed_cubic>(job, tile, Program::are_bounded(job));
    });
  }
  __syncthreads();
  if (thread_rank() >= tile.curves) return;
  const CurveState& state = tile.state(thread_rank());
  BlockSummary::add(job, origin().curve + thread_rank(),
                    {state.is_out_of_range ? Failure::out_of_range : state.failure, state.warnings},
                    state.highest_degree);
}

template <class Program>
__global__ void __launch_bounds__(tile_threads, Program::resident_blocks)
    process_knots(const __grid_constant__ math::Job job, const __grid_constant__ KnotTiles tiles) {
  const SharedLayout& layout = tiles.layout;
  const BlockSummary summary;
  cache_row(job.in.x, layout.cached_x, layout.capacity.cached_x);
  cache_row(job.at.view, layout.cached_targets, layout.capacity.cached_targets);
  const MutableView& results = Program::task(job) == math::Task::fit ? job.fitted.slopes : job.out;

  volatile int& left = block_variable<KnotTiles>();  // Curves, in the group.
  const auto move_to = [&](Index curve, int curves_left) {
    __syncthreads();
    if (thread_rank() == 0) {
      origin().curve = curve;
      left = curves_left;
    }
    __syncthreads();
  };
  move_to(Index{blockIdx.x} * tiles.group_curves, tiles.group_curves);
#pragma unroll 1
  while (origin().curve < job.curves()) {
    const Tile tile = make_tile(layout, job, results, left);
    if (tile.curves > 0) {
      process_tile<Program>(job, tile);
    } else if (thread_rank() == 0) {
      tiles.long_curves[atomicAdd(tiles.long_count, 1)] = origin().curve;
    }
    const int taken = max(tile.curves, 1);
    const bool ends_group = taken == left;
    move_to(origin().curve + taken + (ends_group ? Index{gridDim.x - 1} * tiles.group_curves : 0),
            ends_group ? tiles.group_curves : left - taken);
  }
  summary.submit(tiles.summary);
}

template <class Program>
void launch_knot_program(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream) {
  launch_resident(process_knots<Program>, {divide_up(job.curves(), tiles.group_curves), stream},
                  tile_threads, tiles.layout.bytes, job, tiles);
}

}  // namespace holdform::gpu
