// The profile inside each old layer. Means are the chord slopes of the running total, and the
// profile is the derivative of a variable-degree segment of that total. The total itself is never
// formed, since its differences would lose a small mean that follows a large one.
//
// Equation numbers are those of Colella and Woodward (1984).
#pragma once

#include "holdform/detail/power.hpp"
#include "kernels/math/variable/degrees.hpp"

namespace holdform::math {

/// Higher degrees would lower the errors in docs/remapping.md by less than 1%.
inline constexpr int highest_layer_degree = 5;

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
    const Lane least = min(before, after);
    const Lane most = max(before, after);
    const Lane wanted = fma(of_before, before, of_after * after);
    return min(max(wanted, min(most + most, Lane(0))), max(least + least, Lane(0)));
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
    const Lane skew = fma(-h1, lower, h2 * upper);
    return {fma(h1, whole, skew + skew) * per_both, lower * per_whole, upper * per_whole};
  }

  /// Of fourth order, and between the two means. If one is missing, it is the other.
  [[nodiscard]] HOLDFORM_INLINE Lane value(Lane mean, Lane next, Lane change,
                                           Lane next_change) const {
    const Lane gain = fma(of_step, next - mean, fma(-of_upper, next_change, of_lower * change));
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

  HOLDFORM_INLINE static DividedPower quartic(Lane from, Lane to) {
    const Lane square = from * from;
    return {from, to, square * from, (from + to) * fma(to, to, square)};
  }

  /// To the next k, in these lanes. The others must never be raised again.
  HOLDFORM_INLINE void raise(MaskOf<Lane> wanted) {
    power = power * from;
    value = select(wanted, fma(value, to, power), value);
  }
};

/// The means of two parts of a layer, on either side of a new edge.
template <class Lane>
struct Parts {
  Lane below;
  Lane above;
};

/// A layer's mean, and the values at its edges. The total is convex or concave, so the profile is
/// monotone. Where PPM would move an edge's value to make it so, the degree rises instead.
template <class Lane>
struct LayerProfile {
  Lane mean;
  Lane left;
  Lane right;

  /// Whether the convex bound on the degree is above 3.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_raised() const {
    return is_monotone() && 3 * abs(skew()) > abs(rise());
  }

  /// From the bottom to one share of the width, and from there to another. From 0 to 1, that is the
  /// layer's mean, bit for bit.
  [[nodiscard]] HOLDFORM_INLINE Parts<Lane> parts(Lane share, Lane stop) const {
    return is_raised() ? raised_parts(share, stop) : cubic_parts(share, stop);
  }

  /// Where the degree is not raised. Hermite's form takes half the operations of a PowerForm.
  [[nodiscard]] HOLDFORM_INLINE Parts<Lane> cubic_parts(Lane share, Lane stop) const {
    const Lane v0 = left - mean;
    const Lane both = share + stop;
    const Lane below = fma(1 - share, fma(-share, skew(), v0), mean);
    // Adding 0 keeps the sign of a zero mean.
    const Lane deficit =
        fma(-skew(), fma(stop - 1, both, share * share), fma(v0, both - 1, Lane(0)));
    return {select(is_monotone(), clamp(below, left, right), mean),
            select(is_monotone(), clamp(mean - deficit, left, right), mean)};
  }

  /// Where it is.
  [[nodiscard]] HOLDFORM_INLINE Parts<Lane> raised_parts(Lane share, Lane stop) const {
    // The slopes of the total less its chord.
    const Slopes<Lane> slopes{left - mean, 0, right - mean};
    const Quotient<Lane> bound = convex_bound(slopes);
    const auto lowest = detail::Degree<double>::of(4);
    detail::Degree<Lane> degree{lowest.k, lowest.per_leg, lowest.per_middle_leg};
    Terms below = Terms::quartic(share, 0);
    Terms above = Terms::quartic(share, stop);
    for (int k = 5; k <= highest_layer_degree; ++k) {
      const auto is_needed = bound.dividend > (k - 1) * bound.divisor;
      const auto next = detail::Degree<double>::of(k);
      degree = {select(is_needed, Lane(next.k), degree.k),
                select(is_needed, Lane(next.per_leg), degree.per_leg),
                select(is_needed, Lane(next.per_middle_leg), degree.per_middle_leg)};
      below.raise(is_needed);
      above.raise(is_needed);
    }
    // Past the highest degree, the edge's value moves after all.
    const Lane most = (highest_layer_degree - 1) * bound.divisor;
    const auto leg = [&](Lane slope) { return min(most, max(-most, slope)) * degree.per_leg; };
    const auto form = detail::PowerForm<Lane>::of(0, leg(slopes.v0), leg(slopes.v1), degree);
    return {mean_of(form, below), mean_of(form, above)};
  }

 private:
  [[nodiscard]] HOLDFORM_INLINE Lane rise() const { return (right - mean) - (left - mean); }
  [[nodiscard]] HOLDFORM_INLINE Lane skew() const { return (right - mean) + (left - mean); }

  /// Otherwise the layer is an extremum, and stays level.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_monotone() const {
    return abs(rise()) > abs(skew());
  }

  /// The means over a part of the derivatives of a PowerForm's two powers.
  struct Terms {
    DividedPower<Lane> left;
    DividedPower<Lane> right;

    HOLDFORM_INLINE static Terms quartic(Lane from, Lane to) {
      return {DividedPower<Lane>::quartic(1 - from, 1 - to), DividedPower<Lane>::quartic(from, to)};
    }

    HOLDFORM_INLINE void raise(MaskOf<Lane> wanted) {
      left.raise(wanted);
      right.raise(wanted);
    }
  };

  [[nodiscard]] HOLDFORM_INLINE Lane mean_of(const detail::PowerForm<Lane>& form,
                                             const Terms& part) const {
    // The form rises by 0, so its line is -(left + right). Adding 0 keeps the sign of a zero mean.
    const Lane deficit =
        fma(form.left, 1 - part.left.value, fma(form.right, 1 - part.right.value, Lane(0)));
    return clamp(mean - deficit, left, right);
  }
};

}  // namespace holdform::math
