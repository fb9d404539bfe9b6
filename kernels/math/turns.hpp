// Where a segment turns, and so which values it takes.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/interval.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// True if the control polygon is monotone, or a cubic's slopes are within three times its chord's.
/// A chord or a gap counts too. The few other monotone segments merely take the slower way.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_plainly_monotone(const Segment<Lane>& segment) {
  const Lane k = segment.left.degree;
  const Lane direction = select(segment.rise() < 0, Lane(-1), Lane(1));
  const Lane v0 = direction * segment.left.slope;
  const Lane v1 = direction * segment.right.slope;
  const Lane gentler = min(v0, v1);
  const Lane steepness = max(v0, v1) + only_where(k != 3, gentler);
  const Lane room = k * abs(segment.rise()) * (1 + 16 * epsilon_of<Lane>);
  return k <= 1 || (gentler >= 0 && steepness * segment.width() <= room);
}

/// Where f changes sign between two points, to the last bit that halving reaches. Where it does
/// not, `otherwise`.
template <class Lane, class Function>
HOLDFORM_INLINE Lane sign_change(Function f, Lane low, Lane high, Lane otherwise) {
  const Lane start = f(low);
  const auto changes = opposite_signs(start, f(high));
  if (!any(changes)) return otherwise;
  for (int step = 0; step < 64; ++step) {
    const Lane middle = low + Lane(0.5) * (high - low);
    const auto is_negative = f(middle) < 0;
    const auto is_before = (is_negative && start < 0) || (!is_negative && start > 0);
    low = select(is_before, middle, low);
    high = select(is_before, high, middle);
  }
  return select(changes, low, otherwise);
}

/// The segment moved to x = 0, where x has digits to spare.
template <class Lane>
HOLDFORM_INLINE Segment<Lane> at_origin(Segment<Lane> segment) {
  segment.right.x = segment.width();
  segment.left.x = 0;
  return segment;
}

/// c'' changes sign at most once, so c' does at most twice, and three monotone stretches cover any
/// segment. A turn that does not exist is put at an end.
template <class Lane>
struct Turns {
  Lane x[2];
  Lane y[2];

  /// A turn's value is known only to rounding. Within that, it is taken as near to `target` as it
  /// can be, or as far out if that is NaN. The right knot's own value is found at the knot.
  HOLDFORM_INLINE static Turns of(const Segment<Lane>& segment, Lane target) {
    Turns turns = search(at_origin(segment));
    turns.settle(segment, target);
    return turns;
  }

 private:
  // Two routines, since a GPU has too few registers for both at once.
  HOLDFORM_ROUTINE static Turns search(const Segment<Lane>& segment) {
    const Lane x0 = segment.left.x;
    const Lane x1 = segment.right.x;
    const auto bend = [&](Lane at) { return segment.second_derivative(at); };
    const auto slope = [&](Lane at) { return segment.derivative(at); };
    const Lane split = sign_change(bend, x0, x1, x1);
    const auto monotone = is_plainly_monotone(segment);
    Turns turns;
    for (int turn = 0; turn < 2; ++turn) {
      const Lane end = turn == 0 ? x0 : x1;
      const Lane found = sign_change(slope, min(end, split), max(end, split), end);
      turns.x[turn] = select(monotone, end, found);
      turns.y[turn] = segment.value(turns.x[turn]);
    }
    return turns;
  }

  /// Takes the turns of the segment at the origin.
  HOLDFORM_ROUTINE void settle(const Segment<Lane>& segment, Lane target) {
    const auto& [left, right] = segment;
    const Lane step = (4 * epsilon_of<Lane>)*segment.width() / max(left.degree, Lane(3));
    const Lane of_legs = step * (abs(left.slope) + abs(right.slope));
    for (int turn = 0; turn < 2; ++turn) {
      const Lane size = abs(y[turn]) + abs(segment.rise()) + narrowest<Lane>;
      const auto moves = x[turn] > 0 && x[turn] < segment.width() && target != right.y;
      const Lane noise = only_where(moves, (4 * epsilon_of<Lane>)*size + of_legs);
      const Lane outward = select(y[turn] > left.y, Lane(infinity), Lane(-infinity));
      y[turn] = clamp(select(target == target, target, outward), y[turn] - noise, y[turn] + noise);
      x[turn] = select(x[turn] == segment.width(), right.x, min(left.x + x[turn], right.x));
    }
  }
};

template <class Lane>
HOLDFORM_INLINE Interval<Lane> extent_of(const Segment<Lane>& segment) {
  const auto ends = Interval<Lane>::of(segment.left.y, segment.right.y);
  if (all(is_plainly_monotone(segment))) return ends;
  const auto turns = Turns<Lane>::of(segment, Lane(not_a_number));
  return ends | Interval<Lane>::of(turns.y[0], turns.y[1]);
}

}  // namespace holdform::math
