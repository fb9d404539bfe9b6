// The lowest degree at which each segment meets the criteria, given its slopes.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/variable/criteria.hpp"
#include "kernels/math/variable/plain.hpp"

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

/// The lowest degree for segment i. `convex` is where the bends at its two knots share a sign.
template <class Curve, class Lane>
HOLDFORM_INLINE Lane lowest_degree(const Curve& curve, Index i, const Slopes<Lane>& slopes,
                                   MaskOf<Lane> convex, const Settings& settings) {
  Lane bound = 3.0;
  if (Plain<Curve> || settings.convexity)
    bound = greater(only_where(convex, convex_bound(slopes)), bound);
  if constexpr (Plain<Curve>) {
    return round_up(greater(monotone_bound(slopes), bound));
  } else {
    const Lane kind = curve.degree[i];
    const bool at_given_end =
        (i == 0 && settings.left_slope) || (i + 1 == curve.last() && settings.right_slope);
    if (at_given_end) bound = select(kind == role::bent, 3.0, bound);
    if (settings.monotonicity != Monotonicity::off) {
      Lane monotone = monotone_bound(slopes);
      if (at_given_end) {
        monotone =
            select(is_flat(slopes.chord, curve.width(i), curve.y[i], settings), 0.0, monotone);
      }
      bound = greater(monotone, bound);
    }
    // A monotone segment keeps its sign, and under `strict` only a given slope makes it otherwise.
    if (settings.sign && (settings.monotonicity != Monotonicity::strict || at_given_end)) {
      bound = greater(
          sign_bound(slopes, curve.width(i), curve.y[i], curve.y[i + 1], settings.sign_tolerance),
          bound);
    }
    Lane degree = round_up(bound);
    if (settings.monotonicity == Monotonicity::weak)
      degree = weakly_monotone_degree(slopes, degree, settings);
    return select(kind == role::chord, 1.0, degree);
  }
}

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> given_slope_breaks_shape(const Curve& curve,
                                                      const Settings& settings) {
  return at_given_ends(curve, settings, [&](Index knot, Index segment) {
    const auto at_zero =
        everywhere<Lane>(settings.sign) && magnitude(curve.y[knot]) <= settings.sign_tolerance;
    const auto may_not_turn =
        everywhere<Lane>(settings.monotonicity == Monotonicity::strict) || at_zero;
    return curve.degree[segment] == role::bent ||
           (opposite_signs(curve.slope[knot], curve.chord[segment]) && may_not_turn);
  });
}

/// A segment above the maximum degree becomes its chord, which keeps the shape.
template <class Curve, class Lane>
HOLDFORM_INLINE void limit_degrees(const Curve& curve, double max_degree, Outcome<Lane>& outcome) {
  const auto limited = outcome.highest_degree > max_degree;
  if (!any(limited)) return;
  outcome.warn(limited, Warning::degree_limit);
  outcome.highest_degree = 0.0;
  for (Index i = curve.begin; i < curve.end; ++i) {
    const Lane degree = select(curve.degree[i] > max_degree, 1.0, curve.degree[i]);
    curve.degree[i] = degree;
    outcome.highest_degree = greater(degree, outcome.highest_degree);
  }
}

/// Replaces the roles in curve.degree by the degrees, from right to left, so that it can follow a
/// sweep that is still setting the slopes.
template <class Curve, class Lane = typename Curve::Lane>
class DegreeWalk {
 public:
  HOLDFORM_INLINE DegreeWalk(const Curve& curve, const Settings& settings)
      : curve_(curve), settings_(settings), knot_(curve.end), bend_(bend_at(curve, curve.end)) {}

  /// The walk has done the segments from this knot on.
  [[nodiscard]] HOLDFORM_INLINE Index knot() const { return knot_; }

  /// Takes the next segment, which must not be the one at `begin`.
  HOLDFORM_INLINE void step() { choose(curve_.chord[knot_ - 1] - curve_.chord[knot_ - 2]); }

  HOLDFORM_INLINE Outcome<Lane> finish() {
    while (knot_ > curve_.begin + 1) step();
    choose(bend_at(curve_, curve_.begin));
    Outcome<Lane> outcome{highest_};
    limit_degrees(curve_, settings_.max_degree, outcome);
    return outcome;
  }

 private:
  HOLDFORM_INLINE void choose(Lane bend) {
    const Index i = --knot_;
    const Slopes<Lane> slopes{curve_.slope[i], curve_.chord[i], curve_.slope[i + 1]};
    const Lane degree = lowest_degree(curve_, i, slopes, agree<Curve>(bend, bend_), settings_);
    curve_.degree[i] = degree;
    highest_ = greater(degree, highest_);
    bend_ = bend;
    fetch_ahead<Ahead::y>(curve_, i);
  }

  const Curve& curve_;
  const Settings& settings_;
  Index knot_;
  Lane bend_;
  Lane highest_ = 0.0;
};

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Outcome<Lane> choose_degrees(const Curve curve, const Settings& settings) {
  auto breaks_shape = everywhere<Lane>(false);
  if constexpr (!Plain<Curve>) breaks_shape = given_slope_breaks_shape(curve, settings);
  Outcome<Lane> outcome = DegreeWalk<Curve>(curve, settings).finish();
  outcome.warn(breaks_shape, Warning::end_slope);
  return outcome;
}

}  // namespace holdform::math
