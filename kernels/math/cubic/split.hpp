// Cubics that keep their slopes, and stay monotone by inserting knots.
#pragma once

#include "kernels/math/cubic/monotone.hpp"
#include "kernels/math/rounded_knots.hpp"

namespace holdform::math {

/// What a rule wants inserted in a segment, in ascending x.
template <class Lane>
struct NewKnots {
  Knot<Lane> first = no_knot<Lane>();
  Knot<Lane> second = no_knot<Lane>();
};

/// A dip this slight, relative to a piece's slopes, is the rounding of its knots.
inline constexpr double knot_rounding = 0x1p-30;

/// A new knot's y, which rounding alone must not carry outside the values on either side.
template <class Lane>
HOLDFORM_INLINE Lane settled(Lane y, Lane before, Lane after) {
  const Lane inside = clamp(y, before, after);
  const Lane noise = 0x1p-46 * max(abs(before), abs(after)) + narrowest<Lane>;
  return select(abs(y - inside) <= noise, inside, y);
}

/// Moves segment i to its slots, with those new knots for which there is room. Where a knot had
/// none, or rounding leaves no digits for its y, a piece may fail to be monotone. It then becomes
/// its chord, unless `keep_cubic`; such lanes are returned.
template <int Growth, class Curve, class Lane>
HOLDFORM_PASS MaskOf<Lane> split_cubic(const Curve& curve, Index i, const NewKnots<Lane>& wanted,
                                       MaskOf<Lane> keep_cubic) {
  const Segment<Lane> whole = segment_of(curve, i);
  const Lane margin = clearance(whole);
  auto broken = everywhere<Lane>(false);

  Knot<Lane> next = whole.right;
  put_knot(curve, (i + 1) * Growth, next);
  for (int piece = Growth - 1; piece >= 0; --piece) {
    Knot<Lane> knot = whole.left;
    auto used = everywhere<Lane>(true);
    if (piece > 0) {
      knot = piece == 1 ? wanted.first : wanted.second;
      used = has_room(whole.left.x, knot.x, next.x, margin);
      knot.x = select(used, knot.x, not_a_number);
      knot.y = settled(knot.y, whole.left.y, next.y);
    }
    const Lane chord = (next.y - knot.y) / (next.x - knot.x);
    const auto fails = used && !is_monotone(knot.slope, next.slope, chord, knot_rounding);
    put_knot(curve, i * Growth + piece, knot);
    curve.degree[i * Growth + piece] = select(fails && !keep_cubic, 1.0, 3.0);
    broken = broken || fails;
    next = select_knot(used, knot, next);
  }
  return broken;
}

/// The rule has set_slopes(curve, settings), and new_knots(curve, segment, settings).
template <class Rule>
struct SplitCubic : Rule {
  static constexpr Family family = Family::cubic;
  static constexpr Extras takes = Rule::takes.with(Extra::dydx);

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Outcome<Lane> fit(const Curve curve, const Settings& settings) {
    if (is_lone_chord(curve, settings)) return spread_lone_chord(curve, Rule::growth);
    Rule::set_slopes(curve, settings);
    set_given_inner_slopes(curve, settings);
    auto blamed = everywhere<Lane>(false);
    auto rounded = blamed;
    for (Index i = curve.last() - 1; i >= 0; --i) {
      const auto given = owns_given_slope(curve, i, settings);
      const auto broken =
          split_cubic<Rule::growth>(curve, i, Rule::new_knots(curve, i, settings), given);
      blamed = blamed || (given && broken);
      if (!any(broken && !given)) continue;
      rounded = rounded || (broken && !given &&
                            shows_corners(curve, i, curve.y[i * Rule::growth],
                                          curve.y[(i + 1) * Rule::growth]));
    }
    if constexpr (Rule::continuity == Continuity::c2)
      rounded = rounded || rounding_breaks_c2(curve, Rule::growth);
    Outcome<Lane> outcome{.highest_degree = 3.0};
    outcome.warn(blamed, Warning::end_slope);
    outcome.warn(rounded, Warning::rounded_knot);
    return outcome;
  }
};

}  // namespace holdform::math
