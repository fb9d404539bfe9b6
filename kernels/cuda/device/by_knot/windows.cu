// The kernel that fits long curves by steps. A tile holds a window for each warp to copy, or else
// one curve that is not cut.
#include "kernels/cuda/device/by_knot/methods.cuh"
#include "kernels/cuda/device/by_knot/steps.cuh"
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/long_curve.cuh"

namespace holdform::gpu {
namespace {

constexpr int windows_in_tile = tile_threads / warp_threads;
static_assert(windows_in_tile * math::widest_window >= math::longest_whole_curve);

/// What a thread helps to copy in and out.
struct Part {
  LongWindow source;
  math::Window window;  ///< Its count is 0 if there is nothing to fit.
  int row;              ///< In the tile.
  Stripe stripe;

  __device__ static Part of_window(const LongCurves& all, Index number) {
    const Index total = all.before[all.most].windows;
    const LongWindow own = LongWindow::of(all, min(number, total - 1));
    const bool exists = number < total && !own.curve.has_failed() && own.curve.is_cut() &&
                        own.number < own.windows();
    return {own, exists ? own.window() : math::Window{}, warp_rank(), {lane_rank(), warp_threads}};
  }

  __device__ static Part of_whole(const LongCurve& curve) {
    const Index knots = curve.has_failed() || curve.is_cut() ? 0 : curve.progress().knots;
    return {{curve, 0}, {0, knots, 0, knots - 1}, 0, block_stripe()};
  }
};

__device__ void load(const LongCurves& all, const Tile& tile, const Part& part, WindowPass pass) {
  const SharedLayout& layout = tile.layout;
  const auto& [first, count, begin, end] = part.window;
  const int start = part.row * tile.row_length;
  if (part.stripe.first == 0) {
    layout.first_slot[part.row] = start;
    tile.state(part.row) = {.count = static_cast<std::int16_t>(count),
                            .begin = static_cast<std::int16_t>(begin),
                            .end = static_cast<std::int16_t>(end)};
  }
  if (thread_rank() == 0) {
    layout.first_slot[tile.curves] = tile.curves * tile.row_length;
    BoundKeys::of_tile() = BoundKeys::none();
  }
  const Curve<SharedColumn> to = tile.columns();
  const Curve<Strided> from = part.source.curve.columns(0);
  const bool has_borders =
      all.layout.locality == math::Locality::coupled && pass == WindowPass::fit;
  const Index number = part.source.curve.before().windows + part.source.number;
  part.stripe.for_each(count, [&](Index j) {
    to.x[start + j] = from.x[first + j];
    to.y[start + j] = from.y[first + j];
    if (all.layout.extras > 0) to.extras[start + j] = from.extras[first + j];
    const bool is_border = has_borders && j > 0 && j + 1 < count && (j == begin || j == end);
    layout.knot_of[start + j] = is_border ? 1 : 0;
    if (is_border) to.scratch(0)[start + j] = all.borders[j == begin ? number - 1 : number].value;
  });
  __syncthreads();
}

/// The knot at a window's end belongs to the next, if there is one.
__device__ void store(const Tile& tile, const Part& part) {
  const auto& [first, count, begin, end] = part.window;
  if (count == 0) return;
  const Curve<SharedColumn> from = tile.curve(part.row);
  const Spline<Strided> to = part.source.curve.spline();
  part.stripe.for_each(end - begin + (end + 1 == count ? 1 : 0), [&](Index j) {
    to.slope[first + begin + j] = from.slope[begin + j];
    to.degree[first + begin + j] = from.degree[begin + j];
  });
  if (part.stripe.first != 0) return;
  const CurveState& state = tile.state(part.row);
  part.source.curve.note(state.highest_degree, state.warnings);
}

__device__ void couple(const math::Job& job, const LongCurves& all, const KnotThreads<true>& curves,
                       const Part& part) {
  math::Methods::with(job.settings.method, [&]<class Method>(Method) {
    if constexpr (Method::locality == math::Locality::coupled) {
      Method::fix_slopes(curves, job.settings);
      if (part.window.count > 0 && part.stripe.first == 0) {
        all.couplings[part.source.curve.before().windows + part.source.number] =
            Method::couple(curves.curve(part.row));
      }
    }
  });
}

__global__ void __launch_bounds__(tile_threads, 2)
    process_window_knots(const __grid_constant__ math::Job job,
                         const __grid_constant__ LongCurves all,
                         const __grid_constant__ SharedLayout layout, WindowPass pass) {
  // First the tiles of windows, and then a turn for each curve in case it is not cut.
  const Index tiles = divide_up(all.before[all.most].windows, windows_in_tile);
#pragma unroll 1
  for (Index turn = blockIdx.x;; turn += gridDim.x) {
    const bool is_whole = turn >= tiles;
    if (is_whole && (pass != WindowPass::fit || !LongCurve(all, turn - tiles).exists())) return;
    const auto own_part = [&] {
      return is_whole ? Part::of_whole(LongCurve(all, turn - tiles))
                      : Part::of_window(all, turn * windows_in_tile + warp_rank());
    };
    const Part part = own_part();
    if (__syncthreads_or(part.window.count > 0) == 0) continue;

    const Tile tile{layout, is_whole ? 1 : windows_in_tile,
                    static_cast<int>(is_whole ? part.window.count : math::widest_window)};
    load(all, tile, part, pass);
    measure_chords<true>(tile, false);
    const KnotThreads<true> curves(tile, job.method.chooses_degrees);
    if (pass == WindowPass::couple) {
      couple(job, all, curves, part);
    } else {
      fit_by_steps(curves, job.settings);
      curves.finish_degrees(job.settings);
      store(tile, own_part());
    }
  }
}

}  // namespace

void launch_window_knots(const math::Job& job, const LongCurves& curves, WindowPass pass,
                         const Grid& grid) {
  const SharedLayout layout({.slots = windows_in_tile * math::widest_window,
                             .curves = windows_in_tile,
                             .columns = math::Curve<double>::fixed_columns +
                                        job.method.scratch_columns + curves.layout.extras});
  launch_resident(process_window_knots, grid, tile_threads, layout.bytes, job, curves, layout,
                  pass);
}

}  // namespace holdform::gpu
