// The lowest degree at which each segment meets the criteria, given its slopes.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/variable/criteria.hpp"

namespace holdform::math {

template <class Lane>
struct Slopes {
  Lane v0;
  Lane chord;
  Lane v1;
};

/// (25).
template <class Lane>
HOLDFORM_INLINE Lane monotone_bound(const Slopes<Lane>& slopes) {
  return (slopes.v0 + slopes.v1) / slopes.chord;
}

/// (41). Infinite if just one end slope equals the chord's, and NaN, which bounds nothing, if both
/// do.
template <class Lane>
HOLDFORM_INLINE Lane convex_bound(const Slopes<Lane>& slopes) {
  return magnitude(slopes.v1 - slopes.v0) /
         lesser(magnitude(slopes.chord - slopes.v0), magnitude(slopes.v1 - slopes.chord));
}

/// (24), extended to a segment with one end at zero, which would otherwise be free to cross it.
template <class Lane>
HOLDFORM_INLINE Lane sign_bound(const Slopes<Lane>& slopes, Lane width, Lane y0, Lane y1,
                                double tolerance) {
  const auto left_counts = magnitude(y0) > tolerance;
  const auto right_counts = magnitude(y1) > tolerance;
  const Lane bound = greater(select(left_counts, -slopes.v0 * width / y0, 0.0),
                             select(right_counts, slopes.v1 * width / y1, 0.0));
  return select(left_counts && right_counts && opposite_signs(y0, y1), 0.0, bound);
}

/// (26): at a share lambda from each end that runs against the chord, the curve has turned.
template <class Lane>
HOLDFORM_PASS MaskOf<Lane> turns_in_time(const Slopes<Lane>& slopes, Lane degree, double lambda) {
  const Segment<Lane> unit{{0.0, 0.0, slopes.v0, degree}, {1.0, slopes.chord, slopes.v1, 0.0}};
  const auto late = [&](Lane end_slope, double t) {
    return opposite_signs(end_slope, slopes.chord) &&
           opposite_signs(unit.derivative(t), slopes.chord);
  };
  return !late(slopes.v0, lambda) && !late(slopes.v1, 1 - lambda);
}

/// The printed bound (40) does not imply (26), so it only starts a search by doubling and halving.
template <class Lane>
HOLDFORM_PASS Lane weakly_monotone_degree(const Slopes<Lane>& slopes, Lane degree,
                                          const Settings& settings) {
  const auto opposed =
      (opposite_signs(slopes.v0, slopes.chord) || opposite_signs(slopes.v1, slopes.chord)) &&
      degree <= settings.max_degree;
  if (!any(opposed)) return degree;

  Lane enough = select(opposed, greater(degree, Lane(round_up(1 / settings.lambda))), 3.0);
  Lane too_low = enough - 1.0;
  for (auto rising = opposed;;) {
    rising = rising && enough <= settings.max_degree;
    rising = rising && !turns_in_time(slopes, select(rising, enough, 3.0), settings.lambda);
    if (!any(rising)) break;
    too_low = select(rising, enough, too_low);
    enough = select(rising, 2.0 * enough, enough);
  }
  for (auto open = enough - too_low > 1.0; any(open); open = enough - too_low > 1.0) {
    const Lane trial = select(open, round_up(0.5 * (too_low + enough)), 3.0);
    const auto turns = turns_in_time(slopes, trial, settings.lambda);
    enough = select(open && turns, trial, enough);
    too_low = select(open && !turns, trial, too_low);
  }
  return select(opposed, enough, degree);
}

/// The convexity indicator at a knot, (5) and (6).
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane bend_at(const Curve& curve, Index knot) {
  const Lane before = knot == 0 ? curve.slope[0] : curve.chord[knot - 1];
  const Lane after = knot == curve.last() ? curve.slope[knot] : curve.chord[knot];
  return after - before;
}

/// Replaces the roles in curve.degree by the degrees.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Outcome<Lane> choose_degrees(const Curve curve, const Settings settings) {
  const bool strict = settings.monotonicity == Monotonicity::strict;
  // A monotone segment keeps its sign, and under `strict` only a given slope can make it otherwise.
  const bool has_given = settings.left_slope || settings.right_slope;
  const bool bound_sign = settings.sign && (!strict || has_given);

  Outcome<Lane> outcome;
  outcome.warn(at_given_ends(curve, settings,
                             [&](Index knot, Index segment) {
                               const auto at_zero =
                                   everywhere<Lane>(settings.sign) &&
                                   magnitude(curve.y[knot]) <= settings.sign_tolerance;
                               return curve.degree[segment] == role::bent ||
                                      (opposite_signs(curve.slope[knot], curve.chord[segment]) &&
                                       (everywhere<Lane>(strict) || at_zero));
                             }),
               Warning::end_slope);

  auto limited = everywhere<Lane>(false);
  Lane bend_before = bend_at(curve, curve.begin);
  for (Index i = curve.begin; i < curve.end; ++i) {
    const Slopes<Lane> slopes{curve.slope[i], curve.chord[i], curve.slope[i + 1]};
    const Lane kind = curve.degree[i];
    const Lane bend = bend_at(curve, i + 1);
    const bool may_be_bent = has_given && (i == 0 || i + 1 == curve.last());

    Lane bound = 3.0;
    if (settings.convexity)
      bound = greater(select(same_sign(bend_before, bend), convex_bound(slopes), 0.0), bound);
    if (may_be_bent) bound = select(kind == role::bent, 3.0, bound);
    if (settings.monotonicity != Monotonicity::off) {
      Lane monotone = monotone_bound(slopes);
      if (may_be_bent)
        monotone =
            select(is_flat(slopes.chord, curve.width(i), curve.y[i], settings), 0.0, monotone);
      bound = greater(monotone, bound);
    }
    if (bound_sign && (!strict || may_be_bent)) {
      bound = greater(
          sign_bound(slopes, curve.width(i), curve.y[i], curve.y[i + 1], settings.sign_tolerance),
          bound);
    }
    Lane degree = round_up(bound);
    if (settings.monotonicity == Monotonicity::weak)
      degree = weakly_monotone_degree(slopes, degree, settings);

    degree = select(kind == role::chord, 1.0, degree);
    const auto too_high = degree > settings.max_degree;
    degree = select(too_high, 1.0, degree);
    curve.degree[i] = degree;
    limited = limited || too_high;
    outcome.highest_degree = greater(degree, outcome.highest_degree);
    bend_before = bend;
  }
  outcome.warn(limited, Warning::degree_limit);
  return outcome;
}

}  // namespace holdform::math
