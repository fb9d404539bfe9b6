// Three cubics on one segment match any slopes and second derivatives at its ends: Pruess (1993).
// A "turn" is the second derivative times half the segment's width.
#pragma once

#include "kernels/math/cubic/split.hpp"
#include "kernels/math/energy/form.hpp"

namespace holdform::math {

/// The three pieces' parts of the width. They come from the knots as rounded, or the second
/// derivative would jump there.
template <class Lane>
struct Shares {
  Lane first;
  Lane middle;
  Lane last;

  HOLDFORM_INLINE static Shares of(Lane left, const Lane (&inner)[2], Lane right) {
    const Lane per_width = 1.0 / (right - left);
    return {(inner[0] - left) * per_width, (inner[1] - inner[0]) * per_width,
            (right - inner[1]) * per_width};
  }

  [[nodiscard]] HOLDFORM_INLINE Lane first_two() const { return first + middle; }
  [[nodiscard]] HOLDFORM_INLINE Lane last_two() const { return middle + last; }
};

/// (2.20) to (2.25), by way of the B-spline coefficients of the derivative. The slopes and turns
/// fix four of those, and the rise the fifth.
template <class Value>
struct ThreePieces {
  energy::Piece<Value> piece[3];

  template <class Lane>
  HOLDFORM_INLINE ThreePieces(const Value (&slope)[2], const Value (&turn)[2], const Value& chord,
                              const Shares<Lane>& share) {
    const Value early = slope[0] + share.first * turn[0];
    const Value late = slope[1] - share.last * turn[1];
    const Value centre =
        chord + ((share.first * (chord - slope[0]) + share.first_two() * (chord - early)) +
                 (share.last * (chord - slope[1]) + share.last_two() * (chord - late)));
    piece[0] = {slope[0], early, early + share.first / share.first_two() * (centre - early)};
    piece[2] = {late + share.last / share.last_two() * (centre - late), late, slope[1]};
    piece[1] = {piece[0].right, centre, piece[2].left};
  }
};

/// The knots at `x` that give a segment these turns.
template <class Lane>
HOLDFORM_INLINE NewKnots<Lane> knots_for_turns(const Segment<Lane>& whole, Lane chord,
                                               const Lane (&x)[2], const Lane (&turn)[2]) {
  const auto& [left, right] = whole;
  const Lane slope[2] = {left.slope, right.slope};
  const Shares<Lane> share = Shares<Lane>::of(left.x, x, right.x);
  const ThreePieces<Lane> parts(slope, turn, chord, share);
  const Lane first = left.y + (x[0] - left.x) * parts.piece[0].chord();
  const Lane second = right.y - (right.x - x[1]) * parts.piece[2].chord();
  // A narrow middle piece could not absorb the rounding of the whole rise.
  const Lane rise = (x[1] - x[0]) * parts.piece[1].chord();
  return {{x[0], select(share.first > 0.75, second - rise, first), parts.piece[0].right, 0.0},
          {x[1], select(share.last > 0.75, first + rise, second), parts.piece[2].left, 0.0}};
}

/// The turn at one end of a segment that is a single cubic.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane own_turn(const Curve& curve, Index segment, Index knot) {
  const Lane below = curve.chord[segment] - curve.slope[segment];
  const Lane above = curve.slope[segment + 1] - curve.chord[segment];
  return knot == segment ? 2.0 * below - above : 2.0 * above - below;
}

/// What makes another segment's turn one of this segment, for the same second derivative.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane turn_ratio(const Curve& curve, Index segment, Index other) {
  return min(curve.width(segment) / curve.width(other), Lane(steepest<Lane>));
}

}  // namespace holdform::math
