// Integrals across segments.
#pragma once

#include "kernels/math/quantities/quantity.hpp"

namespace holdform::math {

/// The integral from the first knot to another. It carries its rounding error, so that a small
/// integral far along a curve is not lost in the difference of two large ones.
template <class Lane>
struct Area {
  Lane sum;
  Lane error;
  Lane gaps;  ///< Segments without a finite area, which add nothing to the sum.

  HOLDFORM_INLINE static Area none() { return {0, 0, 0}; }

  HOLDFORM_INLINE static Area of(const Segment<Lane>& segment) {
    const Lane area = segment.area();
    const auto finite = abs(area) < Lane(infinity);
    return {only_where(finite, area), 0, only_where(!finite, Lane(1))};
  }

  /// Knuth's two-sum. In any order of association, integrals agree to within one ulp.
  HOLDFORM_INLINE Area operator+(const Area& next) const {
    const Lane total = sum + next.sum;
    const Lane next_part = total - sum;
    const Lane lost = (sum - (total - next_part)) + (next.sum - next_part);
    return {total, error + (next.error + lost), gaps + next.gaps};
  }
};

struct Integral : QuantityDefaults {
  static constexpr Quantity quantity = Quantity::integral;
  static constexpr const char* name = "integral";
  static constexpr bool takes_lower_limits = true;

  template <class Lane>
  using Total = Area<Lane>;

  template <class Site, class Lane = decltype(Site::target)>
  HOLDFORM_INLINE static Lane at(const Site& to, const Ends& ends) {
    return difference(Area<Lane>::none(), to.before, rest(to, ends));
  }

  template <class Site>
  HOLDFORM_INLINE static auto between(const Site& from, const Site& to, const Ends& ends) {
    return difference(from.before, to.before, rest(to, ends) - rest(from, ends));
  }

 private:
  /// From the segment's left knot.
  template <class Site, class Lane = decltype(Site::target)>
  HOLDFORM_INLINE static Lane rest(const Site& site, const Ends& ends) {
    return detail::extended<-1>(site.segment, site.target, ends);
  }

  template <class Lane>
  HOLDFORM_INLINE static Lane difference(const Area<Lane>& from, const Area<Lane>& to, Lane rests) {
    const Lane whole = (to.sum - from.sum) + (to.error - from.error);
    return select(to.gaps == from.gaps, whole + rests, Lane(not_a_number));
  }
};

}  // namespace holdform::math
