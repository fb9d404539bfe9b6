#pragma once

#include "kernels/math/variable/criteria.hpp"

namespace holdform::math {

/// The change in chord slope at an inner knot, or 0 where rounding the data could have made it.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane data_bend(const Curve& curve, Index knot) {
  const Neighbours<Lane> at = around(curve, knot);
  return select(is_collinear(at, curve.x[knot], curve.y[knot], Settings{}), 0.0, at.s1 - at.s0);
}

}  // namespace holdform::math
