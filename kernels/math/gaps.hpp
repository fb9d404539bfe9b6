// The last pass over a fitted curve, the same for every method.
#pragma once

#include "kernels/math/curve.hpp"

namespace holdform::math {

template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_gap(Lane width, const Settings& settings) {
  return width > Lane(settings.max_gap.value);
}

/// Gives degree 0 to the last knot, and to all that lies between two data points too far apart.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void mark_gaps(const Curve& curve, int growth, const Settings& settings) {
  curve.degree[curve.last() * growth] = 0.0;
  if (!settings.max_gap) return;
  for (Index start = curve.begin * growth; start < curve.end * growth; start += growth) {
    const auto too_wide = is_gap<Lane>(curve.x[start + growth] - curve.x[start], settings);
    curve.degree[start] = select(too_wide, Lane(0), curve.degree[start]);
    for (Index slot = start + 1; slot < start + growth; ++slot) {
      curve.x[slot] = select(too_wide, Lane(not_a_number), curve.x[slot]);
    }
  }
}

}  // namespace holdform::math
