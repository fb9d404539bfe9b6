// Integrals across segments.
#pragma once

#include "holdform/detail/extend.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// The integral from the first knot to another. It carries its rounding error, so that a small
/// integral far along a curve is not lost in the difference of two large ones.
template <class Lane = double>
struct Area {
  Lane sum;
  Lane error;
  Lane gaps;    ///< Segments without a finite area, which add nothing to the sum.
  Lane unused;  ///< Pads the record to two pairs, which is how vectors load it.
};

HOLDFORM_INLINE Area<> area_of(double segment_area) {
  const bool finite = magnitude(segment_area) < infinity;
  return {finite ? segment_area : 0, 0, finite ? 0.0 : 1.0, 0};
}

/// Knuth's two-sum. In any order of association, integrals agree to within one ulp.
HOLDFORM_INLINE Area<> operator+(const Area<>& a, const Area<>& b) {
  const double sum = a.sum + b.sum;
  const double b_part = sum - a.sum;
  const double lost = (a.sum - (sum - b_part)) + (b.sum - b_part);
  return {sum, a.error + (b.error + lost), a.gaps + b.gaps, 0};
}

/// Areas are summed within runs of this many segments, and the runs' sums then in order. A GPU can
/// so share a long curve among threads, and still get the same bits.
inline constexpr Index segments_per_run = 1024;

/// A limit of integration: the area up to its segment, and the rest of the way.
template <class Lane>
struct Limit {
  Area<Lane> before;
  Lane rest;
};

template <class Lane>
HOLDFORM_INLINE Limit<Lane> limit_at(const Area<Lane>& before, const Segment<Lane>& segment, Lane x,
                                     Extrapolate extrapolate) {
  return {before, detail::extended<-1>(segment, x, extrapolate)};
}

/// A value-initialised Limit is the first knot.
template <class Lane>
HOLDFORM_INLINE Lane integral_between(const Limit<Lane>& from, const Limit<Lane>& to) {
  const Lane whole = (to.before.sum - from.before.sum) + (to.before.error - from.before.error);
  return select(to.before.gaps == from.before.gaps, whole + (to.rest - from.rest), not_a_number);
}

}  // namespace holdform::math
