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

/// Over t from 0 to 1: a grid finds the highest hill, and finer grids climb it.
template <class Function>
double maximum_of(Function height) {
  constexpr int cells = 16;
  constexpr int halvings = 22;
  double top = 0;
  double most = height(top);
  const auto consider = [&](double t) {
    const double value = height(std::clamp(t, 0.0, 1.0));
    if (value <= most) return;
    most = value;
    top = t;
  };
  for (int i = 1; i <= cells; ++i) consider(static_cast<double>(i) / cells);
  for (int level = 1; level <= halvings; ++level) {
    const double centre = top;
    const double step = std::ldexp(1.0 / cells, -level);
    consider(centre - step);
    consider(centre + step);
  }
  return most;
}

}  // namespace

double error_bound(const Segment<>& segment) {
  const cpu::DefaultFloatMode mode;
  if (segment.left.degree < 1) return detail::not_a_number;
  Segment<> moved = segment;  // To the origin, where x and y have digits to spare.
  moved.left.x = moved.left.y = 0;
  moved.right.x = segment.width();
  moved.right.y = segment.rise();
  const auto distance = [&](double t, double share) {
    return std::abs(moved.value(t * moved.right.x) - share * moved.right.y);
  };
  return std::max(maximum_of([&](double t) { return distance(t, envelope(t)); }),
                  maximum_of([&](double t) { return distance(t, 1 - envelope(1 - t)); }));
}

}  // namespace holdform
