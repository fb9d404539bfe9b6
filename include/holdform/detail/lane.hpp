// The operations that formulas need beyond arithmetic, for a lane that is one double. The CPU's
// vectors of lanes overload the same names, with the same result in every bit.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "holdform/detail/config.hpp"

namespace holdform::detail {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

HOLDFORM_INLINE double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}
/// select(condition, value, 0), which a vector does more cheaply.
HOLDFORM_INLINE double only_where(bool condition, double value) { return condition ? value : 0.0; }

/// Chooses by one bit of a whole number below 2^32.
HOLDFORM_INLINE double select_by_bit(double whole, int bit, double set, double clear) {
  return (static_cast<std::uint32_t>(whole) >> bit & 1U) != 0 ? set : clear;
}

HOLDFORM_INLINE bool any(bool condition) { return condition; }
HOLDFORM_INLINE bool all(bool condition) { return condition; }
HOLDFORM_INLINE double largest(double lane) { return lane; }

HOLDFORM_INLINE double magnitude(double a) { return ::fabs(a); }
HOLDFORM_INLINE double round_up(double a) { return ::ceil(a); }
HOLDFORM_INLINE double square_root(double a) { return ::sqrt(a); }

// Both give b on a tie, and when either is NaN.
HOLDFORM_INLINE double lesser(double a, double b) { return a < b ? a : b; }
HOLDFORM_INLINE double greater(double a, double b) { return a > b ? a : b; }

/// The result of comparing two lanes.
template <class Lane>
using MaskOf = decltype(Lane{} < Lane{});

/// Moves `value` into the interval between two bounds in either order. NaN goes to the lower one.
template <class Lane>
HOLDFORM_INLINE Lane between(Lane value, Lane bound, Lane other_bound) {
  return lesser(greater(value, lesser(bound, other_bound)), greater(bound, other_bound));
}

/// a b > 0, without the product, which could overflow or vanish.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> same_sign(Lane a, Lane b) {
  return lesser(a, b) > 0.0 || greater(a, b) < 0.0;
}

/// a b < 0, likewise.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> opposite_signs(Lane a, Lane b) {
  return lesser(a, b) < 0.0 && greater(a, b) > 0.0;
}

}  // namespace holdform::detail
