// Writes one thread's stripe of a curve's results.
#pragma once

#include "kernels/cuda/device/stripe.cuh"
#include "kernels/math/quantities.hpp"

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
    store(job.fitted.x, spline.x, math::not_a_number);
    store(job.fitted.y, spline.y, math::not_a_number);
  }
  store(job.fitted.slopes, spline.slope, math::not_a_number);
  store(job.fitted.degrees, spline.degree, 0);
}

/// Fills in whatever running totals the quantity needs.
template <class Quantity, class Column, class Workers>
__device__ void tabulate(const Spline<Column>& spline, const Workers& workers) {
  if constexpr (math::total_columns<Quantity> > 0) {
    using Total = typename Quantity::template Total<double>;
    workers.for_each(spline.count - 1,
                     [&](Index j) { spline.set_total(j + 1, Total::of(spline.segment(j))); });
    workers.wait();
    math::accumulate<Total>(spline, workers);
  }
}

/// A target or a lower limit, once it is on an end knot if it rounds to one.
template <class Knots>
__device__ double snapped(const math::Job& job, const Knots& knots, double x) {
  if (job.rounded == detail::Rounded::neither) return x;
  return detail::snapped(x, knots.x[0], knots.x[knots.count - 1], job.rounded);
}

/// The result at a site. Sets `missed` if the curve then fails with Failure::out_of_range.
template <class Quantity, class Column, class Site, class LowerLimit>
__device__ double result_at(const math::Job& job, const Spline<Column>& spline, const Site& site,
                            LowerLimit lower_limit, bool& missed) {
  const bool must_cover = job.ends.has(Extrapolate::error);
  const double result = [&] {
    if constexpr (Quantity::takes_lower_limits) {
      if (job.has_lower_limits()) {
        const auto from = math::site_of<Quantity>(spline, snapped(job, spline, lower_limit()));
        missed |= must_cover && Quantity::is_out_of_range(from, 0.0, job.ends);
        return Quantity::between(from, site, job.ends);
      }
    }
    return Quantity::at(site, job.ends);
  }();
  missed |= must_cover && Quantity::is_out_of_range(site, result, job.ends);
  return result;
}

/// Returns whether the curve fails with Failure::out_of_range.
template <class Quantity, class Column>
__device__ bool store_samples(const math::Job& job, Index curve, const Spline<Column>& spline,
                              const math::Row& at, const Stripe& stripe) {
  const math::MutableRow out = math::row_of(job.out, curve);
  bool missed = false;
  stripe.for_each(job.at.length(curve), [&](Index j) {
    const auto site = math::site_of<Quantity>(
        spline, job.at.is_even ? job.at.evenly.point(j, spline.x[0], spline.x[spline.count - 1])
                               : snapped(job, spline, at[j]));
    const auto lower_limit = [&] { return math::row_of(job.query.from, curve)[j]; };
    out.set(j, result_at<Quantity>(job, spline, site, lower_limit, missed));
  });
  return missed;
}

__device__ inline void store_blanks(const math::Job& job, Index curve, const Stripe& stripe) {
  const math::MutableRow out = math::row_of(job.out, curve);
  stripe.for_each(job.out.length(curve), [&](Index j) { out.set(j, math::not_a_number); });
}

}  // namespace holdform::gpu
