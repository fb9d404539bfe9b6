// The smallest x at which a spline takes a value.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// The values that a curve takes on one segment, or on all segments up to one.
struct Extent {
  double low;
  double high;

  [[nodiscard]] HOLDFORM_INLINE bool holds(double y) const { return low <= y && y <= high; }

  HOLDFORM_INLINE static Extent of(double a, double b) { return {lesser(a, b), greater(a, b)}; }

  /// The hull of both.
  HOLDFORM_INLINE Extent operator|(const Extent& other) const {
    return {lesser(low, other.low), greater(high, other.high)};
  }
};

/// A stretch of a segment over which it is monotone.
template <class Lane = double>
struct Bracket {
  Lane x0;
  Lane y0;
  Lane x1;
  Lane y1;
};

/// True if the control polygon is monotone, or a cubic's slopes are within three times its chord's.
/// A gap counts too. The few other monotone segments merely take the slower way.
HOLDFORM_INLINE bool is_plainly_monotone(const Segment<>& segment) {
  const double k = segment.left.degree;
  if (k < 2) return true;
  const double v0 = segment.left.slope;
  const double v1 = segment.right.slope;
  const double rise = segment.rise();
  const double steepness = k == 3 ? greater(magnitude(v0), magnitude(v1)) : magnitude(v0 + v1);
  return !opposite_signs(v0, rise) && !opposite_signs(v1, rise) && !opposite_signs(v0, v1) &&
         steepness * segment.width() <= k * magnitude(rise) * (1 + 0x1p-48);
}

/// Where f changes sign between two points, to the last bit that halving reaches.
template <class Function>
HOLDFORM_INLINE double sign_change(Function f, double low, double high) {
  const bool starts_negative = f(low) < 0;
  for (int step = 0; step < 64; ++step) {
    const double middle = low + 0.5 * (high - low);
    if ((f(middle) < 0) == starts_negative) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

/// c'' changes sign at most once, so c' does at most twice, and three brackets cover any segment.
struct Turns {
  double first;
  double second;

  /// A turn that does not exist is put at an end.
  template <class Piece>
  HOLDFORM_PASS static Turns of(const Piece& segment) {
    const double x0 = segment.left.x;
    const double x1 = segment.right.x;
    const auto bend = [&](double x) { return segment.second_derivative(x); };
    const auto slope = [&](double x) { return segment.derivative(x); };
    const double split = opposite_signs(bend(x0), bend(x1)) ? sign_change(bend, x0, x1) : x1;
    return {opposite_signs(slope(x0), slope(split)) ? sign_change(slope, x0, split) : x0,
            opposite_signs(slope(split), slope(x1)) ? sign_change(slope, split, x1) : x1};
  }
};

HOLDFORM_INLINE Extent extent_of(const Segment<>& segment) {
  const Extent ends = Extent::of(segment.left.y, segment.right.y);
  if (is_plainly_monotone(segment)) return ends;
  const Turns turns = Turns::of(segment);
  return ends | Extent::of(segment.value(turns.first), segment.value(turns.second));
}

/// The segment's first stretch that takes the value y. False if there is none.
HOLDFORM_INLINE bool find_bracket(const Segment<>& segment, double y, Bracket<>& bracket) {
  bracket = {segment.left.x, segment.left.y, segment.right.x, segment.right.y};
  if (segment.left.degree < 1) return y == bracket.y0 || y == bracket.y1;
  if (is_plainly_monotone(segment)) return Extent::of(bracket.y0, bracket.y1).holds(y);
  const Turns turns = Turns::of(segment);
  for (int stretch = 0; stretch < 3; ++stretch) {
    bracket.x1 = stretch == 0 ? turns.first : (stretch == 1 ? turns.second : segment.right.x);
    bracket.y1 = segment.value(bracket.x1);
    if (Extent::of(bracket.y0, bracket.y1).holds(y)) return true;
    bracket.x0 = bracket.x1;
    bracket.y0 = bracket.y1;
  }
  return false;
}

/// The first segment that takes the value y, with its bracket; or -1. reached[j] is the extent of
/// segments 0 to j. Only a gap makes the search go on from the segment that it points to.
template <class Knots, class Extents>
HOLDFORM_INLINE Index find_segment(const Knots& knots, Index count, const Extents& reached,
                                   double y, Bracket<>& bracket) {
  if (!reached[count - 2].holds(y)) return -1;
  Index low = 0;
  for (Index span = count - 1; span > 1;) {
    const Index half = span / 2;
    const Extent before = reached[low + half - 1];
    low += lesser(y - before.low, before.high - y) < 0 ? half : 0;
    span -= half;
  }
  for (; low + 1 < count; ++low) {
    if (find_bracket({knots[low], knots[low + 1]}, y, bracket)) return low;
  }
  return -1;
}

inline constexpr int most_inverse_steps = 100;

/// Newton's method, which halves the bracket instead wherever a step would leave it.
template <class Lane>
HOLDFORM_INLINE Lane invert(const Segment<Lane>& segment, const Bracket<Lane>& bracket, Lane y) {
  const auto rising = bracket.y1 > bracket.y0;
  // The error left after a step this short is its square, which is below rounding.
  const Lane short_step = 0x1p-27 * segment.width() / greater(segment.left.degree, Lane(1.0));
  Lane low = bracket.x0;
  Lane high = bracket.x1;
  Lane x = between(low + (high - low) * ((y - bracket.y0) / (bracket.y1 - bracket.y0)), low, high);
  auto open = y != bracket.y0 && y != bracket.y1 && y == y;
  for (int step = 0; step < most_inverse_steps && any(open); ++step) {
    const Lane miss = segment.value(x) - y;
    const auto beyond = select(rising, miss, -miss) >= 0.0;
    low = select(beyond, low, x);
    high = select(beyond, x, high);
    const Lane newton = x - miss / segment.derivative(x);
    const auto arrived = magnitude(newton - x) <= short_step;
    const auto useful = arrived || (newton > low && newton < high);
    const Lane next = select(useful, between(newton, low, high), low + 0.5 * (high - low));
    const auto stuck = next == x || miss == 0.0;
    x = select(open && !stuck, next, x);
    open = open && !arrived && !stuck;
  }
  return select(y == bracket.y0, bracket.x0,
                select(y == bracket.y1, bracket.x1, select(y == y, x, not_a_number)));
}

}  // namespace holdform::math
