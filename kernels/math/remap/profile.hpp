// The profile inside each old layer. Means are the chord slopes of the running total, and the
// profile is the derivative of a variable-degree segment of that total. The total itself is never
// formed, since its differences would lose a small mean that follows a large one.
//
// Equation numbers are those of Colella and Woodward (1984).
#pragma once

#include "holdform/detail/power.hpp"
#include "kernels/math/limits.hpp"
#include "kernels/math/variable/degrees.hpp"

namespace holdform::math {

/// Higher degrees would lower the errors in docs/remapping.md by less than 1%.
inline constexpr int highest_layer_degree = 6;

/// From one mean to the next. It is 0 beside a missing layer, and so at each end of a column.
template <class Lane>
HOLDFORM_INLINE Lane step_between(Lane mean, Lane next) {
  const Lane step = next - mean;
  return only_where(step == step, step);
}

/// What the change across a layer takes from its own width and its neighbours'.
template <class Lane>
struct ChangeWeights {
  Lane of_before;
  Lane of_after;

  /// (1.7).
  HOLDFORM_INLINE static ChangeWeights of(Lane below, Lane own, Lane above) {
    const Lane lower = below + own;
    const Lane upper = own + above;
    const Lane share = own / ((lower + above) * (lower * upper));
    return {share * (upper * (upper + above)), share * (lower * (lower + below))};
  }

  /// (1.8), from the steps on either side. Held so, a huge mean cannot spoil a small one nearby.
  [[nodiscard]] HOLDFORM_INLINE Lane change(Lane before, Lane after) const {
    return held(of_before * before + of_after * after, 2, gentler(before, after));
  }
};

/// What the value at an edge takes from the widths of the two layers on each side.
template <class Lane>
struct EdgeWeights {
  Lane of_step;
  Lane of_lower;
  Lane of_upper;

  /// (1.6), with one division.
  HOLDFORM_INLINE static EdgeWeights of(Lane h0, Lane h1, Lane h2, Lane h3) {
    const Lane middle = h1 + h2;
    const Lane below = h0 + h1;
    const Lane above = h2 + h3;
    const Lane p = middle + h1;
    const Lane q = middle + h2;
    const Lane whole = (below + above) * (p * q);
    const Lane lower = (h2 * above) * p;
    const Lane upper = (h1 * below) * q;
    const Lane per_both = 1 / (whole * middle);
    const Lane per_whole = per_both * middle;
    return {(h1 * whole + 2 * (h2 * upper - h1 * lower)) * per_both, lower * per_whole,
            upper * per_whole};
  }

  /// Of fourth order, and between the two means. If one is missing, it is the other.
  [[nodiscard]] HOLDFORM_INLINE Lane value(Lane mean, Lane next, Lane change,
                                           Lane next_change) const {
    const Lane gain = of_step * (next - mean) + (of_lower * change - of_upper * next_change);
    return clamp(mean + gain, mean, select(next == next, next, mean));
  }
};

/// How far up a layer an edge lies, from 0 to exactly 1.
template <class Lane>
HOLDFORM_INLINE Lane share_of(Lane edge, Lane bottom, Lane top) {
  return (edge - bottom) / (top - bottom);
}

/// (to^k - from^k) / (to - from), summed so that a thin part of a layer keeps its digits.
template <class Lane>
struct DividedPower {
  Lane from;
  Lane to;
  Lane power;  ///< from^(k - 1).
  Lane value;

  HOLDFORM_INLINE static DividedPower cubic(Lane from, Lane to) {
    return {from, to, from * from, (from + to) * to + from * from};
  }

  /// To the next k, in these lanes. The others must never be raised again.
  HOLDFORM_INLINE void raise(MaskOf<Lane> wanted) {
    power = power * from;
    value = select(wanted, value * to + power, value);
  }
};

template <class Lane>
struct LayerProfile {
  Lane mean;
  Lane degree;
  detail::PowerForm<Lane> form;  ///< Of the total less its chord, on a layer of unit width.
  Lane low;
  Lane high;

  /// From the values at its edges. The total is convex or concave, so the profile is monotone.
  /// Where PPM would move an edge's value, the degree rises instead, as far as it may.
  HOLDFORM_INLINE static LayerProfile of(Lane mean, Lane left, Lane right) {
    const Lane nearer = gentler(mean - left, right - mean);  // 0 at an extremum, which stays level.
    const Slopes<Lane> slopes{-held(mean - left, highest_layer_degree - 1, nearer), 0,
                              held(right - mean, highest_layer_degree - 1, nearer)};
    const Lane bound = max(convex_bound(slopes).value(), Lane(3));
    const auto degree = detail::Degree<Lane>::of(round_up(min(bound, Lane(highest_layer_degree))));
    return {mean, degree.k,
            detail::PowerForm<Lane>::of(0, slopes.v0 * degree.per_leg, slopes.v1 * degree.per_leg,
                                        degree),
            min(min(left, right), mean), max(max(left, right), mean)};
  }

  /// Between two shares of the layer's width. From 0 to 1 it is the layer's mean, bit for bit.
  [[nodiscard]] HOLDFORM_INLINE Lane mean_between(Lane from, Lane to) const {
    auto left = DividedPower<Lane>::cubic(1 - from, 1 - to);
    auto right = DividedPower<Lane>::cubic(from, to);
    if (any(degree > 3)) {
      for (int k = 4; k <= highest_layer_degree; ++k) {
        left.raise(degree >= k);
        right.raise(degree >= k);
      }
    }
    // The form rises by 0, so its line is -(left + right). Adding 0 keeps the sign of a zero mean.
    const Lane deficit = form.left * (1 - left.value) + (form.right * (1 - right.value) + 0);
    const Lane value = mean - deficit;
    return select(value <= low, low, min(high, value));
  }
};

}  // namespace holdform::math
