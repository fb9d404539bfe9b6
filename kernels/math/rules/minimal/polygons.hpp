// The lowest degree under any choice of criteria, by doubling and bisection. At a given degree each
// criterion is linear in a segment's two slopes, so together they make a convex polygon.
#pragma once

#include "kernels/math/rules/minimal/choice.hpp"

namespace holdform::math::minimal {

/// left * (v0 - s) + right * (v1 - s) <= bound, for a segment's slopes and its chord's.
template <class Lane>
struct HalfPlane {
  Lane left;
  Lane right;
  Lane bound;
};

template <class Lane>
HOLDFORM_INLINE Lane sign_of(Lane value) {
  return select(value > 0.0, 1.0, select(value < 0.0, Lane(-1.0), Lane(0.0)));
}

/// The slopes v with factor * (v - chord) <= bound.
template <class Lane>
HOLDFORM_INLINE Interval<Lane> solutions(Lane factor, Lane bound, Lane chord) {
  const Lane edge = chord + bound / factor;
  const auto none = factor == 0.0 && bound < 0.0;
  return {select(factor < 0.0, edge, select(none, Lane(infinity), Lane(-infinity))),
          select(factor > 0.0, edge, select(none, Lane(-infinity), Lane(infinity)))};
}

template <class Lane>
struct Polygon {
  HalfPlane<Lane> sides[7];  // NOLINT(*-c-arrays): device code cannot index a std::array.
  int count;
  Lane chord;

  HOLDFORM_INLINE void add(Lane left, Lane right, Lane bound) {
    sides[count++] = {left, right, bound};
  }

  HOLDFORM_INLINE void widen(Lane by) {
    for (int i = 0; i < count; ++i) sides[i].bound = sides[i].bound + by;
  }

  /// The right slopes that go with some left slope in `from`, by Fourier-Motzkin elimination.
  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> after(const Interval<Lane>& from) const {
    Interval<Lane> open{-infinity, infinity};
    for (int i = 0; i < count; ++i) {
      const HalfPlane<Lane> side = sides[i];
      const Lane easiest = select(side.left > 0.0, from.low, from.high) - chord;
      const Lane used = select(side.left == 0.0, 0.0, side.left * easiest);
      open = open & solutions(side.right, side.bound - used, chord);
      for (int j = 0; j < i; ++j) {
        const HalfPlane<Lane> other = sides[j];
        const auto cancel = opposite_signs(side.left, other.left);
        if (!any(cancel)) continue;
        const Lane a = abs(other.left);
        const Lane b = abs(side.left);
        open = open & solutions(select(cancel, a * side.right + b * other.right, 0.0),
                                select(cancel, a * side.bound + b * other.bound, 0.0), chord);
      }
    }
    return open;
  }

  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> before(Lane slope) const {
    Interval<Lane> open{-infinity, infinity};
    for (int i = 0; i < count; ++i) {
      const Lane rest = sides[i].bound - sides[i].right * (slope - chord);
      open = open & solutions(sides[i].left, select(sides[i].left == 0.0, 0.0, rest), chord);
    }
    return open;
  }
};

/// The bounds of degrees.hpp, solved for the slopes.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Polygon<Lane> polygon_of(const Curve& curve, Index i, Lane k,
                                       const Settings& settings) {
  Polygon<Lane> polygon;
  polygon.count = 0;
  const Lane s = polygon.chord = curve.chord[i];
  const auto curved = kinds_of(curve)[i] == kind::curved;
  const Lane rising = select(curved, sign_of(s), 0.0);

  if (settings.convexity) {  // (41)
    const Lane bend = bend_at(curve, i);
    const Lane up = select(curved && same_sign(bend, bend_at(curve, i + 1)), sign_of(bend), 0.0);
    polygon.add((k - 1.0) * up, up, 0.0);
    polygon.add(-up, (1.0 - k) * up, 0.0);
  }
  if (settings.monotonicity != Monotonicity::off) {  // (25)
    polygon.add(rising, rising, (k - 2.0) * abs(s));
  }
  if (settings.monotonicity == Monotonicity::weak) {  // (26), or below (40) no opposed slope
    const auto power = detail::powers<Lane>(settings.lambda, 1 - settings.lambda, k - 1.0);
    const Lane middle = (1.0 - power.left - power.right) / (k - 2.0);
    const auto may_oppose = k >= 1 / settings.lambda;
    const Lane own = -rising * select(may_oppose, power.left - middle, 1.0);
    const Lane other = -rising * select(may_oppose, power.right - middle, 0.0);
    polygon.add(own, other, abs(s));
    polygon.add(other, own, abs(s));
  }
  const bool is_end = i == 0 || i + 1 == curve.last();
  const auto may_cross =
      everywhere<Lane>(settings.monotonicity != Monotonicity::strict || is_end) ||
      has_given_slope(curve, i, settings);
  if (settings.sign && any(may_cross)) {  // (24)
    const auto side = [&](Lane y) {
      return select(curved && may_cross && abs(y) > settings.sign_tolerance, sign_of(y), 0.0);
    };
    const auto crosses = opposite_signs(side(curve.y[i]), side(curve.y[i + 1]));
    const Lane left = select(crosses, 0.0, side(curve.y[i]));
    const Lane right = select(crosses, 0.0, side(curve.y[i + 1]));
    polygon.add(-left, 0.0, left * (k * (curve.y[i] / curve.width(i)) + s));
    polygon.add(0.0, right, right * (k * (curve.y[i + 1] / curve.width(i)) - s));
  }
  return polygon;
}

template <class Curve, class Lane = typename Curve::Lane>
struct PolygonSearch {
  const Curve& curve;
  const Settings& settings;

  [[nodiscard]] HOLDFORM_INLINE Lane& too_low(Index segment) const {
    return curve.scratch(0)[segment];
  }
  [[nodiscard]] HOLDFORM_INLINE Lane& enough(Index segment) const {
    return curve.scratch(1)[segment];
  }
  [[nodiscard]] HOLDFORM_INLINE Lane& low(Index knot) const { return curve.scratch(2)[knot]; }
  [[nodiscard]] HOLDFORM_INLINE Lane& high(Index knot) const { return curve.scratch(3)[knot]; }

  /// The degree on trial, which is the answer once the search has closed.
  [[nodiscard]] HOLDFORM_INLINE Lane degree(Index segment) const {
    const Lane doubled = min(2.0 * too_low(segment) - 1.0, Lane(settings.max_degree));
    return min(round_up(0.5 * (too_low(segment) + enough(segment))), doubled);
  }

  /// True unless every search had closed. A run's last segment gets the verdict on the whole run.
  [[nodiscard]] HOLDFORM_INLINE bool sweep() const {
    Interval<Lane> open = slope_bounds(curve, 0, settings).slopes(curve.slope[0]);
    low(0) = open.low;
    high(0) = open.high;
    auto searching = everywhere<Lane>(false);
    auto failed = everywhere<Lane>(false);
    for (Index i = 0; i < curve.last(); ++i) {
      const Lane k = degree(i);
      searching = searching || (k > too_low(i) && k < enough(i));
      const SlopeBounds<Lane> bounds = slope_bounds(curve, i + 1, settings);
      const Interval<Lane> all = bounds.slopes(curve.slope[i + 1]);
      Polygon<Lane> polygon = polygon_of(curve, i, k, settings);
      const Interval<Lane> from = open;
      open = all & polygon.after(from);
      auto empty = open.low > open.high;
      if (any(empty)) {
        // At a tie, rounding alone has emptied it, and one slope is left.
        polygon.widen(0.5 * k * chord_rounding(curve, i));
        const Interval<Lane> near = all & polygon.after(from);
        const Lane only = near.clamp(0.5 * (open.low + open.high));
        const auto tied = empty && near.low <= near.high;
        empty = empty && !tied;
        open = {select(empty, all.low, select(tied, only, open.low)),
                select(empty, all.high, select(tied, only, open.high))};
      }
      low(i + 1) = open.low;
      high(i + 1) = open.high;
      failed = failed || empty;
      too_low(i) = select(failed, k, too_low(i));
      enough(i) = select(failed, enough(i), k);
      failed = failed && bounds.free;
    }
    return any(searching);
  }

  HOLDFORM_INLINE void spread() const {
    for (Index i = curve.last() - 1; i > 0; --i) {
      const auto free = is_free(curve.slope[i]);
      too_low(i - 1) = select(free, too_low(i), too_low(i - 1));
      enough(i - 1) = select(free, enough(i), enough(i - 1));
    }
  }

  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> reached(Index knot,
                                                       const SlopeBounds<Lane>& /*bounds*/) const {
    return {low(knot), high(knot)};
  }

  [[nodiscard]] HOLDFORM_INLINE Interval<Lane> allows_before(Index segment, Lane slope) const {
    return polygon_of(curve, segment, degree(segment), settings).before(slope);
  }
};

template <class Curve, class Mask>
HOLDFORM_PASS void solve_by_polygons(const Curve curve, Mask lanes, const Settings settings) {
  const PolygonSearch<Curve> search{curve, settings};
  for (Index i = 0; i < curve.last(); ++i) {
    search.too_low(i) = 2.0;
    search.enough(i) = infinity;
  }
  for (bool searching = true; searching; search.spread()) searching = search.sweep();
  choose_slopes(curve, search, lanes, settings);
}

}  // namespace holdform::math::minimal
