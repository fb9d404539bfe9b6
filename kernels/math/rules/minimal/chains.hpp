// The lowest degree under strict monotonicity and convexity, where no given slope opposes its
// chord, usually in two sweeps.
//
// Let a and b be the distances of a segment's two slopes from its chord's, s, and m = degree - 1.
// A segment that bends one way needs a <= m b and b <= m a, (41), which imply (25). One that turns
// over with both slopes steeper than s needs a + b <= (m - 1) |s|, (25). Others need nothing. At a
// free knot, b on its left and a on its right add up to the bend there.
//
// Along any chain of these inequalities, the factors m and 1/m alternate, so every bound stays
// linear in m. An empty interval therefore names the least m that would open it, and the next sweep
// starts from there. This is Dinkelbach's method, and it never overshoots.
#pragma once

#include "kernels/math/rules/minimal/choice.hpp"

namespace holdform::math::minimal {

/// The bound m * gain - debt.
template <class Lane>
struct Chain {
  Lane gain;
  Lane debt;

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane m) const { return m * gain - debt; }
  [[nodiscard]] HOLDFORM_INLINE Lane root() const { return debt / gain; }

  /// Negative by more than rounding.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_broken(Lane m) const {
    return (m * (1 + 0x1p-40)) * gain < debt;
  }

  HOLDFORM_INLINE static Chain either(MaskOf<Lane> where, const Chain& yes, const Chain& no) {
    return {select(where, yes.gain, no.gain), select(where, yes.debt, no.debt)};
  }
};

template <class Curve, class Lane = typename Curve::Lane>
struct ChainSearch {
  const Curve curve;
  const Settings& settings;

  [[nodiscard]] HOLDFORM_INLINE Lane& ratio(Index segment) const {
    return curve.scratch(0)[segment];
  }
  // The bounds on b that the last sweep found.
  [[nodiscard]] HOLDFORM_INLINE Lane& least_times_m(Index segment) const {
    return curve.scratch(1)[segment];
  }
  [[nodiscard]] HOLDFORM_INLINE Lane& most(Index segment) const {
    return curve.scratch(2)[segment];
  }
  /// Positive where (41) binds the segment, negative where (25) does, and 0 where neither.
  [[nodiscard]] HOLDFORM_INLINE Lane& binding(Index segment) const {
    return curve.scratch(3)[segment];
  }

  /// The m of the lowest degree that has at least this one. It stops just short of the whole number
  /// where it can, so that a long chain of slopes, each at its limit, survives rounding. At a
  /// tie it stays as it is.
  HOLDFORM_INLINE static Lane whole(Lane m) { return max(m, round_up(m * (1 - tie)) * (1 - tie)); }

  HOLDFORM_INLINE void start() const {
    Lane before = bend_at(curve, 0);
    for (Index i = 0; i < curve.last(); ++i) {
      const Lane after = bend_at(curve, i + 1);
      const Lane turning = select(same_sign(after, curve.chord[i]), Lane(-1.0), Lane(0.0));
      binding(i) = select(kinds_of(curve)[i] == kind::curved,
                          select(same_sign(before, after), 1.0, turning), 0.0);
      ratio(i) = 2 * (1 - tie);
      before = after;
    }
  }

  /// True if some run needs more than it has. Its last segment then holds how much.
  [[nodiscard]] HOLDFORM_INLINE bool sweep() const {
    using Bound = Chain<Lane>;
    const Bound zero{0.0, 0.0};
    const double highest = settings.max_degree - 1;
    const SlopeBounds<Lane> first = slope_bounds(curve, 0, settings);
    const Lane given = abs(curve.chord[0] - curve.slope[0]);
    // -a <= lower.at(m), and m a <= upper.at(m).
    Bound lower{0.0, select(first.free, 0.0, given)};
    Bound upper{select(first.free, abs(first.after - first.before), given), 0.0};
    Lane needed = 0.0;
    auto raised = everywhere<Lane>(false);

    for (Index i = 0; i < curve.last(); ++i) {
      const Lane m = ratio(i);
      const Lane chord = curve.chord[i];
      const auto bends = binding(i) > 0.0;
      const Lane steep = select(binding(i) < 0.0, abs(chord), infinity);
      // -m b <= floor.at(m), and b <= ceiling.at(m).
      Bound floor = Bound::either(bends, lower, zero);
      const Bound ceiling =
          Bound::either(bends, upper, {lower.gain + steep, lower.debt + abs(chord)});

      const SlopeBounds<Lane> bounds = slope_bounds(curve, i + 1, settings);
      const Lane bend = abs(bounds.after - chord);
      const Lane fixed_b = abs(curve.slope[i + 1] - chord);
      const Bound above{floor.gain + select(bounds.free, bend, fixed_b), floor.debt};
      const Bound below{ceiling.gain, ceiling.debt + select(bounds.free, 0.0, fixed_b)};

      // Past the maximum degree the segment will be its chord, and binds nothing.
      // Should both be broken, the next sweep finds the other.
      const Lane root = max(Bound::either(above.at(m) < 0.0, above, below).root(), m);
      needed = max(select(root <= highest, root, m), needed);
      ratio(i) = needed;
      raised = raised || needed > m;
      needed = select(bounds.free, needed, 0.0);

      // A broken chain is dropped, so that it hides no other further on.
      floor = Bound::either(above.is_broken(m), zero, floor);
      const auto dropped = below.is_broken(m);
      least_times_m(i) = -floor.at(m);
      most(i) = select(dropped, infinity, ceiling.at(m));

      const Lane fixed_a = abs(bounds.after - curve.slope[i + 1]);
      const Bound passed_on{ceiling.gain, ceiling.debt + bend};
      lower = Bound::either(bounds.free && !dropped && m * passed_on.gain < passed_on.debt,
                            passed_on, {0.0, select(bounds.free, 0.0, fixed_a)});
      upper = Bound::either(bounds.free, {floor.gain + bend, floor.debt}, {fixed_a, 0.0});
    }
    return any(raised);
  }

  /// Gives each run's m to all its segments.
  HOLDFORM_INLINE void spread() const {
    Lane m = whole(ratio(curve.last() - 1));
    for (Index i = curve.last() - 1; i > 0; --i) {
      ratio(i) = m;
      m = select(is_free(curve.slope[i]), m, whole(ratio(i - 1)));
    }
    ratio(0) = m;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane degree(Index segment) const { return ratio(segment) + 1.0; }

  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> reached(Index knot,
                                                       const SlopeBounds<Lane>& bounds) const {
    const auto all = Interval<Lane>::of(bounds.before, bounds.after);
    if (knot == 0) return all;
    const Lane side = select(bounds.after > bounds.before, Lane(1.0), Lane(-1.0));
    const Lane least = least_times_m(knot - 1) / ratio(knot - 1);
    return Interval<Lane>::of(all.clamp(bounds.before + side * least),
                              all.clamp(bounds.before + side * most(knot - 1)));
  }

  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> allows_before(Index segment, Lane slope) const {
    const Lane m = ratio(segment);
    const Lane chord = curve.chord[segment];
    const Lane off = slope - chord;
    const auto bends = binding(segment) > 0.0;
    const auto binds = binding(segment) != 0.0;
    const Lane near = select(binds, chord, -infinity) - off * only_where(bends, 1.0 / m);
    const Lane far =
        select(bends, chord, select(binds, m * chord, infinity)) - off * select(bends, m, 1.0);
    return Interval<Lane>::of(near, far);
  }
};

template <class Curve, class Mask>
HOLDFORM_PASS void solve_by_chains(const Curve curve, Mask lanes, const Settings settings) {
  const ChainSearch<Curve> search{curve, settings};
  search.start();
  while (search.sweep()) search.spread();
  choose_slopes(curve, search, lanes, settings);
}

}  // namespace holdform::math::minimal
