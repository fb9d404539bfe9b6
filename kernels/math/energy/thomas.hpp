// The slopes that make the second derivative continuous, (38), by the Thomas algorithm.
#pragma once

#include "kernels/math/curve.hpp"
#include "kernels/math/ends.hpp"
#include "kernels/math/energy/form.hpp"

namespace holdform::math::energy {

/// Fills in the slopes that are NaN, and keeps the others. A free end gets a second derivative
/// of 0. With a `load` of 0 in place of 1, the data count as flat. `ratios` is for its own use.
template <class Curve, class Column, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void solve_continuity(const Curve curve, Column slopes, Column ratios,
                                       double load) {
  const Index last = curve.last();
  Lane ratio = 0.0;
  Lane carried = 0.0;
  for (Index i = 0; i <= last; ++i) {
    const Neighbours<Lane> at = segment_pair(curve, i > 0 ? i - 1 : 0, i < last ? i : last - 1);
    const Lane upper = i == 0 ? Lane(1.0) : i == last ? Lane(0.0) : at.share();
    const Lane lower = 1.0 - upper;
    const Lane inverse = 1.0 / (2.0 - lower * ratio);
    const Lane mean = lower * at.s0 + upper * at.s1;
    const auto known = slopes[i] == slopes[i];
    ratios[i] = ratio = select(known, 0.0, upper * inverse);
    slopes[i] = carried = select(known, slopes[i], ((3 * load) * mean - lower * carried) * inverse);
  }
  for (Index i = last - 1; i >= 0; --i) slopes[i] = carried = slopes[i] - ratios[i] * carried;
}

/// The spline with free ends that is C2 wherever no slope is given.
template <class Curve>
HOLDFORM_ROUTINE void set_natural_slopes(const Curve curve, const GivenSlopes given) {
  for (Index i = 0; i < curve.count; ++i) curve.slope[i] = given.at(curve, i);
  solve_continuity(curve, curve.slope, curve.borrow_degrees(), 1);
}

}  // namespace holdform::math::energy
