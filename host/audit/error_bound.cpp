#include "holdform/error_bound.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/float_mode.hpp"

namespace holdform {
namespace {

/// The highest value at t of any monotone cubic from (0, 0) to (1, 1). That value is linear in the
/// end slopes, so it is the support function of the ellipse that bounds them.
double envelope(double t) {
  const double u = 1 - t;
  return t * t * (3 - 2 * t) + 2 * t * u * (u - t + std::sqrt(1 - t * u));
}

/// Over t from 0 to 1: a grid search, refined around its best point.
template <class Function>
double maximum_of(Function function) {
  constexpr int cells = 16;
  constexpr int halvings = 22;
  double argmax = 0;
  double max = function(argmax);
  const auto consider = [&](double t) {
    const double value = function(std::clamp(t, 0.0, 1.0));
    if (value <= max) return;
    max = value;
    argmax = t;
  };
  for (int i = 1; i <= cells; ++i) consider(static_cast<double>(i) / cells);
  for (int level = 1; level <= halvings; ++level) {
    const double centre = argmax;
    const double step = std::ldexp(1.0 / cells, -level);
    consider(centre - step);
    consider(centre + step);
  }
  return max;
}

}  // namespace

double error_bound(const Segment<>& segment) {
  const cpu::DefaultFloatMode mode;
  if (segment.is_step()) {
    // The distance is greatest beside the jump.
    const bool is_halfway = segment.left.degree == step_code::nearest;
    return std::abs(segment.rise()) * (is_halfway ? envelope(0.5) : 1);
  }
  if (segment.left.degree < 1) return detail::not_a_number;
  Segment<> shifted = segment;  // To the origin, where x and y have digits to spare.
  shifted.left.x = shifted.left.y = 0;
  shifted.right.x = segment.width();
  shifted.right.y = segment.rise();
  const auto distance = [&](double t, double fraction) {
    return std::abs(shifted.value(t * shifted.right.x) - fraction * shifted.right.y);
  };
  return std::max(maximum_of([&](double t) { return distance(t, envelope(t)); }),
                  maximum_of([&](double t) { return distance(t, 1 - envelope(1 - t)); }));
}

}  // namespace holdform
