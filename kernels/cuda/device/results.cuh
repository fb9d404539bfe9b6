// Writes one thread's stripe of a curve's results, and sums up the statuses.
#pragma once

#include <cub/block/block_reduce.cuh>

#include "kernels/cuda/device/spline.cuh"

namespace holdform::gpu {

/// knot_of(j) is the knot that belongs at place j of the rows, or negative if none does.
template <class Column, class KnotOf>
__device__ void store_fit(const math::Job& job, Index curve, const Spline<Column>& spline,
                          const Stripe& stripe, KnotOf knot_of) {
  const auto store = [&](const MutableView& view, const Column& column, double blank) {
    const math::MutableRow row = math::row_of(view, curve);
    stripe.for_each(view.length(curve), [&](Index j) {
      const Index knot = knot_of(j);
      row.set(j, knot >= 0 ? column[knot] : blank);
    });
  };
  if (job.stores_knots()) {
    store(job.fitted.x, spline.curve.x, math::not_a_number);
    store(job.fitted.y, spline.curve.y, math::not_a_number);
  }
  store(job.fitted.slopes, spline.curve.slope, math::not_a_number);
  store(job.fitted.degrees, spline.curve.degree, 0);
}

/// Returns whether the curve fails with Failure::out_of_range.
template <class Column>
__device__ bool store_samples(const math::Job& job, Quantity quantity, Index curve,
                              const Spline<Column>& spline, const math::Row& at,
                              const Stripe& stripe) {
  const math::MutableRow out = math::row_of(job.out, curve);
  const Extrapolate extrapolate = job.query.extrapolate;
  const bool must_cover = extrapolate == Extrapolate::error;
  const Column& x = spline.curve.x;
  bool missed = false;
  stripe.for_each(job.at.length(curve), [&](Index j) {
    const double point =
        job.at.is_even ? job.at.evenly.point(j, x[0], x[spline.curve.last()]) : at[j];
    if (quantity == Quantity::inverse) {
      const double root = inverse_at(spline, point);
      missed |= must_cover && root != root && point == point;
      return out.set(j, root);
    }
    missed |= must_cover && spline.excludes(point);
    if (quantity != Quantity::integral)
      return out.set(j, derivative_at(spline, quantity, point, extrapolate));

    math::Limit<double> lower{};
    if (job.has_lower_limits()) {
      const double from = math::row_of(job.query.from, curve)[j];
      missed |= must_cover && spline.excludes(from);
      lower = limit_at(spline, from, extrapolate);
    }
    out.set(j, math::integral_between(lower, limit_at(spline, point, extrapolate)));
  });
  return missed;
}

__device__ inline void store_blanks(const math::Job& job, Index curve, const Stripe& stripe) {
  const math::MutableRow out = math::row_of(job.out, curve);
  stripe.for_each(job.out.length(curve), [&](Index j) { out.set(j, math::not_a_number); });
}

/// One thread's part of the summary.
class Report {
 public:
  __device__ void add(const math::Job& job, Index curve, Status status, int highest_degree) {
    if (!status.ok()) status.warnings = highest_degree = 0;
    if (job.status != nullptr) job.status[curve] = status;
    own_ += {1, !status.ok(), status.warnings != 0, highest_degree};
  }

  /// For all the threads of a block together.
  template <int threads>
  __device__ void submit(Summary* total) const {
    if (total == nullptr) return;
    using Reduce = cub::BlockReduce<Summary, threads>;
    __shared__ typename Reduce::TempStorage storage;
    const Summary sum =
        Reduce(storage).Reduce(own_, [](Summary a, const Summary& b) { return a += b; });
    if (threadIdx.x != 0) return;
    const auto raise = [](Index& count, Index more) {
      if (more != 0) atomicAdd(reinterpret_cast<unsigned long long*>(&count), more);
    };
    raise(total->curves, sum.curves);
    raise(total->failed, sum.failed);
    raise(total->warned, sum.warned);
    atomicMax(&total->highest_degree, sum.highest_degree);
  }

 private:
  Summary own_;
};

}  // namespace holdform::gpu
