#pragma once

#include "kernels/math/ahead.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// Weighs each chord at a knot by how much the two chords on the other side differ.
template <class Rule>
struct AkimaWeights : RuleDefaults {
  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    const Index last = curve.last();
    if (last == 1) return set_end_slopes<ParabolaEnds>(curve, settings);

    // Beyond each end, the chord slopes go on in a straight line.
    Lane after = curve.chord[0];
    Lane before = 2.0 * after - curve.chord[1];
    Lane weight_before = Rule::weight(2.0 * before - after, before);
    Lane weight_here = Rule::weight(before, after);
    for (Index i = 0; i <= last; ++i) {
      fetch_ahead<Ahead::x, Ahead::y>(curve, i);
      const Lane next = i + 1 < last ? curve.chord[i + 1] : 2.0 * after - before;
      const Lane weight_after = Rule::weight(after, next);
      const Lane sum = weight_before + weight_after;
      const Lane bend = after - before;
      // Where two straight runs meet, the weights are nothing but rounding.
      curve.slope[i] =
          before + bend * select(sum > 1e-9 * magnitude(bend), weight_before / sum, 0.5);
      before = after;
      after = next;
      weight_before = weight_here;
      weight_here = weight_after;
    }
    set_given_slopes(curve, settings);
  }
};

/// Akima (1970).
struct Akima : AkimaWeights<Akima> {
  static constexpr const char* name = "akima";
  static constexpr const char* summary = "Akima's cubic, as in SciPy; may overshoot";

  template <class Lane>
  HOLDFORM_INLINE static Lane weight(Lane a, Lane b) {
    return magnitude(b - a);
  }
};

struct Makima : AkimaWeights<Makima> {
  static constexpr const char* name = "makima";
  static constexpr const char* summary = "the modified Akima of MATLAB and SciPy; may overshoot";

  template <class Lane>
  HOLDFORM_INLINE static Lane weight(Lane a, Lane b) {
    return magnitude(b - a) + 0.5 * magnitude(a + b);
  }
};

}  // namespace holdform::math
