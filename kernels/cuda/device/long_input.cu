// Brings long curves into their workspaces, and cleans those that need it.
#include "kernels/cuda/device/compact.cuh"
#include "kernels/cuda/device/launch.cuh"
#include "kernels/cuda/device/long_curve.cuh"
#include "kernels/math/chords.hpp"
#include "kernels/math/clean.hpp"

namespace holdform::gpu {
namespace {

constexpr int load_threads = 256;
constexpr int clean_threads = 512;

__device__ void load_knots(const math::Job& job, const LongCurve& curve, const Stripe& stripe) {
  const math::StoredKnots knots(job.in, curve.number());
  const Spline<Strided> spline{curve.columns(knots.count)};
  stripe.for_each(knots.count, [&](Index j) { spline.set(j, knots[j]); });
  if (stripe.first != 0) return;
  curve.progress().knots = knots.count;
  if (knots.count < 2) curve.fail(Failure::too_few_points);
}

/// Most curves are clean as they are, so the whole grid copies them and only looks for doubts.
__device__ void load_points(const math::Job& job, const LongCurve& curve, const Stripe& stripe) {
  const math::Row x = math::row_of(job.in.x, curve.number());
  const math::Row y = math::row_of(job.in.y, curve.number());
  const Curve<Strided> raw = curve.columns(curve.points());
  bool is_doubtful = false;
  stripe.for_each(raw.count, [&](Index j) {
    const double own_x = raw.x[j] = x[j];
    const double own_y = raw.y[j] = y[j];
    if (job.settings.has_tension) raw.spare[j] = math::row_of(job.tension, curve.number())[j];
    is_doubtful |= math::is_missing(own_x, own_y, job.settings) ||
                   (j > 0 && math::overflows(own_x - x[j - 1], own_y - y[j - 1]));
  });
  if (stripe.first == 0) {
    curve.progress().knots = raw.count;
    is_doubtful |= raw.count < 2 || !(x[raw.last()] - x[0] < math::infinity);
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

struct Point {
  double x;
  double y;
  double place;  ///< In the caller's row.
};

/// math::clean() as two compactions: one drops the missing points, and one merges the repeats.
class Cleaner {
 public:
  __device__ Cleaner(const math::Job& job, const LongCurve& curve, bool maps)
      : settings_(job.settings),
        tension_(math::row_of(job.tension, curve.number())),
        raw_(curve.columns(curve.points())),
        knot_of_(curve.knot_of()),
        maps_(maps) {}

  __device__ math::Cleaned clean() {
    drop_missing();
    const Index knots = merge_repeats();
    const math::Faults faults{__syncthreads_or(faults_.infinite) != 0,
                              __syncthreads_or(faults_.unsorted) != 0,
                              __syncthreads_or(faults_.repeated) != 0};
    const Failure failure = faults.failure(knots);
    return {knots, failure == Failure::none && overflows(knots) ? Failure::overflow : failure};
  }

 private:
  /// Leaves the points that are present in three columns that the fit has yet to use.
  __device__ void drop_missing() {
    const auto read = [&](Index i, Point& point) {
      point = {raw_.x[i], raw_.y[i], static_cast<double>(i)};
      if (maps_) knot_of_[i] = -1;
      return !math::is_missing(point.x, point.y, settings_);
    };
    present_ = compact<clean_threads, Point>(raw_.count, read, [&](Index i, const Point& point) {
      raw_.slope[i] = point.x;
      raw_.degree[i] = point.y;
      raw_.chord[i] = point.place;
      faults_.infinite |=
          math::greater(math::magnitude(point.x), math::magnitude(point.y)) == math::infinity;
    });
    descending_ = present_ > 1 && raw_.slope[0] > raw_.slope[present_ - 1];
  }

  /// The points that are present, towards larger x.
  [[nodiscard]] __device__ Point walk(Index step) const {
    const Index i = descending_ ? present_ - 1 - step : step;
    return {raw_.slope[i], raw_.degree[i], raw_.chord[i]};
  }

  __device__ Index merge_repeats() {
    const auto read = [&](Index step, Point& knot) {
      knot = walk(step);
      if (step > 0 && knot.x <= walk(step - 1).x) {
        faults_.unsorted |= knot.x < walk(step - 1).x;
        return false;
      }
      math::Merger merger{knot.y};
      while (++step < present_ && walk(step).x == knot.x) {
        faults_.repeated |= !merger.add(walk(step).y, settings_.duplicates, descending_);
      }
      knot.y = merger.y;
      return true;
    };
    return compact<clean_threads, Point>(present_, read, [&](Index i, const Point& knot) {
      raw_.x[i] = knot.x;
      raw_.y[i] = knot.y;
      const auto place = static_cast<Index>(knot.place);
      if (settings_.has_tension) raw_.spare[i] = tension_[place];
      if (maps_) knot_of_[place] = static_cast<double>(i);
    });
  }

  [[nodiscard]] __device__ bool overflows(Index knots) const {
    bool found = !(raw_.x[knots - 1] - raw_.x[0] < math::infinity);
    block_stripe().for_each(knots - 1, [&](Index i) {
      found |= math::overflows(raw_.width(i), raw_.y[i + 1] - raw_.y[i]);
    });
    return __syncthreads_or(found) != 0;
  }

  const math::Settings& settings_;
  math::Row tension_;
  Curve<Strided> raw_;
  Strided knot_of_;
  bool maps_;
  Index present_ = 0;
  bool descending_ = false;
  math::Faults faults_;
};

__global__ void __launch_bounds__(clean_threads)
    clean_curves(const __grid_constant__ math::Job job, const __grid_constant__ LongCurves all) {
  for_each_curve(all, [&](const LongCurve& curve) {
    if (curve.progress().is_dirty == 0) return;
    const math::Cleaned cleaned = Cleaner(job, curve, all.layout.maps_points).clean();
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
