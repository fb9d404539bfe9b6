// Evaluates a fitted curve where it lies, in its workspace.
#pragma once

#include "kernels/cuda/device/tile.cuh"
#include "kernels/math/areas.hpp"
#include "kernels/math/inverse.hpp"

namespace holdform::gpu {

template <class Column>
struct Spline {
  Curve<Column> curve;

  HOLDFORM_INLINE Knot<> operator[](Index j) const {
    return {curve.x[j], curve.y[j], curve.slope[j], curve.degree[j]};
  }

  HOLDFORM_INLINE void set(Index j, const Knot<>& knot) const {
    curve.x[j] = knot.x;
    curve.y[j] = knot.y;
    curve.slope[j] = knot.slope;
    curve.degree[j] = knot.degree;
  }

  [[nodiscard]] HOLDFORM_INLINE Segment<> segment(Index j) const {
    return {(*this)[j], (*this)[j + 1]};
  }

  [[nodiscard]] HOLDFORM_INLINE Index locate(double x) const {
    return detail::locate([this](Index j) { return curve.x[j]; }, curve.count, x);
  }

  [[nodiscard]] HOLDFORM_INLINE bool excludes(double x) const {
    return x < curve.x[0] || x > curve.x[curve.last()];
  }
};

// Running totals up to the end of each segment, in the columns that the fit no longer needs.

template <class Column>
struct Areas {
  using Total = math::Area<>;
  const Curve<Column>& curve;

  HOLDFORM_INLINE static Total none() { return {}; }
  HOLDFORM_INLINE static Total of(const Segment<>& segment) {
    return math::area_of(segment.area());
  }
  HOLDFORM_INLINE static Total join(const Total& a, const Total& b) { return a + b; }

  HOLDFORM_INLINE Total operator[](Index j) const {
    return {curve.chord[j], curve.scratch(0)[j], curve.scratch(1)[j], 0};
  }

  HOLDFORM_INLINE void set(Index j, const Total& total) const {
    curve.chord[j] = total.sum;
    curve.scratch(0)[j] = total.error;
    curve.scratch(1)[j] = total.gaps;
  }
};

template <class Column>
struct Extents {
  using Total = math::Extent;
  const Curve<Column>& curve;

  HOLDFORM_INLINE static Total none() { return {math::infinity, -math::infinity}; }
  HOLDFORM_INLINE static Total of(const Segment<>& segment) { return math::extent_of(segment); }
  HOLDFORM_INLINE static Total join(const Total& a, const Total& b) { return a | b; }

  HOLDFORM_INLINE Total operator[](Index j) const { return {curve.chord[j], curve.scratch(0)[j]}; }

  HOLDFORM_INLINE void set(Index j, const Total& total) const {
    curve.chord[j] = total.low;
    curve.scratch(0)[j] = total.high;
  }
};

/// A scan whose order of sums is the CPU's, however many workers share it. wait() is their barrier.
template <class Totals, class Column, class Wait>
__device__ void accumulate(const Spline<Column>& spline, const Stripe& worker, Wait wait) {
  constexpr Index run = math::segments_per_run;
  const Totals totals{spline.curve};
  const Index segments = spline.curve.last();
  worker.for_each(segments, [&](Index j) { totals.set(j, Totals::of(spline.segment(j))); });
  wait();
  worker.for_each(divide_up(segments, run), [&](Index number) {
    auto total = Totals::none();
    for (Index j = number * run; j < min(number * run + run, segments); ++j) {
      totals.set(j, total = Totals::join(total, totals[j]));
    }
  });
  wait();
  for (Index end = 2 * run - 1; worker.first == 0 && end < segments; end += run) {
    totals.set(end, Totals::join(totals[end - run], totals[end]));
  }
  wait();
  worker.for_each(segments, [&](Index j) {
    const Index place = j % run;
    if (j >= run && place != run - 1) totals.set(j, Totals::join(totals[j - place - 1], totals[j]));
  });
}

/// Prepares whatever running totals the quantity needs.
template <class Column, class Wait>
__device__ void tabulate(const Spline<Column>& spline, Quantity quantity, const Stripe& worker,
                         Wait wait) {
  if (quantity == Quantity::integral) accumulate<Areas<Column>>(spline, worker, wait);
  if (quantity == Quantity::inverse) accumulate<Extents<Column>>(spline, worker, wait);
}

template <class Column>
__device__ math::Limit<double> limit_at(const Spline<Column>& spline, double x,
                                        Extrapolate extrapolate) {
  const Index j = spline.locate(x);
  const math::Area<> before = j > 0 ? Areas<Column>{spline.curve}[j - 1] : math::Area<>{};
  return math::limit_at(before, spline.segment(j), x, extrapolate);
}

/// NaN if the curve never takes the value.
template <class Column>
__device__ double inverse_at(const Spline<Column>& spline, double y) {
  math::Bracket<> bracket;
  const Index j =
      math::find_segment(spline, spline.curve.count, Extents<Column>{spline.curve}, y, bracket);
  return j >= 0 ? math::invert(spline.segment(j), bracket, y) : math::not_a_number;
}

template <class Column>
__device__ double derivative_at(const Spline<Column>& spline, Quantity order, double x,
                                Extrapolate extrapolate) {
  const Segment<> segment = spline.segment(spline.locate(x));
  if (order == Quantity::value) return detail::extended<0>(segment, x, extrapolate);
  if (order == Quantity::first_derivative) return detail::extended<1>(segment, x, extrapolate);
  return detail::extended<2>(segment, x, extrapolate);
}

}  // namespace holdform::gpu
