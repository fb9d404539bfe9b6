// The slopes that the caller gives: at any knot by dydx, and at the ends by left_slope and
// right_slope too. A rule reads them only through this file, so it cannot tell the two apart.
#pragma once

#include "kernels/math/curve.hpp"

namespace holdform::math {

struct GivenSlopes {
  OptionalNumber left;
  OptionalNumber right;
  int column;  ///< Of dydx among the extra inputs, or -1.

  HOLDFORM_INLINE static GivenSlopes of(const Settings& settings) {
    return {settings.left_slope, settings.right_slope,
            settings.has_dydx() ? settings.extras.column_of(Extra::dydx) : -1};
  }

  [[nodiscard]] HOLDFORM_INLINE bool has_dydx() const { return column >= 0; }
  HOLDFORM_INLINE explicit operator bool() const { return left || right || has_dydx(); }

  /// NaN where the slope is the rule's to choose. A curve's own end slope overrides the batch's.
  template <class Curves, class Lane = typename Curves::Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane at(const Curves& curves, Index knot) const {
    // A select between the two numbers would be made in double, even for floats.
    const Lane of_left = select(curves.is_first(knot), Lane(left.value), Lane(not_a_number));
    const Lane of_right = select(curves.is_last(knot), Lane(right.value), Lane(not_a_number));
    const Lane of_end = select(of_left == of_left, of_left, of_right);
    if (!has_dydx()) return of_end;
    const Lane own = curves.extra(column)[knot];
    return select(own == own, own, of_end);
  }
};

template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_given(Lane slope) {
  return slope == slope;
}

template <class Lane>
HOLDFORM_INLINE Lane given_or(Lane given, Lane other) {
  return select(is_given(given), given, other);
}

template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Lane given_slope(const Curves& curves, Index knot, const Settings& settings) {
  return GivenSlopes::of(settings).at(curves, knot);
}

/// At either end of a segment.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE MaskOf<Lane> has_given_slope(const Curves& curves, Index segment,
                                             const Settings& settings) {
  if (!settings.has_given_slope()) return everywhere<Lane>(false);
  return is_given(given_slope(curves, segment, settings)) ||
         is_given(given_slope(curves, segment + 1, settings));
}

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void set_given_slope(const Curve& curve, Index knot, const Settings& settings) {
  curve.slope[knot] = given_or<Lane>(given_slope(curve, knot, settings), curve.slope[knot]);
}

template <class Curve>
HOLDFORM_INLINE void set_given_end_slopes(const Curve& curve, const Settings& settings) {
  if (!settings.has_given_slope()) return;
  set_given_slope(curve, 0, settings);
  set_given_slope(curve, curve.last(), settings);
}

template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_RARE_PASS void copy_given_inner_slopes(const Curves curves, const GivenSlopes given) {
  curves.set_inner_slopes(
      [&](Index i) { return given_or<Lane>(given.at(curves, i), curves.slope[i]); });
}

template <class Curves>
HOLDFORM_INLINE void set_given_inner_slopes(const Curves& curves, const Settings& settings) {
  if (settings.has_dydx()) copy_given_inner_slopes(curves, GivenSlopes::of(settings));
}

/// Lanes where test(knot, segment) holds at a given slope, on one of the curve's own segments.
template <class Curve, class Test, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> at_given_slopes(const Curve& curve, const Settings& settings,
                                             Test test) {
  auto found = everywhere<Lane>(false);
  if (!settings.has_given_slope()) return found;
  const Index step = settings.has_dydx() || curve.count == 2 ? 1 : curve.last() - 1;
  for (Index segment = 0; segment < curve.end; segment += step) {
    for (Index knot = segment; segment >= curve.begin && knot <= segment + 1; ++knot) {
      const auto given = is_given(given_slope(curve, knot, settings));
      if (any(given)) found = found || (given && test(knot, segment));
    }
  }
  return found;
}

}  // namespace holdform::math
