#pragma once

#include "kernels/math/lane.hpp"

namespace holdform::math {

/// When chord slopes are too small for the arithmetic. That fails a curve, unless it is only a tail
/// that dies away, where the error is near the least number itself.
template <class Lane>
struct Underflow {
  /// No narrower segment loses more than a few of the least steps in y.
  static constexpr ScalarOf<Lane> least_width = 16;
  /// Over a wider segment, the loss is no longer excused as a tail's.
  static constexpr ScalarOf<Lane> widest_tail = 4096 / epsilon_of<Lane>;

  /// A curve with no larger y is no tail of anything.
  HOLDFORM_INLINE static Lane least_head() { return square_root(Lane(narrowest<Lane>)); }

  /// Whether the least step in slope moves a segment's values by thousands of ulps.
  HOLDFORM_INLINE static MaskOf<Lane> spoils(Lane width, Lane y0, Lane y1) {
    return width > least_width && y0 != y1 &&
           4096 * max(abs(y0), abs(y1)) < max(width, Lane(1)) * narrowest<Lane>;
  }

  /// False if no curve can fail that has at most this span, and some |y| of at least this.
  HOLDFORM_INLINE static MaskOf<Lane> is_possible(Lane span, Lane some_y) {
    return span > least_width && (span > widest_tail || some_y < least_head());
  }
};

/// The same for a curve's knots. Two make a chord, which needs no slope.
template <class Column, class Workers>
HOLDFORM_INLINE bool underflows(Column x, Column y, Index knots, const Workers& workers) {
  using Limits = Underflow<NumberIn<Column>>;
  if (knots < 3 || !Limits::is_possible(x[knots - 1] - x[0], abs(y[0]))) return false;
  bool has_head = false;
  bool is_spoilt = false;
  bool is_too_wide = false;
  workers.for_each(knots - 1, [&](Index i) {
    const auto width = x[i + 1] - x[i];
    const bool spoils = Limits::spoils(width, y[i], y[i + 1]);
    has_head |= max(abs(y[i]), abs(y[i + 1])) >= Limits::least_head();
    is_spoilt |= spoils;
    is_too_wide |= spoils && width > Limits::widest_tail;
  });
  return workers.any(is_too_wide) || (workers.any(is_spoilt) && !workers.any(has_head));
}

}  // namespace holdform::math
