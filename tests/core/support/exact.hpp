// One segment in long double, straight from its definition by powers.
#pragma once

#include <cmath>

#include "tests/core/support/curves.hpp"

namespace holdform::test {

/// A spline of one segment, whatever its slopes and degree.
inline Splines lone_segment(const Curve& ends, const Row& slopes, int degree) {
  return {.offsets = {0, 2},
          .x = ends.x,
          .y = ends.y,
          .slopes = slopes,
          .degrees = {degree, 0},
          .status = {Status{}}};
}

inline long double exactly_on_step(const Spline& spline, int i, long double x, int order) {
  const double x0 = spline.x[i];
  const double x1 = spline.x[i + 1];
  const long double jump = Row{x1, x0, (x0 + x1) / 2}[-1 - spline.degrees[i]];
  if (order == 0) return x > jump || x == x1 ? spline.y[i + 1] : spline.y[i];
  if (order > 0) return 0;
  return spline.y[i] * (std::fmin(x, jump) - x0) + spline.y[i + 1] * std::fmax(x - jump, 0);
}

/// The derivative of this order on segment i, where order -1 is the integral from its left knot.
inline long double exactly(const Spline& spline, int i, long double x, int order) {
  using Real = long double;
  const Real h = Real{spline.x[i + 1]} - spline.x[i];
  const Real t = (x - spline.x[i]) / h;
  const Real u = (spline.x[i + 1] - x) / h;
  const Real s = (Real{spline.y[i + 1]} - spline.y[i]) / h;
  const int degree = spline.degrees[i];
  if (degree < 0) return exactly_on_step(spline, i, x, order);
  const Real v0 = degree == 1 ? s : spline.slopes[i];
  const Real v1 = degree == 1 ? s : spline.slopes[i + 1];
  const Real k = degree < 3 ? 3 : degree;
  const Real w = degree == 2 ? (v0 + v1) / 2 : (k * s - v0 - v1) / (k - 2);
  // Through log1p, since the rounding of 1 - t would be raised to the power too.
  const auto left = [&](Real n) { return std::exp(n * (t < u ? std::log1p(-t) : std::log(u))); };
  const auto right = [&](Real n) { return std::exp(n * (u < t ? std::log1p(-u) : std::log(t))); };
  switch (order) {
    case 2:
      return (k - 1) * ((v1 - w) * right(k - 2) - (v0 - w) * left(k - 2)) / h;
    case 1:
      return w + (v0 - w) * left(k - 1) + (v1 - w) * right(k - 1);
    case 0:
      return spline.y[i] + h * (w * t + ((v0 - w) * (1 - left(k)) + (v1 - w) * right(k)) / k);
    default:
      const Real ends =
          (v0 - w) * (t - (1 - left(k + 1)) / (k + 1)) + (v1 - w) * right(k + 1) / (k + 1);
      return h * (spline.y[i] * t + h * (w * t * t / 2 + ends / k));
  }
}

}  // namespace holdform::test
