// The one kernel of single precision, which has no FP64 instruction. A block takes a curve for each
// of its warps. If one is too long for a warp's share of the memory, it takes them in turn instead.
#define HOLDFORM_SINGLE

#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/single/convert.cuh"
#include "kernels/cuda/device/single/steps.cuh"
#include "kernels/cuda/device/summary.cuh"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"
#include "kernels/math/single.hpp"

namespace holdform::gpu {
namespace {

constexpr int warps = tile_threads / warp_threads;
constexpr int most_slots = 1536;
constexpr int most_cached_targets = 2048;
constexpr auto blank = static_cast<float>(math::not_a_number);

/// A scratch column, and one for the place of each knot in the caller's row.
constexpr int columns = FloatCurve::fixed_columns + 2;

struct Report {
  int count;  ///< Points once loaded, and knots once cleaned. 0 if it has failed.
  int highest_degree;
  Failure failure;
  std::uint8_t warnings;
  bool is_cleaned;
  bool is_long;
};

/// The targets that all curves share, if they are few enough to keep after the columns.
HOLDFORM_INLINE int cached_targets(const math::Job& job) {
  const View& at = job.at.view;
  const bool is_shared = at.curves == 1 && at.offsets == nullptr;
  return is_shared && at.points <= most_cached_targets ? static_cast<int>(at.points) : 0;
}

/// The curves that a block has in shared memory. Every thread calls each public member.
class FloatTile {
 public:
  __device__ FloatTile(const math::Job& job, Index first, int curves, int slots, Team team)
      : job_(job), first_(first), curves_(curves), slots_(slots), team_(team) {}

  __device__ __forceinline__ void load(const math::Settings& settings) const {
    if (thread_rank() < curves_) {
      const Index points = job_.in.y.length(first_ + thread_rank());
      report(thread_rank()) = {.count = points > math::longest_single_curve ? 0 : int(points)};
    }
    __syncthreads();
    for_each_row(job_.in.y, [&](int own, const Stripe& stripe) {
      const FloatCurve raw = curve(own);
      stripe.for_each(raw.count,
                      [&](Index j) { load_point(own, j, settings, raw.x[j], raw.y[j]); });
    });
    if (job_.in.y.length(first_) > math::longest_single_curve) load_usable_points(settings);
    __syncthreads();
  }

  __device__ __forceinline__ void fit(const math::Settings& settings) const {
    const int own = thread_rank() / team_.size;
    if (own < curves_ && !report(own).is_long) {
      if (team_.any(measure(own))) clean(own, settings.duplicates);
      if (report(own).count > 0) fit_clean(own, settings);
    }
    __syncthreads();
  }

  __device__ __forceinline__ void store_fits() const {
    const SplineBuffers& out = job_.fitted;
    const auto store = [&](int own, Index j, Index knot) {
      const FloatCurve fitted = curve(own);
      const auto put = [&](const MutableView& view, FloatColumn column) {
        write(view, view.start(first_ + own), j, knot < fitted.count ? column[knot] : blank);
      };
      if (job_.stores_knots()) {
        put(out.x, fitted.x);
        put(out.y, fitted.y);
      }
      put(out.slopes, fitted.slope);
      put(out.degrees, fitted.degree);
    };
    for_each_row(out.slopes, [&](int own, const Stripe& stripe) {
      const bool is_mapped =
          report(own).is_cleaned && report(own).count > 0 && !job_.stores_knots();
      stripe.for_each(out.slopes.length(first_ + own),
                      [&](Index j) { store(own, j, is_mapped ? knot_at(own, j) : j); });
    });
  }

  __device__ __forceinline__ void sample(const math::SingleOptions& options) const {
    for_each_row(job_.out, [&](int own, const Stripe& stripe) {
      const FloatCurve fitted = curve(own);
      const bool is_cached = cached_targets(job_) > 0;
      const FloatColumn cache = FloatColumn{} + columns * slots_;
      const Index targets = job_.at.view.start(first_ + own);
      const Index results = job_.out.start(first_ + own);
      stripe.for_each(fitted.count > 0 ? job_.out.length(first_ + own) : 0, [&](Index j) {
        const float target =
            job_.at.is_even
                ? math::even_point(job_.at.evenly, j, fitted.x[0], fitted.x[fitted.last()])
                : (is_cached ? cache[j] : read(job_.at.view, targets, j));
        const int i = detail::last_passing([&](int knot) { return fitted.x[knot] <= target; },
                                           static_cast<int>(fitted.count));
        const auto knot = [&](int at) {
          return Knot<float>{fitted.x[at], fitted.y[at], fitted.slope[at], fitted.degree[at]};
        };
        const math::Site<float> site{target, {knot(i), knot(i + 1)}, {}};
        if (options.may_fail() && options.fails(site)) report(own).failure = Failure::out_of_range;
        write(job_.out, results, j,
              job_.query.quantity == Quantity::value ? options.at<math::Value>(site)
                                                     : options.at<math::FirstDerivative>(site));
      });
    });
    __syncthreads();
    for_each_row(job_.out, [&](int own, const Stripe& stripe) {
      if (report(own).failure == Failure::none) return;
      stripe.for_each(job_.out.length(first_ + own),
                      [&](Index j) { write(job_.out, job_.out.start(first_ + own), j, blank); });
    });
  }

  __device__ __forceinline__ void finish(const KnotTiles& tiles) const {
    if (thread_rank() < curves_) {
      const Report& own = report(thread_rank());
      if (own.is_long) {
        tiles.long_curves[atomicAdd(tiles.long_count, 1)] = first_;
      } else {
        BlockSummary::add(job_, first_ + thread_rank(), {own.failure, own.warnings},
                          own.highest_degree);
      }
    }
    __syncthreads();
  }

 private:
  __device__ static Report& report(int own) { return block_variable<Report, Report[warps]>()[own]; }

  [[nodiscard]] __device__ FloatCurve curve(int own) const {
    return FloatCurve::over(FloatColumn{} + own * (slots_ / warps), report(own).count, slots_);
  }

  [[nodiscard]] __device__ SharedArray<int> places(int own, int scratch) const {
    return {curve(own).scratch(scratch).offset};
  }

  /// The knot that a point of a cleaned curve became, or else the count of knots.
  [[nodiscard]] __device__ __forceinline__ int knot_at(int own, Index point) const {
    const SharedArray<int> place = places(own, 1);
    const bool ascends = place[0] < place[1];
    const int knot =
        detail::last_passing([&](int i) { return ascends ? place[i] <= point : place[i] >= point; },
                             report(own).count + 1);
    return place[knot] == point ? knot : report(own).count;
  }

  /// Calls visit(curve, stripe), so that neighbouring threads touch neighbours in the view.
  template <class Visit>
  __device__ __forceinline__ void for_each_row(const View& view, Visit visit) const {
    const bool is_across = team_.size == warp_threads && is_point_major(view);
    const int own = is_across ? thread_rank() % warps : thread_rank() / team_.size;
    if (own < curves_ && !report(own).is_long)
      visit(own, Stripe{is_across ? thread_rank() / warps : team_.rank(), team_.size});
  }

  /// Returns whether it is usable. If not, y is NaN.
  __device__ __forceinline__ bool load_point(int own, Index j, const math::Settings& settings,
                                             float& x, float& y) const {
    const auto number = [&](const View& view) {
      return static_cast<const float*>(view.data)[view.start(first_ + own) + j * view.point_stride];
    };
    const float own_x = number(job_.in.x);
    const float own_y = number(job_.in.y);
    const bool is_usable = math::UsablePoints(settings).count(own_x, own_y) != 0;
    x = own_x;
    y = is_usable ? own_y : blank;
    return is_usable;
  }

  /// For a row that may be too long, or only padded. It is alone in its tile.
  __device__ __forceinline__ void load_usable_points(const math::Settings& settings) const {
    struct Point {
      float x;
      float y;
      int place;
    };
    __syncthreads();
    if (warp_rank() != 0) return;
    const FloatCurve raw = curve(0);
    const SharedArray<int> origins = places(0, 0);
    const Index length = job_.in.y.length(first_);
    Index kept = 0;
    for (Index start = 0; start < length && kept <= math::longest_single_curve;
         start += tile_threads) {
      kept += WarpWorkers{}.compact<Point>(
          min(length - start, Index{tile_threads}),
          [&](Index j, Point& point) {
            point.place = static_cast<int>(start + j);
            return load_point(0, start + j, settings, point.x, point.y);
          },
          [&](Index j, const Point& point) {
            if (kept + j >= math::longest_single_curve) return;
            raw.x[kept + j] = point.x;
            raw.y[kept + j] = point.y;
            origins[kept + j] = point.place;
          });
    }
    if (lane_rank() != 0) return;
    report(0) = {
        .count = int(kept), .is_cleaned = true, .is_long = kept > math::longest_single_curve};
  }

  /// Sets the chords, and returns whether this thread has seen a reason to clean the curve.
  [[nodiscard]] __device__ __forceinline__ bool measure(int own) const {
    const FloatCurve raw = curve(own);
    bool is_doubtful = report(own).is_cleaned || raw.count < 2 ||
                       !(raw.x[raw.last()] - raw.x[0] < static_cast<float>(math::infinity));
    team_.for_each(0, raw.last(), [&](int i) {
      const float rise = raw.y[i + 1] - raw.y[i];
      raw.chord[i] = rise / raw.width(i);
      is_doubtful |=
          math::overflows(raw.width(i), rise) || math::has_subnormal_chord(rise, raw.chord[i]);
    });
    return is_doubtful;
  }

  __device__ __forceinline__ void clean(int own, Duplicates policy) const {
    if (team_.rank() < warp_threads) {
      const FloatCurve raw = curve(own);
      const bool has_origins = report(own).is_cleaned;
      const math::Cleaned cleaned =
          math::clean(raw.x, raw.y, raw.count, math::PointList<FloatColumn>::within(raw), policy,
                      WarpWorkers{}, [&](Index knot, Index point) {
                        places(own, 1)[knot] = has_origins ? places(own, 0)[point] : int(point);
                      });
      __syncwarp();
      if (lane_rank() == 0) {
        report(own) = {.count = cleaned.failure == Failure::none ? int(cleaned.count) : 0,
                       .failure = cleaned.failure,
                       .is_cleaned = true};
      }
    }
    team_.wait();
    static_cast<void>(measure(own));
  }

  __device__ __forceinline__ void fit_clean(int own, const math::Settings& settings) const {
    const TeamKnots knots{curve(own), team_};
    math::Outcome<float> outcome;
    math::Methods::with(settings.method, [&]<class Method>(Method) {
      if constexpr (math::Traits::of<Method>().has_steps()) outcome = Method::fit(knots, settings);
    });
    if (job_.task == math::Task::fit && job_.method.chooses_degrees)
      math::leave_room_for_double(knots);
    if (team_.rank() == 0) report(own).warnings = static_cast<std::uint8_t>(int(outcome.warnings));
    atomicMax(&report(own).highest_degree, static_cast<int>(outcome.highest_degree));
    team_.for_each(0, knots.count, [&](int i) {
      if (i == knots.last() || math::is_gap(knots.width(i), settings)) knots.degree[i] = 0;
    });
  }

  const math::Job& job_;
  Index first_;
  int curves_;
  int slots_;
  Team team_;
};

__global__ void __launch_bounds__(tile_threads, 3)
    process_floats(const __grid_constant__ math::Job job, const __grid_constant__ KnotTiles tiles,
                   const __grid_constant__ math::SingleOptions options, int slots) {
  const BlockSummary summary;
  for_each_item(cached_targets(job),
                [&](int j) { FloatColumn{}[columns * slots + j] = read(job.at.view, 0, j); });
#pragma unroll 1
  for (Index first = Index{blockIdx.x} * warps; first < job.curves();
       first += Index{gridDim.x} * warps) {
    const auto curves = static_cast<int>(min(job.curves() - first, Index{warps}));
    const bool fits_warps =
        __syncthreads_and(thread_rank() >= curves ||
                          job.in.y.length(first + thread_rank()) <= slots / warps) != 0;
    const int together = fits_warps ? curves : 1;
#pragma unroll 1
    for (int done = 0; done < curves; done += together) {
      const FloatTile tile(job, first + done, together, slots,
                           {fits_warps ? warp_threads : tile_threads});
      tile.load(options.settings(job));
      tile.fit(options.settings(job));
      job.task == math::Task::fit ? tile.store_fits() : tile.sample(options);
      tile.finish(tiles);
    }
  }
  summary.submit(tiles.summary);
}

}  // namespace

void launch_single_tiles(const math::Job& job, const KnotTiles& tiles, Index longest,
                         cudaStream_t stream) {
  // An odd share for each warp spreads the accesses across curves over the banks.
  Index wanted = warps * (longest | 1);
  if (wanted > most_slots)
    wanted =
        job.in.y.offsets != nullptr ? most_slots : std::min(longest, math::longest_single_curve);
  const auto slots = static_cast<int>(wanted);
  launch_resident(process_floats, {divide_up(job.curves(), warps), stream}, tile_threads,
                  sizeof(float) * (columns * slots + cached_targets(job)), job, tiles,
                  math::SingleOptions(job), slots);
}

}  // namespace holdform::gpu
