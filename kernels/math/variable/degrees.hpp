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

/// A bound on the degree, not yet divided out.
template <class Lane>
struct Quotient {
  Lane dividend;
  Lane divisor;

  template <class Margin>
  [[nodiscard]] HOLDFORM_INLINE Lane value(Margin margin) const {
    return dividend / margin.widened(divisor);
  }
};

/// Degrees meet their bounds as computed. A rule whose slopes lie on those bounds has a margin of
/// its own instead, with the same members.
struct NoMargin {
  template <class Curves>
  HOLDFORM_INLINE static NoMargin of(const Curves& /*curves*/, Index /*segment*/) {
    return {};
  }

  /// A chord slope, or a distance from one, at the largest that it may be taken for.
  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane widened(Lane size) const {
    return size;
  }
};

/// (25).
template <class Lane>
HOLDFORM_INLINE Quotient<Lane> monotone_bound(const Slopes<Lane>& slopes) {
  return {slopes.v0 + slopes.v1, slopes.chord};
}

/// (41). Infinite if just one end slope equals the chord's, and NaN, which bounds nothing, if both
/// do.
template <class Lane>
HOLDFORM_INLINE Quotient<Lane> convex_bound(const Slopes<Lane>& slopes) {
  return {abs(slopes.v1 - slopes.v0),
          min(abs(slopes.chord - slopes.v0), abs(slopes.v1 - slopes.chord))};
}

/// (24), extended to a segment with one end at zero, which would otherwise be free to cross it.
template <class Lane>
HOLDFORM_INLINE Lane sign_bound(const Slopes<Lane>& slopes, Lane width, Lane y0, Lane y1,
                                Lane tolerance) {
  const auto left_counts = abs(y0) > tolerance;
  const auto right_counts = abs(y1) > tolerance;
  const Lane bound = max(only_where(left_counts, -slopes.v0 * width / y0),
                         only_where(right_counts, slopes.v1 * width / y1));
  return select(left_counts && right_counts && opposite_signs(y0, y1), 0, bound);
}

/// (26): at a share lambda from each end that runs against the chord, the curve has turned.
template <class Lane>
HOLDFORM_PASS MaskOf<Lane> turns_in_time(const Slopes<Lane>& slopes, Lane degree, double lambda) {
  const Segment<Lane> unit{{0, 0, slopes.v0, degree}, {1, slopes.chord, slopes.v1, 0}};
  const auto late = [&](Lane end_slope, Lane t) {
    return opposite_signs(end_slope, slopes.chord) &&
           opposite_signs(unit.derivative(t), slopes.chord);
  };
  return !late(slopes.v0, Lane(lambda)) && !late(slopes.v1, 1 - Lane(lambda));
}

/// The printed bound (40) does not imply (26), so it only starts a search by doubling and halving.
template <class Lane>
HOLDFORM_PASS Lane weakly_monotone_degree(const Slopes<Lane>& slopes, Lane degree,
                                          const Settings& settings) {
  const auto opposed =
      (opposite_signs(slopes.v0, slopes.chord) || opposite_signs(slopes.v1, slopes.chord)) &&
      degree <= Lane(settings.max_degree);
  if (!any(opposed)) return degree;

  Lane enough = select(opposed, max(degree, round_up(1 / Lane(settings.lambda))), 3);
  Lane too_low = enough - 1;
  for (auto rising = opposed;;) {
    rising = rising && enough <= Lane(settings.max_degree);
    rising = rising && !turns_in_time(slopes, select(rising, enough, 3), settings.lambda);
    if (!any(rising)) break;
    too_low = select(rising, enough, too_low);
    enough = select(rising, 2 * enough, enough);
  }
  for (auto open = enough - too_low > 1; any(open); open = enough - too_low > 1) {
    const Lane trial = select(open, round_up(Lane(0.5) * (too_low + enough)), 3);
    const auto turns = turns_in_time(slopes, trial, settings.lambda);
    enough = select(open && turns, trial, enough);
    too_low = select(open && !turns, trial, too_low);
  }
  return select(opposed, enough, degree);
}

/// The convexity indicator at a knot, (5) and (6).
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Lane bend_at(const Curves& curves, Index knot) {
  const Lane slope = curves.slope[knot];
  return curves.chord_or(knot, slope) - curves.chord_or(knot - 1, slope);
}

/// A segment's slopes, and the convexity indicators at its knots.
template <class Lane>
struct BentSegment {
  Slopes<Lane> slopes;
  Lane left_bend;
  Lane right_bend;

  template <class Curves>
  HOLDFORM_INLINE static BentSegment of(const Curves& curves, Index i) {
    const Slopes<Lane> own{curves.slope[i], curves.chord[i], curves.slope[i + 1]};
    return {own, own.chord - curves.chord_or(i - 1, own.v0),
            curves.chord_or(i + 1, own.v1) - own.chord};
  }
};

/// The lowest degree for a curved segment under the default criteria. No slope opposes its chord
/// there, so (41) implies (25), and one division serves.
template <class Lane, class Margin>
HOLDFORM_INLINE Lane lowest_default_degree(const BentSegment<Lane>& segment, Margin margin) {
  const auto convex = has_positive_product(segment.left_bend, segment.right_bend);
  const Quotient<Lane> of_convex = convex_bound(segment.slopes);
  const Quotient<Lane> of_others = monotone_bound(segment.slopes);
  const Quotient<Lane> bound{select(convex, of_convex.dividend, of_others.dividend),
                             select(convex, of_convex.divisor, of_others.divisor)};
  return round_up(max(bound.value(margin), Lane(3)));
}

/// The lowest degree for segment i, of any kind and under any criteria.
template <class Margin, class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Lane lowest_degree(const Curves& curves, Index i, const Settings& settings) {
  const Margin margin = Margin::of(curves, i);
  const auto [slopes, left_bend, right_bend] = BentSegment<Lane>::of(curves, i);
  const Lane own_kind = kinds_of(curves)[i];
  const auto convex = same_sign(left_bend, right_bend) && own_kind != kind::forced &&
                      everywhere<Lane>(settings.convexity);
  // Under `strict`, only a given slope can oppose its chord.
  auto may_oppose = everywhere<Lane>(settings.monotonicity != Monotonicity::strict);
  auto has_monotone_bound = !convex || may_oppose;
  if (settings.has_given_slope()) {
    const auto at_given_end = has_given_slope(curves, i, settings);
    may_oppose = may_oppose || at_given_end;
    has_monotone_bound = (!convex || may_oppose) && !(at_given_end && is_flat(curves, i, settings));
  }

  Lane bound = max(only_where(convex, convex_bound(slopes).value(margin)), Lane(3));
  if (settings.monotonicity != Monotonicity::off)
    bound = max(only_where(has_monotone_bound, monotone_bound(slopes).value(margin)), bound);
  // A monotone segment keeps its sign.
  if (settings.sign && any(may_oppose)) {
    const Lane of_sign = sign_bound<Lane>(slopes, curves.width(i), curves.y[i], curves.y[i + 1],
                                          Lane(settings.sign_tolerance));
    bound = max(only_where(may_oppose, of_sign), bound);
  }
  Lane degree = round_up(bound);
  if (settings.monotonicity == Monotonicity::weak) {
    const Lane chord = only_where(slopes.chord != 0, margin.widened(slopes.chord));
    degree = weakly_monotone_degree<Lane>({slopes.v0, chord, slopes.v1}, degree, settings);
  }
  return select(own_kind == kind::straight, Lane(1), degree);
}

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_RARE_PASS MaskOf<Lane> given_slope_breaks_shape(const Curve curve,
                                                         const Settings& settings) {
  return at_given_slopes(curve, settings, [&](Index knot, Index segment) {
    const auto at_zero =
        everywhere<Lane>(settings.sign) && abs(curve.y[knot]) <= Lane(settings.sign_tolerance);
    const auto may_not_turn =
        everywhere<Lane>(settings.monotonicity == Monotonicity::strict) || at_zero;
    return kinds_of(curve)[segment] == kind::forced ||
           (opposite_signs(curve.slope[knot], curve.chord[segment]) && may_not_turn);
  });
}

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane highest_degree(const Curve& curve) {
  Lane highest = 0;
  for (Index i = curve.begin; i < curve.end; ++i) highest = max(curve.degree[i], highest);
  return highest;
}

/// A segment above the maximum degree becomes its chord, which keeps the shape.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_PASS void limit_degrees(const Curves curves, double max_degree, Outcome<Lane>& outcome) {
  curves.warn_where(outcome, Warning::degree_limit, [&]<class Curve>(const Curve& curve) {
    return highest_degree(curve) > typename Curve::Lane(max_degree);
  });
  outcome.highest_degree = curves.set_degrees([&](Index i) {
    return select(curves.degree[i] > Lane(max_degree), Lane(1), curves.degree[i]);
  });
}

template <class Margin, class Curves, class Lane = typename Curves::Lane>
HOLDFORM_PASS Outcome<Lane> choose_any_degrees(const Curves curves, const Settings settings) {
  Outcome<Lane> outcome;
  if (settings.has_given_slope()) {
    curves.warn_where(outcome, Warning::end_slope,
                      [&](const auto& curve) { return given_slope_breaks_shape(curve, settings); });
  }
  outcome.highest_degree =
      curves.set_degrees([&](Index i) { return lowest_degree<Margin>(curves, i, settings); });
  return outcome;
}

/// `all_curved` is what apply_criteria() returned.
template <class Margin = NoMargin, class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Outcome<Lane> choose_degrees(const Curves& curves, bool all_curved,
                                             const Settings& settings) {
  Outcome<Lane> outcome;
  if (all_curved) {
    outcome.highest_degree = curves.set_degrees([&](Index i) HOLDFORM_INLINE_LAMBDA {
      return lowest_default_degree(BentSegment<Lane>::of(curves, i), Margin::of(curves, i));
    });
  } else {
    outcome = choose_any_degrees<Margin>(curves, settings);
  }
  if (!curves.all_knots(outcome.highest_degree <= Lane(settings.max_degree)))
    limit_degrees(curves, settings.max_degree, outcome);
  return outcome;
}

}  // namespace holdform::math
