// What the two searches for the lowest degree share: where a slope may lie, and the choice of one.
#pragma once

#include "kernels/math/interval.hpp"
#include "kernels/math/rules/brodlie.hpp"
#include "kernels/math/rules/minimal/margin.hpp"

namespace holdform::math::minimal {

/// A free knot's slope lies between `before` and `after`, which are the slopes of its chords.
template <class Lane>
struct SlopeBounds {
  MaskOf<Lane> free;
  Lane before;
  Lane after;

  /// All that the knot may take. `slope` is the one that it has now.
  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> slopes(Lane slope) const {
    return Interval<Lane>::of(select(free, before, slope), select(free, after, slope));
  }
};

/// An end slope that was not given is free on the side of its chord where the estimate lies, which
/// keeps the end segment bending as the data do. It keeps to the estimate's limits.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE SlopeBounds<Lane> slope_bounds(const Curve& curve, Index knot,
                                               const Settings& settings) {
  if (knot > 0 && knot < curve.last())
    return {is_free(curve.slope[knot]), curve.chord[knot - 1], curve.chord[knot]};

  const Index segment = knot == 0 ? 0 : knot - 1;
  const Lane chord = curve.chord[segment];
  const Lane side = curve.slope[knot] - chord;
  const Lane limit = select(opposite_signs(side, chord), 0.0, steepest_end_slope(chord));
  const auto free = !is_given(given_slope(curve, knot, settings)) &&
                    kinds_of(curve)[segment] == kind::curved && side != 0.0;
  return {free, knot == 0 ? limit : chord, knot == 0 ? chord : limit};
}

/// The point of `open` nearest to `wanted`, but `clearance` inside where there is room: on the
/// very edge, rounding would cost a degree.
template <class Lane>
HOLDFORM_INLINE Lane nearest_inside(const Interval<Lane>& open, Lane wanted, Lane clearance) {
  const Lane margin = min(0.5 * (open.high - open.low), clearance);
  return Interval<Lane>{open.low + margin, open.high - margin}.clamp(wanted);
}

/// The sweep back, in these lanes. A Search knows degree(segment), the slopes that are
/// reached(knot, bounds) from the left, and those that a segment allows_before(segment, slope) a
/// slope at its right end.
template <class Curve, class Search, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void choose_slopes(const Curve& curve, const Search& search, MaskOf<Lane> lanes,
                                   const Settings& settings) {
  const Index last = curve.last();
  Lane next = curve.slope[last];
  const auto choose = [&](Index knot, Index segment, Lane wanted, const Interval<Lane>& allowed) {
    const SlopeBounds<Lane> bounds = slope_bounds(curve, knot, settings);
    const Interval<Lane> open = search.reached(knot, bounds);
    // Settled ahead of `allowed`, which has to wait for the next knot's slope.
    const auto moves = lanes && bounds.free;
    const Interval<Lane> reached{select(moves, open.low, curve.slope[knot]),
                                 select(moves, open.high, curve.slope[knot])};
    const Lane size = abs(curve.chord[segment]) + abs(wanted) + abs(next);
    // A large y blurs the chords by more than the arithmetic does.
    const Lane blur = 0x1p-42 * abs(curve.y[knot]) / curve.width(segment);
    const Lane clearance = clamp(blur, 0x1p-40 * size, 0x1p-34 * size);
    const Lane slope =
        nearest_inside(reached & allowed, wanted, search.degree(segment) * clearance);
    return reached.clamp(slope);
  };
  // The end slopes define the end segments' convexity, so they are stored last.
  const Lane right_end = choose(last, last - 1, curve.slope[last], {-infinity, infinity});
  next = right_end;
  for (Index i = last - 1; i > 0; --i) {
    next = choose(i, i, Brodlie::slope(around(curve, i)), search.allows_before(i, next));
    curve.slope[i] = next;
  }
  curve.slope[0] = choose(0, 0, curve.slope[0], search.allows_before(0, next));
  curve.slope[last] = right_end;
}

}  // namespace holdform::math::minimal
