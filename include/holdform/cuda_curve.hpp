// Evaluates a fitted spline inside your own kernel. Compiles as host code too.
//
//     __global__ void look_up(holdform::SplineView splines, const double* depth, double* out) {
//       const int i = blockIdx.x * blockDim.x + threadIdx.x;
//       if (i < splines.y.curves) out[i] = holdform::FittedCurve(splines, i).value(depth[i]);
//     }
//
// With nvcc's --fmad=false, the results are the library's bit for bit.
#pragma once

#include "holdform/detail/rows.hpp"
#include "holdform/detail/scaled.hpp"
#include "holdform/ends.hpp"
#include "holdform/splines.hpp"

namespace holdform {

/// One curve of a batch, read in place. A curve that failed has no knots, and is NaN everywhere.
/// There is no status to set here, so Extrapolate::error acts as Extrapolate::nan.
class FittedCurve {
 public:
  HOLDFORM_INLINE FittedCurve(const SplineView& splines, Index curve)
      : knots_(splines, curve), scales_(splines.scales) {
    scales_.has_float32_x |= splines.x.element == Element::float32;
    for (Index j = 0; scales_.y_period > 0 && j < knots(); ++j) is_signed_ |= knots_.y[j] < 0;
  }

  [[nodiscard]] HOLDFORM_INLINE Index knots() const { return knots_.count; }

  /// From knot j to the next. Its formulas know nothing of the fit's scales.
  [[nodiscard]] HOLDFORM_INLINE Segment<> segment(Index j) const {
    return {knots_[j], knots_[j + 1]};
  }

  [[nodiscard]] HOLDFORM_INLINE double value(double x, const Ends& beyond = {}) const {
    return evaluate<0>(x, beyond);
  }

  [[nodiscard]] HOLDFORM_INLINE double derivative(double x, const Ends& beyond = {}) const {
    return evaluate<1>(x, beyond);
  }

  [[nodiscard]] HOLDFORM_INLINE double second_derivative(double x, const Ends& beyond = {}) const {
    return evaluate<2>(x, beyond);
  }

 private:
  template <int Order>
  [[nodiscard]] HOLDFORM_INLINE double evaluate(double x, const Ends& beyond) const {
    if (knots() < (scales_.keeps_lone_samples ? 1 : 2)) return detail::not_a_number;
    if (scales_.has_float32_x || scales_.x_period > 0) {
      const double first = knots_.x[0];
      const double last = knots_.x[knots() - 1];
      if (scales_.has_float32_x) x = detail::snapped(x, first, last, detail::Rounded::knots);
      x = detail::PeriodicPoint::of(x, first, last, scales_.x_period).x;
    }
    const Segment<> own =
        knots() == 1 ? detail::lone_segment(knots_.x[0], knots_.y[0])
                     : segment(detail::locate([this](Index i) { return knots_.x[i]; }, knots(), x));
    return detail::ScaledSite<double>::of(own, x, scales_).derivative(Order, beyond, is_signed_);
  }

  detail::StoredKnots knots_;
  Scales scales_;
  bool is_signed_ = false;
};

}  // namespace holdform
