#pragma once

#include "kernels/math/limits.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math {

/// Fritsch and Carlson (1980). Starts from the parabolas' slopes. Then, from left to right, shrinks
/// each segment's pair into the circle of 3 times its chord slope.
struct FritschCarlson : RuleDefaults {
  static constexpr const char* name = "fritsch-carlson";
  static constexpr const char* summary = "the parabolas' slopes, shrunk until monotone";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr double order = 3;
  static constexpr const char* cost = "one sweep";
  static constexpr const char* source = "Fritsch and Carlson (1980)";
  static constexpr Locality locality = Locality::global;

  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    constexpr double far = 0x1p200;  // Ratios up to this have squares that can be multiplied.
    const Index last = curve.last();
    set_end_slopes<ParabolaEnds>(curve, settings);
    curve.slope[0] = held(curve.slope[0], far, curve.chord[0]);
    curve.slope[last] = held(curve.slope[last], far, curve.chord[last - 1]);
    set_given_end_slopes(curve, settings);

    // The factors are kept as squares, so that no knot waits for the root at the one before.
    Lane left = curve.slope[0];
    Lane left_factor = 1.0;
    for (Index i = 0; i < last; ++i) {
      Lane right = curve.slope[last];
      if (i + 1 < last) {
        const Neighbours<Lane> at = around(curve, i + 1);
        right = held(Parabolic::slope(at), far, at);
      }
      const Lane alpha = left / curve.chord[i];
      const Lane beta = right / curve.chord[i];
      const Lane factor = min(9.0 / (alpha * alpha * left_factor + beta * beta), Lane(1.0));
      curve.slope[i] = left * square_root(left_factor * factor);
      left = right;
      left_factor = factor;
    }
    curve.slope[last] = left * square_root(left_factor);
    set_given_end_slopes(curve, settings);
  }
};

}  // namespace holdform::math
