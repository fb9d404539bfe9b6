// The slopes from which the quadratic rules, and the rules with a tension, start.
#pragma once

#include "kernels/math/ends.hpp"
#include "kernels/math/rules/butland.hpp"

namespace holdform::math {

/// (3.7) and (3.8): the end slope at which the end segment is one parabola, unless that turns back.
template <class Lane>
HOLDFORM_INLINE Lane closing_slope(Lane chord, Lane inner_slope) {
  return unless_opposed(2.0 * chord - inner_slope, chord);
}

/// Sets the slopes that are given, and any other end slope from the inner ones.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS void close_ends(const Curve curve, const Settings& settings) {
  const Index last = curve.last();
  set_given_inner_slopes(curve, settings);
  const Lane right = curve.slope[last] = given_slope(curve, last, settings);
  curve.slope[0] = given_or(given_slope(curve, 0, settings),
                            closing_slope<Lane>(curve.chord[0], curve.slope[1]));
  curve.slope[last] =
      given_or(right, closing_slope<Lane>(curve.chord[last - 1], curve.slope[last - 1]));
}

/// The slopes of McAllister and Roulier (1981), which are Butland's inside.
template <class Curve>
HOLDFORM_PASS void set_butland_slopes(const Curve curve, const Settings& settings) {
  for (Index i = 1; i < curve.last(); ++i) curve.slope[i] = Butland::slope(around(curve, i));
  close_ends(curve, settings);
}

struct ClosedButland : Butland {
  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    set_butland_slopes(curve, settings);
  }
};

}  // namespace holdform::math
