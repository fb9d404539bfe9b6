// What became of each curve, and of the batch.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "holdform/detail/config.hpp"

namespace holdform {

/// Why a curve has no result. The numbers are stable: files and bindings store them.
enum class Failure : std::uint8_t {
  none = 0,
  too_few_points = 1,  ///< Fewer than two points remain once the missing ones are skipped.
  unsorted_x = 2,
  repeated_x = 3,  ///< Two points share an x but not a y, under Duplicates::fail.
  infinite_value = 4,
  overflow = 5,      ///< A chord slope, or the span of x, is too large for a double.
  out_of_range = 6,  ///< A point lies outside the curve, under Extrapolate::error.
  negative_tension = 7,
  infeasible_convexity = 8,  ///< No cubic spline on these knots is both monotone and convex.
  infeasible_c2 = 9,         ///< No cubic spline on these knots both keeps the shape and is C2.
  not_positive = 10,         ///< An x or y on a log scale is 0 or below.
  exceeds_period = 11,       ///< x spans more than its period.
  underflow = 12,            ///< A chord slope is too small for the arithmetic.
  unsorted_edges = 13,       ///< The edges of layers neither ascend nor descend.
};

/// Something to know about a curve that does have a result. Each is one stable bit.
enum class Warning : std::uint8_t {
  degree_limit = 1,   ///< A segment needed more than the maximum degree, and is its chord.
  end_slope = 2,      ///< A given end slope is at odds with the shape of the data.
  not_converged = 4,  ///< An optimiser stopped short. The shape is kept, but not at its smoothest.
  rounded_knot = 8,   ///< x is too coarse for an inserted knot, so convexity or C2 is lost.
};

struct Status {
  Failure failure = Failure::none;
  std::uint8_t warnings = 0;

  [[nodiscard]] HOLDFORM_INLINE bool ok() const { return failure == Failure::none; }
  [[nodiscard]] HOLDFORM_INLINE bool has(Warning warning) const {
    return (warnings & static_cast<std::uint8_t>(warning)) != 0;
  }
  friend bool operator==(const Status&, const Status&) = default;
};

/// It compares, and unpacks, as its four counts.
struct Summary {
  Index curves = 0;
  Index failed = 0;
  Index warned = 0;
  std::int32_t highest_degree = 0;  ///< Among the segments fitted by this call.
  std::uint32_t ignored = 0;        ///< Not 0 if an option had no effect; note() says which.

  HOLDFORM_INLINE Summary& operator+=(const Summary& other) {
    curves += other.curves;
    failed += other.failed;
    warned += other.warned;
    highest_degree = other.highest_degree > highest_degree ? other.highest_degree : highest_degree;
    ignored |= other.ignored;
    return *this;
  }

  friend HOLDFORM_INLINE constexpr bool operator==(const Summary& a, const Summary& b) {
    return a.curves == b.curves && a.failed == b.failed && a.warned == b.warned &&
           a.highest_degree == b.highest_degree;
  }

  template <std::size_t I, class Self>
    requires std::is_same_v<std::remove_cvref_t<Self>, Summary>
  friend HOLDFORM_INLINE constexpr auto&& get(Self&& summary) {
    if constexpr (I == 0) return static_cast<Self&&>(summary).curves;
    if constexpr (I == 1) return static_cast<Self&&>(summary).failed;
    if constexpr (I == 2) return static_cast<Self&&>(summary).warned;
    if constexpr (I == 3) return static_cast<Self&&>(summary).highest_degree;
  }
};

/// Names the options that had no effect, as in "zeta has no effect on this fit". Empty if none.
HOLDFORM_API std::string note(const Summary& summary);

/// A word for scripts, such as "too-few-points"; "ok" for Failure::none. Empty if unknown.
HOLDFORM_API std::string_view name(Failure failure);
HOLDFORM_API std::string_view name(Warning warning);

/// A phrase for people, such as "fewer than two usable points".
HOLDFORM_API std::string_view describe(Failure failure);
HOLDFORM_API std::string_view describe(Warning warning);

/// The back end asked for is absent, or failed. A bad call throws std::invalid_argument instead.
class HOLDFORM_API BackendError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace holdform

template <>
struct std::tuple_size<holdform::Summary> : std::integral_constant<std::size_t, 4> {};

template <std::size_t I>
struct std::tuple_element<I, holdform::Summary>
    : std::conditional<(I < 3), holdform::Index, std::int32_t> {};
