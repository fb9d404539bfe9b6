#pragma once

#include "kernels/math/ahead.hpp"
#include "kernels/math/limits.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math {

/// Fritsch and Carlson (1980). Starts from the parabolas' slopes. Then, from left to right, shrinks
/// each segment's pair into the circle of 3 times its chord slope.
struct FritschCarlson : RuleDefaults {
  static constexpr const char* name = "fritsch-carlson";
  static constexpr const char* summary = "the parabolas' slopes, shrunk until monotone";
  static constexpr Reach reach = Reach::global;

  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    const Index last = curve.last();
    for (Index i = 1; i < last; ++i) {
      fetch_ahead<Ahead::x, Ahead::y>(curve, i);
      const Neighbours<Lane> at = around(curve, i);
      curve.slope[i] = select(same_sign(at.s0, at.s1), Parabolic::slope(at), 0.0);
    }
    set_end_slopes<ParabolaEnds>(curve, settings);

    for (Index i = 0; i < last; ++i) {
      const Lane left = magnitude(curve.slope[i]);
      const Lane right = magnitude(curve.slope[i + 1]);
      const Lane radius = 3.0 * magnitude(curve.chord[i]);
      const auto may_be_outside = left + right > radius;
      if (!any(may_be_outside)) continue;
      const Lane larger = greater(left, right);
      const Lane ratio = lesser(left, right) / larger;
      const Lane share = radius / (larger * square_root(1.0 + ratio * ratio));
      const Lane shrink = select(may_be_outside, lesser(share, Lane(1.0)), 1.0);
      if (i > 0 || !settings.left_slope) curve.slope[i] = curve.slope[i] * shrink;
      if (i + 1 < last || !settings.right_slope) curve.slope[i + 1] = curve.slope[i + 1] * shrink;
    }
  }
};

}  // namespace holdform::math
