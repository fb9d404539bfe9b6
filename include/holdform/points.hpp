// Where to evaluate.
#pragma once

#include <concepts>
#include <utility>

#include "holdform/detail/config.hpp"
#include "holdform/view.hpp"

namespace holdform {

/// So many points in equal steps from each curve's first knot to its last.
struct Evenly {
  Index count = 0;

  /// Point j, given the curve's first and last knots. The ends are exact.
  [[nodiscard]] HOLDFORM_INLINE double point(Index j, double first, double last) const {
    if (j == 0) return first;
    const double x =
        first + static_cast<double>(j) * ((last - first) / static_cast<double>(count - 1));
    return j + 1 < count && x < last ? x : last;
  }
};

/// A view of points in any order, shared or per curve; or Evenly{count}. NaN yields NaN.
struct Points {
  View view{};
  Evenly evenly{};
  bool is_even = false;

  template <std::convertible_to<View> Rows>
  Points(Rows&& rows)  // NOLINT(*-explicit-*, *-forwarding-reference-overload)
      : view(std::forward<Rows>(rows)) {}

  Points(Evenly even) : evenly(even), is_even(true) {}  // NOLINT(*-explicit-*)

  [[nodiscard]] HOLDFORM_INLINE Index length(Index curve) const {
    return is_even ? evenly.count : view.length(curve);
  }
};

}  // namespace holdform
