// Prepared segments: polynomials in t = (x - x0)/h, whose divisions have all been done. A piece
// serves the x from x0 up to, but not including, x1.
//
// Piece::prepare(segment, piece) returns the lanes in which the piece stands for the segment. In
// the others, and at x1, the general formulas of Segment apply.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"

namespace holdform::detail {

/// The part of a prepared segment that depends on x alone.
template <class Lane>
struct Span {
  Lane x0;
  Lane per_width;

  HOLDFORM_INLINE static Span of(Lane x0, Lane x1) { return {x0, 1 / (x1 - x0)}; }

  [[nodiscard]] HOLDFORM_INLINE Lane share(Lane x) const { return (x - x0) * per_width; }
};

/// c = y0 + rise t + t (1-t) [ left (1-t) - right t ], which covers degrees 1 to 3.
template <class Lane>
struct CubicForm {
  Lane rise;
  Lane left;
  Lane right;

  template <class Segment>
  HOLDFORM_INLINE static CubicForm of_cubic(const Segment& segment) {
    const Lane rise = segment.rise();
    return {rise, segment.left.slope * segment.width() - rise,
            segment.right.slope * segment.width() - rise};
  }

  template <class Segment>
  HOLDFORM_INLINE static CubicForm of(const Segment& segment) {
    const Lane k = segment.left.degree;
    if (!any(k < 3)) return of_cubic(segment);
    const Lane start = segment.left.slope * segment.width();
    const Lane finish = segment.right.slope * segment.width();
    const Lane whole = select(k == 2, Lane(0.5) * (start + finish), segment.rise());
    return {select(k < 1, Lane(not_a_number), whole), only_where(k >= 2, start - whole),
            only_where(k >= 2, finish - whole)};
  }
};

/// How far rounding can carry a value of a segment between these two.
template <class Lane>
HOLDFORM_INLINE Lane value_noise(Lane y0, Lane y1) {
  return (64 * epsilon_of<Lane>)*greater(magnitude(y0), magnitude(y1));
}

/// The value of a segment of degree 1 to 3 whose Bezier points lie between its two values. The
/// segment then does too, so clamping it removes nothing but rounding.
template <class Lane>
struct ValuePiece {
  Lane y0;
  Lane linear;
  Lane square;
  Lane cube;
  Lane low;
  Lane high;

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> prepare(const Segment& segment, ValuePiece& piece) {
    const Lane k = segment.left.degree;
    const Lane y0 = segment.left.y;
    const Lane y1 = segment.right.y;
    auto form = CubicForm<Lane>::of_cubic(segment);
    auto has_form = k == 3;
    if (any(k < 3 && k > 0)) {
      form = CubicForm<Lane>::of(segment);
      has_form = k <= 3 && magnitude(form.rise - segment.rise()) <= value_noise(y0, y1);
    }
    const Lane cube = form.left + form.right;
    // On a tie both bounds are y0, so that a zero at the knot keeps its sign.
    piece = {y0, form.rise + form.left, -form.left - cube, cube, lesser(y1, y0), greater(y1, y0)};

    const Lane half = Lane(0.5) * form.rise;
    const Lane off_centre = greater(magnitude(form.left - half), magnitude(form.right - half));
    return has_form && off_centre <= (3 + 64 * epsilon_of<Lane>)*magnitude(half) && cube == cube &&
           segment.width() >= narrowest<Lane>;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t) const {
    return lesser(greater(y0 + t * (linear + t * (square + t * cube)), low), high);
  }
};

/// The first derivative of a segment of degree 1 to 3.
template <class Lane>
struct SlopePiece {
  Lane v0;
  Lane linear;
  Lane square;

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> prepare(const Segment& segment, SlopePiece& piece) {
    const Lane middle = segment.middle_slope();
    const Lane v0 = segment.left_slope();
    piece = {v0, 2 * (middle - v0), (v0 - middle) + (segment.right_slope() - middle)};
    return segment.left.degree > 0 && segment.left.degree <= 3 &&
           magnitude(piece.linear) + magnitude(piece.square) < Lane(infinity) &&
           segment.width() >= narrowest<Lane>;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t) const { return v0 + t * (linear + t * square); }
};

}  // namespace holdform::detail
