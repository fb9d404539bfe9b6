// A spline at one point, inside its range or beyond. Compiles as host code and as CUDA device code.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/ends.hpp"
#include "holdform/segment.hpp"

namespace holdform::detail {

/// The last of `count` knots, short of the very last, that passes a test; else 0. No knot passes
/// after one has failed.
template <class Test, class Integer>
HOLDFORM_INLINE Integer last_passing(Test passes, Integer count) {
  Integer low = 0;
  HOLDFORM_KEEP_LOOP
  for (Integer span = count - 1; span > 1;) {
    const Integer half = span / 2;
    low += passes(low + half) ? half : 0;
    span -= half;
  }
  return low;
}

/// The segment for x, among `count` knots whose x_of(j) ascend.
template <class KnotX>
HOLDFORM_INLINE Index locate(KnotX x_of, Index count, double x) {
  return last_passing([&](Index j) { return x_of(j) <= x; }, count);
}

/// extended(), for an x outside the segment.
template <int Order, class Lane>
HOLDFORM_INLINE Lane extrapolated(const Segment<Lane>& segment, Lane x, const Ends& ends) {
  if (!ends.below.has_values() && !ends.above.has_values()) return Lane(not_a_number);
  const auto before = x < segment.left.x;
  const Lane distance = x - select(before, segment.left.x, segment.right.x);
  const auto edge_of = [](const End& end, Lane y) {
    return end.follows_curve() ? y : Lane(end.fill);
  };
  const Lane edge =
      select(before, edge_of(ends.below, segment.left.y), edge_of(ends.above, segment.right.y));
  const Lane slope =
      select(before, ends.below.rule == Extrapolate::linear ? segment.left_slope() : Lane(0),
             ends.above.rule == Extrapolate::linear ? segment.right_slope() : Lane(0));
  // A level tangent stays level, even at infinity.
  const auto along = [&](Lane share) {
    return select(slope == 0, edge, edge + share * slope * distance);
  };
  Lane outside = 0;
  if constexpr (Order == -1) {
    const Lane mean = along(Lane(0.5));
    outside = select(before, 0, segment.area()) + select(mean == 0, 0, mean * distance);
  }
  if constexpr (Order == 0) outside = along(1);
  if constexpr (Order == 1) outside = slope;
  return select(x == x && edge == edge, outside, Lane(not_a_number));
}

/// The derivative of this order at any x, where order -1 is the integral from the segment's left
/// knot. An x outside the segment is outside the curve.
template <int Order, class Lane>
HOLDFORM_INLINE Lane extended(const Segment<Lane>& segment, Lane x, const Ends& ends) {
  const auto within = x >= segment.left.x && x <= segment.right.x;
  Lane result = 0;
  if (!all(within)) result = extrapolated<Order>(segment, x, ends);
  if (!any(within)) return result;
  if constexpr (Order == -1) return select(within, segment.integral(x), result);
  if constexpr (Order == 0) return select(within, segment.value(x), result);
  if constexpr (Order == 1) return select(within, segment.derivative(x), result);
  if constexpr (Order == 2) return select(within, segment.second_derivative(x), result);
}

/// Where an x lies beyond an end whose rule is Extrapolate::error.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_forbidden(const Segment<Lane>& segment, Lane x, const Ends& ends) {
  return x < (ends.below.rule == Extrapolate::error ? segment.left.x : Lane(-infinity)) ||
         x > (ends.above.rule == Extrapolate::error ? segment.right.x : Lane(infinity));
}

/// Which were stored as float32, if just one of the two was.
enum class Rounded : std::uint8_t { neither, knots, points };

/// A point that is an end knot, but for that rounding, moves onto the knot. A float32 point inside
/// the curve stays, since many knots may round to it.
HOLDFORM_INLINE double snapped(double x, double first, double last, Rounded rounded) {
  if (rounded == Rounded::points && x >= first && x <= last) return x;
  const auto single = static_cast<float>(x);
  if (rounded == Rounded::neither || single - single != 0) return x;
  if (single == static_cast<float>(last) && x >= first) return last;
  return single == static_cast<float>(first) ? first : x;
}

}  // namespace holdform::detail
