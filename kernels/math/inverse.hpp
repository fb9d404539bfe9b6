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

HOLDFORM_INLINE Bracket<> whole_of(const Segment<>& segment) {
  return {segment.left.x, segment.left.y, segment.right.x, segment.right.y};
}

/// True if the control polygon is monotone, or a cubic's slopes are within three times its chord's.
/// A gap counts too. The few other monotone segments merely take the slower way.
HOLDFORM_INLINE bool is_plainly_monotone(const Segment<>& segment) {
  // Written with minima and maxima, because a CPU could not predict these tests as branches.
  const double k = segment.left.degree;
  const double direction = ::copysign(1.0, segment.rise());
  const double v0 = direction * segment.left.slope;
  const double v1 = direction * segment.right.slope;
  const double gentler = lesser(v0, v1);
  const double steepness = greater(v0, v1) + gentler * lesser(magnitude(k - 3), 1.0);
  const double room = k * magnitude(segment.rise()) * (1 + 0x1p-48) - steepness * segment.width();
  return greater(lesser(gentler, room), 1 - k) >= 0;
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
  bracket = whole_of(segment);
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

/// The first of so many segments whose extent holds y, or else the last. reached[j] is the extent
/// of segments 0 to j.
template <class Extents>
HOLDFORM_INLINE Index first_reaching(const Extents& reached, Index segments, double y) {
  Index low = 0;
  for (Index span = segments; span > 1;) {
    const Index half = span / 2;
    const Extent before = reached[low + half - 1];
    low += half * static_cast<Index>(lesser(y - before.low, before.high - y) < 0);
    span -= half;
  }
  return low;
}

/// The first segment that takes the value y, with its bracket; or -1. Only a gap makes the search
/// go on from the first that reaches y.
template <class Knots, class Extents>
HOLDFORM_INLINE Index find_segment(const Knots& knots, Index count, const Extents& reached,
                                   double y, Bracket<>& bracket) {
  if (!reached[count - 2].holds(y)) return -1;
  for (Index j = first_reaching(reached, count - 1, y); j + 1 < count; ++j) {
    if (find_bracket({knots[j], knots[j + 1]}, y, bracket)) return j;
  }
  return -1;
}

/// The t at which the control polygon gains so much, which is close to where the segment does.
template <class Lane>
HOLDFORM_INLINE Lane polygon_root(Lane rise, Lane start, Lane finish, Lane k, Lane gain) {
  const auto share = [](Lane part, Lane whole) {
    return between(part / whole, Lane(0.0), Lane(1.0));
  };
  const Lane legs = share(gain, start) + (1.0 - share(rise - gain, finish));
  return (legs + (k - 2.0) * share(gain - start, rise - start - finish)) / k;
}

inline constexpr int most_inverse_steps = 64;

/// Halley's method, which halves the bracket instead wherever a step would leave it.
template <class Lane>
HOLDFORM_INLINE Lane invert(const Segment<Lane>& segment, const Bracket<Lane>& bracket, Lane y) {
  const Lane x0 = segment.left.x;
  const Lane h = segment.width();
  const Lane k = greater(segment.left.degree, Lane(3.0));
  const Lane leg = h / k;
  // In these units the squares below cannot overflow, and the bracket rises.
  const Lane size =
      greater(magnitude(segment.rise()),
              leg * greater(magnitude(segment.left_slope()), magnitude(segment.right_slope())));
  const Lane unit = select(bracket.y1 > bracket.y0, size, -size);
  const Lane rise = segment.rise() / unit;
  const Lane start = segment.left_slope() * leg / unit;
  const Lane finish = segment.right_slope() * leg / unit;
  const Lane target = (y - segment.left.y) / unit;
  const auto form = detail::PowerForm<Lane>::of(rise, start, finish, k);

  Lane low = (bracket.x0 - x0) / h;
  Lane high = (bracket.x1 - x0) / h;
  Lane t = between(polygon_root(rise, start, finish, k, target), low, high);
  auto open = y != bracket.y0 && y != bracket.y1 && y == y;
  for (int step = 0; step < most_inverse_steps && any(open); ++step) {
    const Lane u = 1.0 - t;
    const detail::Powers<Lane> power = detail::powers(t, u, k - 2.0);
    const Lane left = power.left * u;
    const Lane right = power.right * t;
    const Lane miss = form.gain(t, {left * u, right * t}) - target;
    const Lane slope = form.line + k * (form.left * left + form.right * right);
    const Lane bend = (0.5 * k * (k - 1.0)) * (form.right * power.right - form.left * power.left);
    const Lane halley = t - miss * slope / (slope * slope - miss * bend);

    const auto beyond = miss >= 0.0;
    low = select(beyond, low, t);
    high = select(beyond, t, high);
    // A step leaves an error of its cube, in the shortest length over which the slope changes much.
    const auto arrived =
        magnitude(miss) * greater(magnitude(bend), k * slope) < 0x1p-19 * slope * slope;
    const auto useful = arrived || (halley > low && halley < high);
    const Lane next = select(useful, between(halley, low, high), 0.5 * (low + high));
    open = open && next != t && (arrived || magnitude(miss) > 0x1p-53 * magnitude(target));
    t = select(open, next, t);
    open = open && !arrived;
  }
  const Lane x = select(y == y, between(x0 + t * h, bracket.x0, bracket.x1), not_a_number);
  return select(y == bracket.y0, bracket.x0, select(y == bracket.y1, bracket.x1, x));
}

}  // namespace holdform::math
