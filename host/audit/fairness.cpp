#include "host/audit/fairness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "kernels/math/turns.hpp"

namespace holdform::auditing {
namespace {

double curvature_of(double slope, double d2) {
  // Past this, the 1 is lost to rounding, and the square could overflow.
  const double arc = std::abs(slope) > 0x1p30 ? std::abs(slope) : std::sqrt(1 + slope * slope);
  return d2 / arc / arc / arc;
}

/// Gauss-Legendre's eight points, on panels that are halved until they are smooth enough for it.
class AdaptiveQuadrature {
 public:
  AdaptiveQuadrature(const Segment<>& segment, double (*integrand)(double, double))
      : segment_(segment),
        integrand_(integrand),
        decay_length_(segment.width() / segment.left.degree),
        cutoff_(decay_length_ *
                (20 + std::log1p(std::abs(segment.left.slope) + std::abs(segment.right.slope)))) {}

  /// c' must be monotone from a to b, where it has these two values.
  // NOLINTNEXTLINE(misc-no-recursion): each level halves the panel.
  [[nodiscard]] double over(double a, double slope_a, double b, double slope_b) const {
    const double half = 0.5 * (b - a);
    const double middle = a + half;
    if (half > 0x1p-52 * segment_.width() && needs_subdivision(a, slope_a, b, slope_b)) {
      const double slope = segment_.derivative(middle);
      return over(a, slope_a, middle, slope) + over(middle, slope, b, slope_b);
    }
    constexpr std::array<std::pair<double, double>, 4> points{
        {{0.1834346424956498, 0.3626837833783620},
         {0.5255324099163290, 0.3137066458778873},
         {0.7966664774136267, 0.2223810344533745},
         {0.9602898564975363, 0.1012285362903763}}};
    double sum = 0;
    for (const auto& [node, weight] : points)
      sum += weight * (at(middle - half * node) + at(middle + half * node));
    return sum * half;
  }

 private:
  [[nodiscard]] double at(double x) const {
    return integrand_(segment_.derivative(x), segment_.second_derivative(x));
  }

  /// 1 + c'^2 changes much, or a high degree does its turning here, beside a knot.
  [[nodiscard]] bool needs_subdivision(double a, double slope_a, double b, double slope_b) const {
    const double min_slope =
        math::same_sign(slope_a, slope_b) ? std::min(std::abs(slope_a), std::abs(slope_b)) : 0;
    // Slopes of 1e200 that meet zero carry rounding errors far above 1.
    const double noise = 0x1p-46 * (std::abs(segment_.left.slope) + std::abs(segment_.right.slope));
    if (std::abs(slope_b - slope_a) > 0.5 * std::max({1.0, min_slope, noise})) return true;
    return b - a > 4 * decay_length_ && std::min(a, segment_.width() - b) < cutoff_;
  }

  Segment<> segment_;
  double (*integrand_)(double, double);
  double decay_length_;  ///< Over this distance from a knot, c'' falls by a factor of e.
  double cutoff_;        ///< By this distance, nothing is left of it.
};

}  // namespace

double curvature(const Segment<>& segment, double x) {
  return curvature_of(segment.derivative(x), segment.second_derivative(x));
}

double squared_curvature(double slope, double d2) {
  const double value = curvature_of(slope, d2);
  return value * value;
}

double bending(double slope, double d2) {
  const double value = curvature_of(slope, d2);
  return value * std::hypot(1.0, slope) * value;
}

double squared_second_derivative(const Segment<>& segment) {
  // c'' = left (1-t)^n + right t^n, and the cross term is the beta function B(n + 1, n + 1).
  const double n = std::max(segment.left.degree, 3.0) - 2;
  const double left = segment.second_derivative(segment.left.x);
  const double right = segment.second_derivative(segment.right.x);
  double beta_ratio = 1;
  for (int i = 1; i <= n && beta_ratio > 0x1p-60; ++i) beta_ratio *= i / (4.0 * i - 2);
  const double share = segment.width() / (2 * n + 1);
  const auto square = [&](double d2) { return share * d2 * d2; };
  return (1 - beta_ratio) * (square(left) + square(right)) + beta_ratio * square(left + right);
}

double integrate(const Segment<>& segment, double (*integrand)(double, double)) {
  const Segment<> shifted = math::at_origin(segment);
  const double end = shifted.right.x;
  const auto d2 = [&](double x) { return shifted.second_derivative(x); };
  const AdaptiveQuadrature quadrature(shifted, integrand);
  const auto over = [&](double a, double b) {
    return quadrature.over(a, shifted.derivative(a), b, shifted.derivative(b));
  };
  if (!math::opposite_signs(d2(0), d2(end))) return over(0, end);
  const double split = inflection(shifted);
  return over(0, split) + over(split, end);
}

double inflection(const Segment<>& segment) {
  const double middle = segment.middle_slope();
  const double ratio = (segment.right_slope() - middle) / (segment.left_slope() - middle);
  const double odds = std::pow(ratio, 1 / (std::max(segment.left.degree, 3.0) - 2));
  return segment.left.x + segment.width() / (1 + odds);
}

}  // namespace holdform::auditing
