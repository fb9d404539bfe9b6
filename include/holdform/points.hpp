// Where to evaluate.
#pragma once

#include <concepts>
#include <utility>

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"
#include "holdform/view.hpp"

namespace holdform {
namespace detail {

template <class Lane>
HOLDFORM_INLINE Lane even_point(Lane j, Index count, ScalarOf<Lane> first, ScalarOf<Lane> last) {
  const auto steps = static_cast<ScalarOf<Lane>>(count - 1);
  const Lane x = first + j * ((last - first) / steps);
  return select(j == 0, Lane(first), select(j < steps && x < last, x, Lane(last)));
}

}  // namespace detail

/// So many points in equal steps from each curve's first knot to its last.
struct Evenly {
  Index count = 0;

  /// Point j, given the curve's first and last knots. The ends are exact.
  [[nodiscard]] HOLDFORM_INLINE double point(Index j, double first, double last) const {
    return detail::even_point(static_cast<double>(j), count, first, last);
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
