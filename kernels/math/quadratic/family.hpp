// C1 quadratic splines with the one knot of Schumaker (1983) in each segment that needs it.
// Equation numbers in this folder are those of Iqbal (1998).
#pragma once

#include "kernels/math/ends.hpp"
#include "kernels/math/insertion.hpp"

namespace holdform::math {

/// The column in which a rule may say where it wants each segment's knot.
inline constexpr int wanted_knot_column = 0;

/// (3.11): the slope at x that joins two quadratics over the segment.
template <class Lane>
HOLDFORM_INLINE Lane joining_slope(const Segment<Lane>& whole, Lane chord, Lane x) {
  const Lane share = (x - whole.left.x) / whole.width();
  return chord + (share * (chord - whole.left.slope) - (1.0 - share) * (whole.right.slope - chord));
}

/// (3.29), from the end whose y is nearer to 0, so that each piece's error is small beside its y.
template <class Lane>
HOLDFORM_INLINE Lane joining_value(const Segment<Lane>& whole, Lane x, Lane slope) {
  const auto& [left, right] = whole;
  const Lane from_left = left.y + (x - left.x) * (0.5 * (left.slope + slope));
  const Lane from_right = right.y - (right.x - x) * (0.5 * (right.slope + slope));
  return settled(select(magnitude(left.y) <= magnitude(right.y), from_left, from_right), left.y,
                 right.y);
}

/// Gives each segment its knot and its degrees. True for lanes where a given end slope makes its
/// segment turn back.
template <bool PlacesKnots, class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> split_quadratics(const Curve curve, const Settings settings) {
  auto blamed = everywhere<Lane>(false);
  for (Index i = curve.last() - 1; i >= 0; --i) {
    fetch_slots_ahead<2>(curve, i);
    const Segment<Lane> whole = segment_of(curve, i);
    const auto& [left, right] = whole;
    const Lane chord = curve.chord[i];
    const Lane width = whole.width();
    const Lane margin = clearance(whole);
    const Lane below = chord - left.slope;
    const Lane above = right.slope - chord;
    const Lane noise = 0x1p-49 * greater(magnitude(left.y), magnitude(right.y));

    // (3.16) keeps convexity. (3.17), the middle, is for an inflection or a tangent chord.
    const Lane share = above / (below + above);
    const Lane crossing = left.x + share * width;
    const auto crosses = has_room(left.x, crossing, right.x, margin) &&
                         lesser(magnitude(below), magnitude(above)) * width > noise;
    Lane x = select(crosses, crossing, left.x + 0.5 * width);
    if constexpr (PlacesKnots) {
      const Lane wanted = curve.scratch(wanted_knot_column)[i];
      x = select(has_room(left.x, wanted, right.x, margin), wanted, x);
    }
    const Lane slope = joining_slope(whole, chord, x);
    const auto needs_knot = magnitude(above - below) * width > noise;
    const auto turns_back = needs_knot && opposite_signs(slope, chord);

    // Where a convex turn is too sharp for any knot, the limit is the chord with a corner.
    auto is_chord = width <= 4.0 * margin;
    if (has_given_slope(curve, i, settings)) {
      blamed = blamed || turns_back || unless_opposed(left.slope, chord) != left.slope ||
               unless_opposed(right.slope, chord) != right.slope;
    } else if (any(turns_back)) {
      is_chord = is_chord || (turns_back && share >= 0.0 && share <= 1.0);
    }

    put_knot(curve, 2 * i + 2, right);
    put_knot(curve, 2 * i + 1,
             Knot<Lane>{select(needs_knot && !is_chord, x, not_a_number),
                        joining_value(whole, x, slope), slope, Lane(0.0)});
    curve.degree[2 * i] = select(needs_knot && is_chord, 1.0, 2.0);
    curve.degree[2 * i + 1] = 2.0;
  }
  return blamed;
}

/// The rule gives all slopes with set_slopes(curve, settings, outcome).
template <class Rule, bool PlacesKnots = false>
struct Quadratic : Rule {
  static constexpr Family family = Family::quadratic;
  static constexpr int growth = 2;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    if (is_lone_chord(curve, settings)) return spread_lone_chord(curve, growth);
    Outcome<Lane> outcome{.highest_degree = 2.0};
    Rule::set_slopes(curve, settings, outcome);
    outcome.warn(split_quadratics<PlacesKnots>(curve, settings), Warning::end_slope);
    return outcome;
  }
};

}  // namespace holdform::math
