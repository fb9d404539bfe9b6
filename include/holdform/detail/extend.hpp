// A spline at one point, inside its range or beyond. Compiles as host code and as CUDA device code.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/extrapolate.hpp"
#include "holdform/segment.hpp"

namespace holdform::detail {

/// The last of `count` ascending knots, short of the very last, whose x_of(j) is at most x; else 0.
template <class KnotX>
HOLDFORM_INLINE Index locate(KnotX x_of, Index count, double x) {
  Index low = 0;
  for (Index span = count - 1; span > 1;) {
    const Index half = span / 2;
    low += x_of(low + half) <= x ? half : 0;
    span -= half;
  }
  return low;
}

/// The derivative of this order at any x, where order -1 is the integral from the segment's left
/// knot. An x outside the segment is outside the curve.
template <int Order, class Lane>
HOLDFORM_INLINE Lane extended(const Segment<Lane>& segment, Lane x, Extrapolate extrapolate) {
  Lane inside;
  if constexpr (Order == -1) inside = segment.integral(x);
  if constexpr (Order == 0) inside = segment.value(x);
  if constexpr (Order == 1) inside = segment.derivative(x);
  if constexpr (Order == 2) inside = segment.second_derivative(x);

  const auto within = x >= segment.left.x && x <= segment.right.x;
  if (all(within)) return inside;
  if (extrapolate != Extrapolate::clamp && extrapolate != Extrapolate::linear) {
    return select(within, inside, not_a_number);
  }

  const auto before = x < segment.left.x;
  const Lane distance = x - select(before, segment.left.x, segment.right.x);
  const Lane edge = select(before, segment.left.y, segment.right.y);
  const Lane slope = extrapolate == Extrapolate::linear
                         ? select(before, segment.left_slope(), segment.right_slope())
                         : Lane(0.0);
  // A level tangent stays level, even at infinity.
  const auto along = [&](double share) {
    return select(slope == 0.0, edge, edge + share * slope * distance);
  };
  Lane outside = 0.0;
  if constexpr (Order == -1) {
    const Lane mean = along(0.5);
    outside = select(before, 0.0, segment.area()) + select(mean == 0.0, 0.0, mean * distance);
  }
  if constexpr (Order == 0) outside = along(1);
  if constexpr (Order == 1) outside = slope;
  return select(within, inside, select(x == x, outside, not_a_number));
}

}  // namespace holdform::detail
