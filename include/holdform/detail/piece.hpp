// Prepared segments: polynomials in t = (x - x0)/h, whose divisions have all been done. A piece
// serves the x from x0 up to, but not including, x1.
//
// Piece::prepare(segment, piece) returns the lanes in which the piece stands for the segment. In
// the others, and at x1, the general formulas of Segment apply.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"
#include "holdform/detail/power.hpp"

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
    return {rise, fma(segment.left.slope, segment.width(), -rise),
            fma(segment.right.slope, segment.width(), -rise)};
  }

  template <class Segment>
  HOLDFORM_INLINE static CubicForm of(const Segment& segment) {
    const Lane k = segment.left.degree;
    const CubicForm cubic = of_cubic(segment);
    if (!any(k < 3)) return cubic;
    const Lane start = segment.left.slope * segment.width();
    const Lane finish = segment.right.slope * segment.width();
    const Lane whole = select(k == 2, Lane(0.5) * (start + finish), cubic.rise);
    return {select(k < 1, Lane(not_a_number), whole),
            select(k < 3, only_where(k == 2, start - whole), cubic.left),
            select(k < 3, only_where(k == 2, finish - whole), cubic.right)};
  }
};

/// What a piece adds to its segment's two values, for a back end that is short of memory.
template <class Lane>
struct Coefficients {
  Lane first;
  Lane second;
  Lane third;
};

/// How far rounding can carry a value of a segment between these two.
template <class Lane>
HOLDFORM_INLINE Lane value_noise(Lane y0, Lane y1) {
  return (64 * epsilon_of<Lane>)*max(abs(y0), abs(y1)) + narrowest<Lane>;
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

  HOLDFORM_INLINE static ValuePiece of_coefficients(const Coefficients<Lane>& c, Lane y0, Lane y1) {
    // On a tie both bounds are y0, so that a zero at the knot keeps its sign.
    return {y0, c.first, c.second, c.third, min(y1, y0), max(y1, y0)};
  }

  [[nodiscard]] HOLDFORM_INLINE Coefficients<Lane> coefficients() const {
    return {linear, square, cube};
  }

  HOLDFORM_INLINE static ValuePiece of(const CubicForm<Lane>& form, Lane y0, Lane y1) {
    const Lane cube = form.left + form.right;
    return of_coefficients({form.rise + form.left, fma(Lane(-2), form.left, -form.right), cube}, y0,
                           y1);
  }

  /// What prepare() gives for a cubic whose slopes are from 0 to 3 times its chord's.
  template <class Segment>
  HOLDFORM_INLINE static ValuePiece of_bounded_cubic(const Segment& segment) {
    return of(CubicForm<Lane>::of_cubic(segment), segment.left.y, segment.right.y);
  }

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> prepare(const Segment& segment, ValuePiece& piece) {
    const Lane k = segment.left.degree;
    const Lane y0 = segment.left.y;
    const Lane y1 = segment.right.y;
    auto form = CubicForm<Lane>::of_cubic(segment);
    auto has_form = k == 3;
    if (any(k < 3 && k > 0)) {
      form = CubicForm<Lane>::of(segment);
      has_form = k <= 3 && abs(form.rise - segment.rise()) <= value_noise(y0, y1);
    }
    piece = of(form, y0, y1);

    // Slopes that underflow have lost their digits, so any excursion of theirs is rounding too.
    const Lane half = Lane(0.5) * form.rise;
    const Lane room = (3 + 128 * epsilon_of<Lane>)*abs(half) +
                      narrowest<Lane> * max((1024 * epsilon_of<Lane>)*segment.width(), Lane(1));
    return has_form && abs(form.left - half) <= room && abs(form.right - half) <= room &&
           segment.width() >= narrowest<Lane>;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t) const {
    return min(max(fma(t, fma(t, fma(t, cube, square), linear), y0), low), high);
  }
};

/// The same above degree 3. It takes u = (x1 - x)/h as well, which 1 - t gives too roughly.
template <class Lane>
struct PowerValuePiece {
  Lane y0;
  Lane line;
  Lane left;
  Lane right;
  Lane degree;
  Lane low;
  Lane high;

  HOLDFORM_INLINE static PowerValuePiece of(const PowerForm<Lane>& form, Lane k, Lane y0, Lane y1) {
    return {y0, form.line, form.left, form.right, k, min(y1, y0), max(y1, y0)};
  }

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> prepare(const Segment& segment, PowerValuePiece& piece) {
    const Lane k = segment.left.degree;
    piece = of(PowerForm<Lane>::of(segment, k), k, segment.left.y, segment.right.y);
    return applies_to(segment);
  }

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> applies_to(const Segment& segment) {
    // The outer legs of the control polygon, times k.
    const Lane half = Lane(0.5) * segment.left.degree * segment.rise();
    const Lane room = (1 + 16 * epsilon_of<Lane>)*abs(half);
    return abs(segment.left.slope * segment.width() - half) <= room &&
           abs(segment.right.slope * segment.width() - half) <= room && room < Lane(infinity) &&
           segment.width() >= narrowest<Lane>;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t, Lane u) const {
    return at(t, powers(t, u, degree));
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t, const Powers<Lane>& power) const {
    const Lane gain = PowerForm<Lane>{line, left, right}.gain(t, power);
    return min(max(y0 + gain, low), high);
  }
};

/// The first derivative of a segment of degree 1 to 3.
template <class Lane>
struct SlopePiece {
  Lane v0;
  Lane linear;
  Lane square;

  HOLDFORM_INLINE static SlopePiece of_coefficients(const Coefficients<Lane>& c, Lane /*y0*/,
                                                    Lane /*y1*/) {
    return {c.first, c.second, c.third};
  }

  [[nodiscard]] HOLDFORM_INLINE Coefficients<Lane> coefficients() const {
    return {v0, linear, square};
  }

  template <class Segment>
  HOLDFORM_INLINE static MaskOf<Lane> prepare(const Segment& segment, SlopePiece& piece) {
    const Lane middle = segment.middle_slope();
    const Lane v0 = segment.left_slope();
    piece = {v0, 2 * (middle - v0), (v0 - middle) + (segment.right_slope() - middle)};
    return segment.left.degree > 0 && segment.left.degree <= 3 &&
           abs(piece.linear) + abs(piece.square) < Lane(infinity) &&
           segment.width() >= narrowest<Lane>;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t) const { return fma(t, fma(t, square, linear), v0); }
};

}  // namespace holdform::detail
