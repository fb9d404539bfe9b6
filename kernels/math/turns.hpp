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
  Lane noise[2];  ///< What rounding may have done to y.

  HOLDFORM_ROUTINE static Turns of(const Segment<Lane>& segment) {
    const Segment<Lane> moved = at_origin(segment);
    const Lane width = moved.right.x;
    const auto bend = [&](Lane at) { return moved.second_derivative(at); };
    const auto slope = [&](Lane at) { return moved.derivative(at); };
    const Lane split = sign_change(bend, Lane(0), width, width);
    const auto monotone = is_plainly_monotone(segment);
    const Lane step = (4 * epsilon_of<Lane>)*width / max(segment.left.degree, Lane(3));
    const Lane of_legs = step * (abs(segment.left.slope) + abs(segment.right.slope));
    Turns turns;
    for (int turn = 0; turn < 2; ++turn) {
      const Lane end = turn == 0 ? Lane(0) : width;
      const Lane at =
          select(monotone, end, sign_change(slope, min(end, split), max(end, split), end));
      turns.x[turn] =
          select(at == width, segment.right.x, min(segment.left.x + at, segment.right.x));
      turns.y[turn] = moved.value(at);
      const Lane size = abs(turns.y[turn]) + abs(segment.rise()) + narrowest<Lane>;
      turns.noise[turn] = only_where(at != end, (4 * epsilon_of<Lane>)*size + of_legs);
    }
    return turns;
  }

  /// The values that count as a turn's own.
  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> values(int turn) const {
    return {y[turn] - noise[turn], y[turn] + noise[turn]};
  }

  /// The same turns, of which any within rounding of `target` now reaches it exactly.
  [[nodiscard]] HOLDFORM_INLINE Turns reaching(Lane target) const {
    Turns own = *this;
    for (int turn = 0; turn < 2; ++turn)
      own.y[turn] = select(values(turn).holds(target), target, y[turn]);
    return own;
  }
};

template <class Lane>
HOLDFORM_INLINE Interval<Lane> extent_of(const Segment<Lane>& segment) {
  const auto ends = Interval<Lane>::of(segment.left.y, segment.right.y);
  if (all(is_plainly_monotone(segment))) return ends;
  const auto turns = Turns<Lane>::of(segment);
  return ends | turns.values(0) | turns.values(1);
}

}  // namespace holdform::math
