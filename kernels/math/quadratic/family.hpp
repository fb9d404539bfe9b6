// C1 quadratic splines with the one knot of Schumaker (1983) in each segment that needs it.
// Equation numbers in this folder are those of Iqbal (1998).
#pragma once

#include "kernels/math/bends.hpp"
#include "kernels/math/insertion.hpp"
#include "kernels/math/variable/criteria.hpp"

namespace holdform::math {

/// The column in which a rule may say where it wants each segment's knot.
inline constexpr int wanted_knot_column = 0;

/// A segment with both its slopes, to be covered by two parabolas.
template <class Lane>
struct ParabolaPair {
  Segment<Lane> whole;
  Lane chord;
  Lane below = chord - whole.left.slope;
  Lane above = whole.right.slope - chord;

  /// (3.18): where the two tangents cross, as a share of the width. A knot there keeps convexity.
  [[nodiscard]] HOLDFORM_INLINE Lane crossing() const { return above / (below + above); }

  [[nodiscard]] HOLDFORM_INLINE Lane place(Lane share) const {
    return whole.left.x + share * whole.width();
  }

  /// The rounding of y, against which a slope times the width is measured.
  [[nodiscard]] HOLDFORM_INLINE Lane noise() const {
    return 0x1p-49 * max(abs(whole.left.y), abs(whole.right.y));
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> needs_knot() const {
    return abs(above - below) * whole.width() > noise();
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> can_join_at_crossing() const {
    return has_room(whole.left.x, place(crossing()), whole.right.x, clearance(whole)) &&
           min(abs(below), abs(above)) * whole.width() > noise();
  }

  /// A quick test that a knot is needed, and that it is far from having no room. `margin` is twice
  /// the clearance or more.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_clear_cut(Lane margin) const {
    const Lane least = min(min(abs(below), abs(above)), abs(above - below));
    return least * whole.width() > noise() + margin * (abs(below) + abs(above));
  }

  /// Whether one knot can keep the segment convex, or concave.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> bends_one_way() const {
    return !opposite_signs(below, above);
  }

  /// Whether a knot with this slope does.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> lies_between(Lane slope) const {
    return clamp(slope, whole.left.slope, whole.right.slope) == slope;
  }

  /// (3.11) and (3.29), for x as it was rounded. y comes from the end that is nearer to 0, so that
  /// each piece's error is small beside its own values.
  [[nodiscard]] HOLDFORM_INLINE Knot<Lane> join_at(Lane x) const {
    const auto& [left, right] = whole;
    // x is the last to arrive, so the division does not wait for it.
    const Lane per_width = 1.0 / whole.width();
    const Lane slope =
        chord + ((x - left.x) * per_width * below - (right.x - x) * per_width * above);
    const Knot<Lane> from = select_knot(abs(left.y) <= abs(right.y), left, right);
    return {x, from.y + 0.5 * (x - from.x) * (from.slope + slope), slope, Lane(0.0)};
  }
};

/// The lanes that have earned each warning.
template <class Lane>
struct SplitWarnings {
  MaskOf<Lane> end_slope = everywhere<Lane>(false);
  MaskOf<Lane> rounded_knot = everywhere<Lane>(false);
};

/// Whether the data bend the same way at both knots of a segment, or at its one inner knot.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> data_bend_one_way(const Curve& curve, Index i) {
  if (curve.count == 2) return everywhere<Lane>(true);
  return same_sign(data_bend(curve, i > 0 ? i : 1),
                   data_bend(curve, i + 1 < curve.last() ? i + 1 : i));
}

/// Takes back a knot that is not needed or has no room, before it is stored.
template <class Curve, class Lane>
HOLDFORM_INLINE void review_knot(const Curve& curve, Index i, const ParabolaPair<Lane>& pair,
                                 MaskOf<Lane> has_given, Knot<Lane>& knot,
                                 SplitWarnings<Lane>& warnings) {
  const auto& [left, right] = pair.whole;
  const auto needed = pair.needs_knot();
  const auto turns_back = needed && opposite_signs(knot.slope, pair.chord);
  auto misbends = needed && pair.bends_one_way() && !pair.lies_between(knot.slope);
  if (any(misbends)) misbends = misbends && (turns_back || data_bend_one_way(curve, i));

  // Where a convex turn is too sharp for any knot, the limit is the chord with a corner.
  const auto is_chord = (needed && !has_room(left.x, knot.x, right.x, clearance(pair.whole))) ||
                        (misbends && !has_given);
  knot.x = select(needed && !is_chord, knot.x, not_a_number);
  curve.degree[2 * i] = select(is_chord, 1.0, 2.0);

  const auto is_lost = is_chord || (misbends && pair.below != 0.0 && pair.above != 0.0);
  warnings.rounded_knot =
      warnings.rounded_knot || (is_lost && shows_corners(curve, i, left.y, right.y));
  if (!any(has_given)) return;
  const auto opposes = unless_opposed(left.slope, pair.chord) != left.slope ||
                       unless_opposed(right.slope, pair.chord) != right.slope;
  warnings.end_slope = warnings.end_slope || (has_given && (turns_back || opposes));
}

/// Lanes where a given slope rules out the bend that the data have at both knots of a segment.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_RARE_PASS MaskOf<Lane> given_slope_bends_wrong(const Curve curve,
                                                        const GivenSlopes given) {
  auto found = everywhere<Lane>(false);
  for (Index i = curve.begin; i < curve.end; ++i)
    found = found || GivenEnds<Lane>::of(curve, i, given, Settings{}).bend_wrong;
  return found;
}

/// The x of each segment's knot, in the half of the chords' column that has no chords.
template <class Curve>
HOLDFORM_INLINE auto planned_knots(const Curve& curve) {
  return curve.chord + curve.last();
}

/// Leaves in planned_knots() the x of each inner segment's knot, where that is clear-cut in every
/// lane, and NaN otherwise. A pass of its own keeps the chains of dependent operations short.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void place_clear_knots(const Curve& curve) {
  const Index last = curve.last();
  const Lane margin =
      4.0 * clearance<Lane>({segment_of(curve, 0).left, segment_of(curve, last - 1).right});
  const auto planned = planned_knots(curve);
  planned[0] = planned[last - 1] = not_a_number;
  for (Index i = 1; i + 1 < last; ++i) {
    const ParabolaPair<Lane> pair{segment_of(curve, i), curve.chord[i]};
    const Lane x =
        pair.place(select(pair.crossing() > 0.0 && pair.crossing() < 1.0, pair.crossing(), 0.5));
    planned[i] = select(pair.is_clear_cut(margin), x, not_a_number);
  }
}

/// Gives each segment its knot and its degrees: at the crossing (3.16), or else in the middle
/// (3.17).
template <bool PlacesKnots, class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS SplitWarnings<Lane> split_quadratics(const Curve curve, const Settings& settings) {
  place_clear_knots(curve);
  SplitWarnings<Lane> warnings;
  if (settings.has_dydx())
    warnings.end_slope = given_slope_bends_wrong(curve, GivenSlopes::of(settings));
  for (Index i = curve.last() - 1; i >= 0; --i) {
    const ParabolaPair<Lane> pair{segment_of(curve, i), curve.chord[i]};
    Lane x = planned_knots(curve)[i];
    const bool is_clear =
        all(x == x) && !(settings.has_dydx() && any(has_given_slope(curve, i, settings)));
    if (!is_clear) x = pair.place(select(pair.can_join_at_crossing(), pair.crossing(), 0.5));
    if constexpr (PlacesKnots) {
      const Lane wanted = curve.scratch(wanted_knot_column)[i];
      const auto fits =
          has_room(pair.whole.left.x, wanted, pair.whole.right.x, clearance(pair.whole));
      if (any(fits)) x = select(fits && pair.lies_between(pair.join_at(wanted).slope), wanted, x);
    }
    Knot<Lane> knot = pair.join_at(x);
    curve.degree[2 * i] = curve.degree[2 * i + 1] = 2.0;
    if (!is_clear)
      review_knot(curve, i, pair, owns_given_slope(curve, i, settings), knot, warnings);
    put_knot(curve, 2 * i + 2, pair.whole.right);
    put_knot(curve, 2 * i + 1, knot);
  }
  return warnings;
}

/// The rule gives all slopes with set_slopes(curve, settings, outcome).
template <class Rule, bool PlacesKnots = false>
struct Quadratic : Rule {
  static constexpr Family family = Family::quadratic;
  static constexpr Keeps keeps = Keeps::strict_convexity;
  static constexpr int growth = 2;
  static constexpr Extras takes = Rule::takes.with(Extra::dydx);

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    if (is_lone_chord(curve, settings)) return spread_lone_chord(curve, growth);
    Outcome<Lane> outcome{.highest_degree = 2.0};
    Rule::set_slopes(curve, settings, outcome);
    const SplitWarnings<Lane> warnings = split_quadratics<PlacesKnots>(curve, settings);
    outcome.warn(warnings.end_slope, Warning::end_slope);
    outcome.warn(warnings.rounded_knot, Warning::rounded_knot);
    return outcome;
  }
};

}  // namespace holdform::math
