// Evaluates a fitted spline inside your own kernel. Compiles as host code too.
//
//     __global__ void look_up(holdform::SplineView splines, const double* depth, double* out) {
//       const int i = blockIdx.x * blockDim.x + threadIdx.x;
//       if (i < splines.y.curves) out[i] = holdform::FittedCurve(splines, i).value(depth[i]);
//     }
//
// With nvcc's --fmad=false, the results are the library's bit for bit.
#pragma once

#include "holdform/detail/extend.hpp"
#include "holdform/detail/rows.hpp"
#include "holdform/extrapolate.hpp"
#include "holdform/splines.hpp"

namespace holdform {

/// One curve of a batch, read in place. A curve that failed has no knots, and is NaN everywhere.
/// There is no status to set here, so Extrapolate::error acts as Extrapolate::nan.
class FittedCurve {
 public:
  HOLDFORM_INLINE FittedCurve(const SplineView& splines, Index curve) : knots_(splines, curve) {}

  [[nodiscard]] HOLDFORM_INLINE Index knots() const { return knots_.count; }

  /// From knot j to the next.
  [[nodiscard]] HOLDFORM_INLINE Segment<> segment(Index j) const {
    return {knots_[j], knots_[j + 1]};
  }

  [[nodiscard]] HOLDFORM_INLINE double value(double x,
                                             Extrapolate beyond = Extrapolate::nan) const {
    return evaluate<0>(x, beyond);
  }

  [[nodiscard]] HOLDFORM_INLINE double derivative(double x,
                                                  Extrapolate beyond = Extrapolate::nan) const {
    return evaluate<1>(x, beyond);
  }

  [[nodiscard]] HOLDFORM_INLINE double second_derivative(
      double x, Extrapolate beyond = Extrapolate::nan) const {
    return evaluate<2>(x, beyond);
  }

 private:
  template <int Order>
  [[nodiscard]] HOLDFORM_INLINE double evaluate(double x, Extrapolate beyond) const {
    if (knots() < 2) return detail::not_a_number;
    const Index j = detail::locate([this](Index i) { return knots_.x[i]; }, knots(), x);
    return detail::extended<Order>(segment(j), x, beyond);
  }

  detail::StoredKnots knots_;
};

}  // namespace holdform
