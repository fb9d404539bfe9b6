// Which shape each segment must keep, whether all can, and slopes that are sure to.
//
// A segment ties only its own two slopes together. So a sweep each way finds the exact range of
// every slope, and one more can choose among them without ever meeting a dead end.
#pragma once

#include "kernels/math/energy/problem.hpp"
#include "kernels/math/variable/criteria.hpp"

namespace holdform::math::energy {

/// The region is drawn for a chord that is 16 ulps gentler, so that no rounding carries a slope
/// out.
template <class Lane>
HOLDFORM_INLINE Lane safe_steepness(Lane chord) {
  return max((1 - 0x1p-49) * abs(chord) - 0x1p-1070, Lane(0.0));
}

/// What rounding the data may have done to a chord slope.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane chord_noise(const Curve& curve, Index segment) {
  const Lane slope_noise = data_noise<Lane> * abs(curve.chord[segment]);
  return data_noise<Lane> * abs(curve.y[segment]) / curve.width(segment) +
         slope_noise * (x_rounding<Lane>(curve.x[segment], curve.width(segment)) + zeta_room);
}

/// Section 8.1. The paper frees the segments beside an extremum, so that it may overshoot.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void set_directions(const Problem<Curve>& problem, bool frees_extrema) {
  for (Index i = 0; i < problem.last(); ++i) {
    problem.direction()[i] = select(problem.chord[i] < 0.0, Lane(-1.0), Lane(1.0));
    if (i == 0 || !frees_extrema) continue;
    const auto turns = opposite_signs(problem.chord[i - 1], problem.chord[i]);
    problem.direction()[i - 1] = select(turns, 0.0, problem.direction()[i - 1]);
    problem.direction()[i] = select(turns, 0.0, problem.direction()[i]);
  }
}

/// Section 8.2. A segment bends as the data do at its knots, unless they bend both ways.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void set_bends(const Problem<Curve>& problem) {
  Lane before = 0.0;
  for (Index i = 0; i < problem.last(); ++i) {
    Lane after = 0.0;
    if (i + 1 < problem.last()) {
      const Lane change = problem.chord[i + 1] - problem.chord[i];
      const Lane noise = max(chord_noise(problem, i), chord_noise(problem, i + 1));
      after = one_if<Lane>(change > noise) - one_if<Lane>(change < -noise);
    }
    const Lane bend = clamp(before + after, Lane(-1.0), Lane(1.0));
    problem.bend()[i] = select(before == 0.0 && after == 0.0, straight, bend);
    before = after;
  }
  if (problem.count == 2) problem.bend()[0] = 0.0;
}

/// The chord slope of an unused slot, whose direction is 0. It passes a slope on as it is.
inline constexpr double no_segment = infinity;

/// The slopes at one end of a segment that suit some slope in `from` at the other.
template <class Curve, class Lane>
HOLDFORM_ROUTINE AllowedRange<Lane> across(const Problem<Curve>& problem, const Region& region,
                                           Index segment, AllowedRange<Lane> from) {
  const Lane direction = problem.direction()[segment];
  const Lane chord = problem.chord[segment];
  AllowedRange<Lane> to =
      region.across(from.times(direction), safe_steepness(chord)).times(direction);
  to = {select(direction == 0.0, -infinity, to.low), select(direction == 0.0, infinity, to.high)};
  to = {select(chord == no_segment, from.low, to.low),
        select(chord == no_segment, from.high, to.high)};
  if (!region.has_convexity()) return to;
  const auto bends = abs(problem.bend()[segment]) == 1.0;
  const AllowedRange<Lane> bent = across_bend(from, chord);
  return {select(bends, max(to.low, bent.low), to.low),
          select(bends, min(to.high, bent.high), to.high)};
}

/// Sets each knot's range. Returns the lanes in which no slopes keep the shape.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> find_ranges(const Problem<Curve>& problem, const Region& region) {
  constexpr double unbounded = 0x1p1022;
  const Index last = problem.last();
  auto infeasible = everywhere<Lane>(false);
  const auto narrow = [&](Index knot, Index segment, AllowedRange<Lane> allowed) {
    const AllowedRange<Lane> own = problem.range(knot);
    const Lane miss = max(own.low, allowed.low) - min(own.high, allowed.high);
    if (any(miss > 0.0)) {
      Lane noise = 0x1p-47 * abs(problem.chord[segment]) + 0x1p-1060;
      if (region.has_convexity()) {
        const Index other = knot == segment ? segment - 1 : segment + 1;
        noise = 4.0 * chord_noise(problem, segment);
        if (other >= 0 && other < last) noise = max(noise, 4.0 * chord_noise(problem, other));
      }
      infeasible = infeasible || miss > noise;
    }
    problem.low()[knot] = own.clamp(allowed.low);
    problem.high()[knot] = own.clamp(allowed.high);
  };

  for (Index i = 0; i <= last; ++i) {
    problem.low()[i] = given_or(problem.given(i), Lane(-unbounded));
    problem.high()[i] = given_or(problem.given(i), Lane(unbounded));
  }
  for (Index i = 0; i < 2 * last; ++i) {
    const Index segment = i / 2;
    const Lane limit = 4.0 * problem.direction()[segment] * safe_steepness(problem.chord[segment]);
    const auto free = problem.direction()[segment] == 0.0;
    narrow(segment + i % 2, segment,
           {select(free, -infinity, min(limit, Lane(0.0))),
            select(free, infinity, max(limit, Lane(0.0)))});
  }
  for (Index i = 0; i < 2 * last && region.has_convexity(); ++i) {
    const Index segment = i / 2;
    const Lane chord = problem.chord[segment];
    const Lane side = (i % 2 == 0 ? -1.0 : 1.0) * problem.bend()[segment];
    const auto is_straight = problem.bend()[segment] == straight;
    narrow(segment + i % 2, segment,
           {select(side > 0.0 || is_straight, chord, -infinity),
            select(side < 0.0 || is_straight, chord, infinity)});
  }
  for (Index i = 0; i < last; ++i) narrow(i + 1, i, across(problem, region, i, problem.range(i)));
  for (Index i = last; i-- > 0;) narrow(i, i, across(problem, region, i, problem.range(i + 1)));
  return infeasible;
}

/// Moves each slope as little as will keep the shape, or a share `inset` of its range further in.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void settle(const Problem<Curve>& problem, const Region& region, double inset) {
  for (Index i = problem.last(); i >= 0; --i) {
    AllowedRange<Lane> allowed = problem.range(i);
    if (i < problem.last()) {
      const Lane next = problem.slope[i + 1];
      allowed = allowed.narrowed(across(problem, region, i, AllowedRange<Lane>{next, next}));
    }
    const Lane room =
        min(inset * allowed.high - inset * allowed.low, abs(problem.chord[i > 0 ? i - 1 : 0]));
    problem.slope[i] = clamp(problem.slope[i], allowed.low + room, allowed.high - room);
  }
}

/// The last word on the slopes, which makes the shape hold in floating point.
template <class Curve>
HOLDFORM_ROUTINE void enforce_monotonicity(const Problem<Curve>& problem) {
  const Region whole;
  find_ranges(problem, whole);
  settle(problem, whole, 0);
}

/// Frees a segment whose given slope is more than `most` times its chord slope, or against it.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> free_given_ends(const Problem<Curve>& problem, MaskOf<Lane> where,
                                              double most) {
  auto freed = everywhere<Lane>(false);
  for (Index i = 0; i < 2 * problem.last(); ++i) {
    const Index segment = i / 2;
    const Lane slope = problem.given(segment + i % 2);
    const auto breaks =
        where && is_given(slope) && clamp(slope, Lane(0.0), most * problem.chord[segment]) != slope;
    problem.direction()[segment] = select(breaks, 0.0, problem.direction()[segment]);
    freed = freed || breaks;
  }
  return freed;
}

template <class Lane>
struct Feasibility {
  MaskOf<Lane> feasible;  ///< Only convexity can be infeasible.
  MaskOf<Lane> has_freed_end;
};

/// Decides the shape to keep, and finds the slopes' ranges under it.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE Feasibility<Lane> plan_shape(Problem<Curve>& problem, const Settings& settings) {
  problem.measure();
  set_directions(problem, settings.as_published);
  auto freed = everywhere<Lane>(false);
  if (problem.given_slopes) {
    // Up to 3 times the chord slope, an end always suits a monotone curve; up to 4 times, it may.
    freed = free_given_ends(problem, everywhere<Lane>(true), 4);
    const auto stuck = find_ranges(problem, Region::polygon(problem.region.sides, false));
    freed = free_given_ends(problem, stuck, 3) || freed;
  }
  const bool convex = problem.region.has_convexity();
  if (convex) set_bends(problem);
  const auto infeasible = find_ranges(problem, problem.region);
  return {!infeasible || everywhere<Lane>(!convex), freed};
}

}  // namespace holdform::math::energy
