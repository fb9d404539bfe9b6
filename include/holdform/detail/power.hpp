// Segments above degree 3, as a line and two powers.
#pragma once

#include <cstdint>

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"

namespace holdform::detail {

/// (1-t)^k and t^k, which decay away from the left and the right knot.
template <class Lane>
struct Powers {
  Lane left;
  Lane right;

  [[nodiscard]] HOLDFORM_INLINE Powers squared() const { return {left * left, right * right}; }

  /// The first step of binary exponentiation.
  [[nodiscard]] HOLDFORM_INLINE Powers if_odd(Lane k) const {
    return {select_by_bit(k, 0, left, Lane(1)), select_by_bit(k, 0, right, Lane(1))};
  }

  /// Each further step: times `base` where k has this bit.
  [[nodiscard]] HOLDFORM_INLINE Powers times(const Powers& base, Lane k, int bit) const {
    return {select_by_bit(k, bit, left * base.left, left),
            select_by_bit(k, bit, right * base.right, right)};
  }
};

/// Four bits, which are enough for most degrees above 3.
inline constexpr int modest_degree = 15;

template <class Lane>
HOLDFORM_INLINE Powers<Lane> modest_powers(Lane t, Lane k) {
  const Powers<Lane> first{1 - t, t};
  const Powers<Lane> second = first.squared();
  const Powers<Lane> fourth = second.squared();
  return first.if_odd(k).times(second, k, 1).times(fourth, k, 2).times(fourth.squared(), k, 3);
}

/// Takes t and u = 1 - t. Plain squaring loses up to k ulps of 1, so beyond a modest degree what is
/// squared is each base's distance from 1. That keeps the error at a few ulps for any k. A base
/// that has fallen below rounding then becomes exactly 0, and so stays out of the subnormal range.
template <class Lane>
HOLDFORM_INLINE Powers<Lane> powers(Lane t, Lane u, Lane k) {
  const auto is_steep = k > modest_degree;
  Powers<Lane> modest{t, t};
  if (!all(is_steep)) {
    modest = modest_powers(t, k);
    if (!any(is_steep)) return modest;
  }
  Powers<Lane> base{1 - t, 1 - u};
  Powers<Lane> power = base.if_odd(k);
  const auto highest = static_cast<std::uint32_t>(largest(k));
  HOLDFORM_KEEP_LOOP
  for (int bit = 1; bit < 32 && highest >> bit != 0; ++bit) {
    t = fma(t, base.left, t);
    u = fma(u, base.right, u);
    base = {1 - t, 1 - u};
    power = power.times(base, k, bit);
  }
  return {select(is_steep, power.left, modest.left), select(is_steep, power.right, modest.right)};
}

/// A degree k >= 3, with 1/k and 1/(k - 2) from one division.
template <class Lane>
struct Degree {
  Lane k;
  Lane per_leg;
  Lane per_middle_leg;

  HOLDFORM_INLINE static Degree of(Lane k) {
    const Lane per_both = 1 / (k * (k - 2));
    return {k, (k - 2) * per_both, k * per_both};
  }
};

/// A segment of degree k >= 3 as c = y0 + line t + left (1 - (1-t)^k) + right t^k.
template <class Lane>
struct PowerForm {
  Lane line;
  Lane left;
  Lane right;

  /// `start` and `finish` are the rises of the control polygon's outer legs, h v0/k and h v1/k.
  HOLDFORM_INLINE static PowerForm of(Lane rise, Lane start, Lane finish,
                                      const Degree<Lane>& degree) {
    const Lane middle = (rise - start - finish) * degree.per_middle_leg;
    return {degree.k * middle, start - middle, finish - middle};
  }

  /// Of a segment, taken to have the degree k.
  template <class Segment>
  HOLDFORM_INLINE static PowerForm of(const Segment& segment, Lane k) {
    const auto degree = Degree<Lane>::of(k);
    const Lane step = segment.width() * degree.per_leg;
    return of(segment.rise(), segment.left.slope * step, segment.right.slope * step, degree);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane gain(Lane t, const Powers<Lane>& power) const {
    return fma(line, t, fma(right, power.right, fma(-left, power.left, left)));
  }
};

}  // namespace holdform::detail
