// The kernel for short curves under a method that needs a thread to each curve. It loads, cleans,
// fits and evaluates a tile at a time.
#pragma once

#include "kernels/cuda/device/by_curve/methods.cuh"
#include "kernels/cuda/device/by_curve/tile.cuh"
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/results.cuh"
#include "kernels/cuda/device/summary.cuh"
#include "kernels/math/chords.hpp"
#include "kernels/math/input.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::gpu {

/// What the thread that owns a curve tells the rest of its block.
struct Lane {
  Index curve;
  int is_out_of_range;
  std::int16_t count;  ///< Points once loaded, and knots once fitted.
  Failure failure;
  bool is_mapped;  ///< Its results go to the places of its points, which are not its knots.
};

/// A launch's part of the order.
struct Share {
  Index begin;
  Index end;
  int longest;

  __device__ static Share of(const ShortCurves& curves, Index count) {
    const Order& order = curves.order;
    if (order.curves == nullptr) return {0, count, curves.longest};
    const Index begin = order.starts[Order::key_of(curves.longest)];
    const Index end = order.starts[Order::key_of(curves.shortest - 1)];
    return {begin, end, begin < end ? Order::key_of(order.keys[begin]) : 0};
  }
};

template <MethodGroup group>
class TileSteps {
 public:
  __device__ TileSteps(const math::Job& job, const WorkspaceLayout& layout, const LaneTile& tile,
                       Lane* lanes, int used)
      : job_(job), layout_(layout), tile_(tile), lanes_(lanes), used_(used) {}

  [[nodiscard]] __device__ Lane claim(Index curve) const {
    return {curve, 0, static_cast<std::int16_t>(job_.in.y.length(curve)), Failure::none, false};
  }

  __device__ void load(const View& x) const {
    using Workspace = const Curve<Strided>&;
    const math::Settings& settings = job_.settings;
    load_column(x, [&](Workspace curve, int i, double number) {
      curve.x[i] = math::loaded(number, math::Axis::x, settings);
    });
    load_column(job_.in.y, [&](Workspace curve, int i, double number) {
      curve.y[i] = math::loaded(number, math::Axis::y, settings);
    });
    for (int column = 0; column < layout_.extras; ++column) {
      load_column(job_.extras[column],
                  [&](Workspace curve, int i, double number) { curve.extra(column)[i] = number; });
    }
  }

  /// The one step that a curve's owner takes alone.
  __device__ math::Outcome<double> fit(int lane) const {
    Lane& own = lanes_[lane];
    double slope_noise = math::infinity;
    if (lane >= used_ || (own.failure = prepare(lane, slope_noise)) != Failure::none) return {};

    Curve<Strided> curve = tile_.curve(lane, own.count);
    curve.slope_noise = slope_noise;
    const math::Outcome<double> outcome = fit_among<group>(curve, job_.settings);
    if ((own.failure = math::status_of(outcome).failure) != Failure::none) return {};
    if (layout_.growth > 1) {
      const auto slots = spline(lane).part(0, math::slots_for(own.count, layout_.growth));
      own.count =
          static_cast<std::int16_t>(math::drop_unused_slots(slots, slots, math::OneWorker{}));
    }
    math::with_quantity(job_.query.quantity, [&]<class Quantity>(Quantity) {
      tabulate<Quantity>(spline(lane), math::OneWorker{});
    });
    return outcome;
  }

  __device__ void store_fits() const {
    tile_.spread(job_.fitted.slopes).for_each(used_, [&](int lane, const Stripe& stripe) {
      const Lane own = lanes_[lane];
      store_fit(job_, own.curve, spline(lane), stripe, [&](Index j) -> Index {
        if (own.failure != Failure::none) return -1;
        if (own.is_mapped) return tile_.knot_of(lane, j);
        return j < own.count ? j : -1;
      });
    });
  }

  __device__ void sample(const View& at) const {
    tile_.spread(job_.out).for_each(used_, [&](int lane, const Stripe& stripe) {
      Lane& own = lanes_[lane];
      if (own.failure != Failure::none) return store_blanks(job_, own.curve, stripe);
      math::with_quantity(job_.query.quantity, [&]<class Quantity>(Quantity) {
        if (store_samples<Quantity>(job_, own.curve, spline(lane), math::row_of(at, own.curve),
                                    stripe)) {
          atomicOr(&own.is_out_of_range, 1);
        }
      });
    });
    if (!job_.ends.has(Extrapolate::error)) return;
    __syncthreads();
    tile_.spread(job_.out).for_each(used_, [&](int lane, const Stripe& stripe) {
      if (lanes_[lane].is_out_of_range != 0) store_blanks(job_, lanes_[lane].curve, stripe);
    });
  }

 private:
  [[nodiscard]] __device__ Spline<Strided> spline(int lane) const {
    return Spline<Strided>::of(tile_.curve(lane, lanes_[lane].count));
  }

  template <class Put>
  __device__ void load_column(const View& view, Put put) const {
    tile_.load(
        view, [&](int lane) { return lanes_[lane].curve; },
        [&](int lane) { return lanes_[lane].count; }, put);
  }

  /// Leaves the curve clean, with its chords measured, or says why it cannot be.
  __device__ Failure prepare(int lane, double& slope_noise) const {
    Lane& own = lanes_[lane];
    const auto measure = [&] {
      const math::ChordBounds<double> bounds = math::measure_chords(tile_.curve(lane, own.count));
      slope_noise = bounds.slope_noise();
      return bounds.is_clean() && !bounds.may_underflow();
    };
    const Curve<Strided> raw = tile_.curve(lane, own.count);
    const auto slopes = math::SlopeColumns<Strided>::of(raw, job_.extras, own.curve, job_.settings);
    bool too_steep = false;
    for (Index i = 0; slopes && i < raw.count; ++i)
      too_steep |= math::is_too_steep(slopes.knots[i]);
    if (own.count >= 2 && !too_steep && measure()) return Failure::none;

    const bool maps = own.is_mapped = layout_.maps_points && !job_.stores_knots();
    for (Index point = 0; maps && point < raw.count; ++point) tile_.knot_of(lane, point) = -1;
    const math::Cleaned cleaned = math::clean(
        raw.x, raw.y, raw.count, math::PointList<Strided>::within(raw), job_.settings.duplicates,
        math::OneWorker{},
        [&](Index knot, Index point) {
          for (int i = 0; i < layout_.extras; ++i)
            raw.extra(i)[knot] = math::row_of(job_.extras[i], own.curve)[point];
          if (maps) tile_.knot_of(lane, point) = static_cast<std::int16_t>(knot);
        },
        slopes);
    if (cleaned.failure != Failure::none) return cleaned.failure;
    own.count = static_cast<std::int16_t>(cleaned.count);
    measure();
    return Failure::none;
  }

  const math::Job& job_;
  const WorkspaceLayout& layout_;
  const LaneTile& tile_;
  Lane* lanes_;
  int used_;
};

template <MethodGroup group>
__global__ void __launch_bounds__(most_lanes, 2)
    process_curves(const __grid_constant__ math::Job job,
                   const __grid_constant__ ShortCurves curves) {
  __shared__ Lane lanes[most_lanes];
  __shared__ double kept_x[most_kept_points];
  __shared__ double kept_at[most_kept_points];

  const Share share = Share::of(curves, job.curves());
  const LaneTile tile(curves.layout, curves.lanes, share.longest, curves.pool);
  const Index start = share.begin + Index{blockIdx.x} * curves.lanes;
  if (blockIdx.x >= tile.blocks() || start >= share.end) return;

  const View x = keep_if_shared(job.in.x, kept_x);
  const View at = keep_if_shared(job.at.view, kept_at);
  const int lane = static_cast<int>(threadIdx.x);
  const BlockSummary summary;
  for (Index first = start; first < share.end; first += tile.blocks() * curves.lanes) {
    const int used = static_cast<int>(min(share.end - first, Index{curves.lanes}));
    const TileSteps<group> steps(job, curves.layout, tile, lanes, used);
    lanes[lane] = lane < used ? steps.claim(curves.order[first + lane]) : Lane{};
    __syncthreads();
    steps.load(x);
    __syncthreads();
    const math::Outcome<double> outcome = steps.fit(lane);
    Status status = math::status_of(outcome);
    const int highest_degree = static_cast<int>(outcome.highest_degree);
    __syncthreads();
    if (job.task == math::Task::fit) {
      steps.store_fits();
    } else {
      steps.sample(at);
    }
    __syncthreads();
    if (lane < used) {
      status.failure =
          lanes[lane].is_out_of_range != 0 ? Failure::out_of_range : lanes[lane].failure;
      summary.add(job, lanes[lane].curve, status, highest_degree);
    }
  }
  summary.submit(curves.summary);
}

template <MethodGroup group>
void launch_curve_tiles(const math::Job& job, const ShortCurves& curves, const Grid& grid) {
  const Index doubles =
      curves.pool.memory != nullptr ? 0 : curves.lanes * curves.layout.doubles_for(curves.longest);
  launch(process_curves<group>, grid, most_lanes, doubles * sizeof(double), job, curves);
}

}  // namespace holdform::gpu
