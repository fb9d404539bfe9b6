// A C2 spline that keeps convexity, on two more knots in each segment and with no optimiser.
//
// On a convex segment, let the slopes lie a below and b above the chord's. Then f'' must have the
// area a + b, and its centroid b / (a + b) of the way along. Knots on either side of the centroid
// let a piecewise linear f'' >= 0 have both, if it is not too large at the segment's ends.
#pragma once

#include "kernels/math/bends.hpp"
#include "kernels/math/cubic/three_pieces.hpp"

namespace holdform::math::convex {

/// A segment's form is 1 if it is convex, -1 if concave, 0 if it has an inflection; or this.
inline constexpr double straight = 2;

template <class Lane>
HOLDFORM_INLINE Lane sign_of(Lane value) {
  return energy::one_if<Lane>(value > 0.0) - energy::one_if<Lane>(value < 0.0);
}

template <class Lane>
struct Verdict {
  MaskOf<Lane> infeasible = everywhere<Lane>(false);
  MaskOf<Lane> blamed = everywhere<Lane>(false);  ///< A given slope breaks the shape.
};

/// Returns the lanes in which a given slope denies a segment the form of the data.
template <class Curve, class Column, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> set_forms(const Curve& curve, Column forms, const Settings& settings) {
  auto blamed = everywhere<Lane>(false);
  Lane before = 0.0;
  for (Index i = 0; i < curve.last(); ++i) {
    const bool is_last = i + 1 == curve.last();
    const Lane after = is_last ? before : sign_of(data_bend(curve, i + 1));
    if (i == 0) before = after;
    const auto is_straight = before * after == 0.0 || is_flat(curve, i, Settings{});
    Lane form = select(is_straight, Lane(straight), 0.5 * (before + after));
    // A slope given on the chord makes the segment straight. Any other must suit its form.
    Lane sides = 0.0;
    Lane off_chord = 0.0;
    for (Index knot = i; knot <= i + 1; ++knot) {
      const Lane given = given_slope(curve, knot, settings);
      if (!any(given == given)) continue;
      const Neighbours<Lane> at{curve.width(i), given, curve.width(i), curve.chord[i]};
      const auto on_chord = is_collinear<Lane>(at, curve.x[knot], curve.y[knot], Settings{});
      const Lane side = select(on_chord, 0.0, sign_of(knot == i ? at.s1 - at.s0 : at.s0 - at.s1));
      form = select(on_chord && form != 0.0, straight, form);
      sides = sides + side;
      off_chord = off_chord + abs(side);
    }
    const auto breaks = form != 0.0 && sides != form * off_chord;
    if (i >= curve.begin && i < curve.end) blamed = blamed || breaks;
    forms[i] = select(breaks, 0.0, form);
    before = after;
  }
  if (curve.count > 2) return blamed;
  forms[0] = 0.0;
  return everywhere<Lane>(false);
}

/// The slope that the shape of the data leaves an inner knot, or NaN if there is a choice. Sets
/// `corner` where no slope will do.
template <class Curve, class Column, class Lane = typename Curve::Lane>
HOLDFORM_PASS Lane forced_slope(const Curve& curve, Column forms, Index knot,
                                MaskOf<Lane>& corner) {
  const Neighbours<Lane> at = around(curve, knot);
  const Lane s0 = select(is_flat(curve, knot - 1, Settings{}), 0.0, at.s0);
  const Lane s1 = select(is_flat(curve, knot, Settings{}), 0.0, at.s1);
  const auto from_left = forms[knot - 1] == straight;
  const auto from_right = forms[knot] == straight;
  const auto both = from_left && from_right;
  const auto turns_back = (from_left && s0 != 0.0 && !same_sign(s0, s1)) ||
                          (from_right && s1 != 0.0 && !same_sign(s0, s1));
  const auto is_bent = data_bend(curve, knot) != 0.0;
  corner = is_bent && (turns_back || (both && s0 != s1));

  // Of two chords that differ by rounding, the wider has the better slope.
  const Lane shared = held(select(at.h0 > at.h1, s0, s1), 2, at);
  const Lane slope = select(both, shared, select(from_left, s0, s1));
  return select(same_sign(s0, s1), select(from_left || from_right, slope, not_a_number), 0.0);
}

/// The parabola's slope, drawn toward the chord of a segment that bends less at its other knot.
/// That keeps the segment's centroid away from its ends, and so f'' near that of the data.
template <class Curve, class Column, class Lane = typename Curve::Lane>
HOLDFORM_PASS Lane balanced_slope(const Curve& curve, Column forms, Index knot) {
  const Neighbours<Lane> at = around(curve, knot);
  const auto weight = [&](Index segment, Index far) {
    const Lane share = curve.width(segment) / (at.h0 + at.h1);
    Lane ratio = 1.0;
    if (far == 0 || far == curve.last()) {
      // A free end's slope can fall as far as 0.
      const Lane end = select(is_free(curve.slope[far]), 0.0, Lane(curve.slope[far]));
      ratio = abs((curve.chord[segment] - end) / (at.s1 - at.s0)) / share;
    } else {
      const Neighbours<Lane> there = around(curve, far);
      ratio = (there.s1 - there.s0) / (at.s1 - at.s0) * ((at.h0 + at.h1) / (there.h0 + there.h1));
    }
    return select(abs(forms[segment]) == 1.0, share * square_root(min(ratio, Lane(1.0))), share);
  };
  const Lane left = weight(knot - 1, knot - 1);
  const Lane right = weight(knot, knot + 1);
  const Lane per_sum = 1.0 / (left + right);
  return clamp(right * per_sum * at.s0 + left * per_sum * at.s1, at.s0, at.s1);
}

/// Sets every segment's form and every knot's slope.
template <class Curve, class Column, class Lane = typename Curve::Lane>
HOLDFORM_PASS Verdict<Lane> set_slopes(const Curve curve, Column forms, const Settings& settings) {
  const Index last = curve.last();
  Verdict<Lane> verdict;
  verdict.blamed = set_forms(curve, forms, settings);
  for (Index knot = 0; knot <= last; ++knot) {
    const Lane given = given_slope(curve, knot, settings);
    curve.slope[knot] = given;
    if (knot == 0 || knot == last) continue;
    auto corner = everywhere<Lane>(false);
    curve.slope[knot] = select(is_free(given), forced_slope(curve, forms, knot, corner), given);
    if (knot < curve.begin || knot > curve.end) continue;
    verdict.infeasible = verdict.infeasible || (corner && is_free(given));
    verdict.blamed = verdict.blamed || (corner && !is_free(given));
  }

  Lane before = curve.slope[0];
  for (Index knot = 1; knot < last; ++knot) {
    // Steeper slopes would leave a segment with an inflection no way to stay monotone.
    const auto hold = [&](Lane slope, Index segment, Lane far) {
      const Lane chord = curve.chord[segment];
      const Lane most = select(abs(far) > 2.0 * abs(chord), 1.25 * chord, 2.0 * chord);
      return select(forms[segment] == 0.0, clamp(slope, Lane(0.0), most), slope);
    };
    const Lane fixed = curve.slope[knot];
    const Lane slope = hold(balanced_slope(curve, forms, knot), knot - 1, before);
    curve.slope[knot] = select(is_free(fixed), hold(slope, knot, curve.slope[knot + 1]), fixed);
    before = fixed;
  }

  // A free end makes its segment a parabola, unless that would turn back.
  for (int end = 0; end < 2; ++end) {
    const Index knot = end * last;
    const Lane chord = curve.chord[knot - end];
    const Lane inner = curve.slope[knot + 1 - 2 * end];
    const Lane slope = unless_opposed(2.0 * chord - select(is_free(inner), chord, inner), chord);
    curve.slope[knot] = select(is_free(curve.slope[knot]), slope, curve.slope[knot]);
  }
  return verdict;
}

/// Where a segment's knots go, and which turns it can take with them.
template <class Lane>
struct Layout {
  Lane x[2];
  Lane most_turn[2];  ///< Any from 0 to these keep the form.
  MaskOf<Lane> has_room;
  MaskOf<Lane> turns_back;  ///< With these slopes, no two knots make it monotone.
};

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Layout<Lane> lay_out(const Curve& curve, Index i, Lane form) {
  const Segment<Lane> whole = segment_of(curve, i);
  const auto& [left, right] = whole;
  const Lane chord = curve.chord[i];
  const Lane a = chord - left.slope;
  const Lane b = right.slope - chord;
  const auto bends = abs(form) == 1.0 || (form == 0.0 && same_sign(a, b));

  // Between two steeper slopes, the derivative must dip. It stays above 0 if the knots are near the
  // ends, while both slopes are below 3 times the chord's; or else near the one that is steep.
  const Lane steep = max(max(-a / chord, b / chord), Lane(0.0));
  const Lane gentle = max(min(-a / chord, b / chord), Lane(0.0));
  const auto dips = form == 0.0 && !bends && chord != 0.0;
  const auto is_lopsided = dips && steep > 1.0 && gentle <= 0.4;
  const auto is_too_deep = dips && !is_lopsided && steep >= 2.0;
  const Lane inset = select(dips && !is_too_deep, (2.0 - steep) * (1.0 / 6), 1.0 / 3);

  // Otherwise they are at the thirds of a stretch at one end.
  const Lane stretch = select(bends, 2.0 * (min(abs(a), abs(b)) / (abs(a) + abs(b))),
                              (1.0 - 2.0 * gentle) / (steep - gentle));
  const Lane third = (1.0 / 3) * stretch * whole.width();
  const auto at_left = (bends || is_lopsided) && abs(a) > abs(b);
  const auto at_right = (bends || is_lopsided) && abs(a) <= abs(b);
  Layout<Lane> layout;
  layout.x[0] = select(at_right, right.x - 2.0 * third,
                       left.x + select(at_left, third, inset * whole.width()));
  layout.x[1] = select(at_left, left.x + 2.0 * third,
                       right.x - select(at_right, third, inset * whole.width()));
  layout.has_room = has_room(left.x, layout.x[0], layout.x[1], clearance(whole)) &&
                    has_room(layout.x[0], layout.x[1], right.x, clearance(whole));
  layout.turns_back = is_too_deep || unless_opposed(left.slope, chord) != left.slope ||
                      unless_opposed(right.slope, chord) != right.slope;

  // At these limits (2.22) or (2.23) could be 0. Two thirds of them also leave just one inflection.
  const Shares<Lane> share = Shares<Lane>::of(left.x, layout.x, right.x);
  const Lane before = share.first + share.first_two();
  const Lane after = share.last + share.last_two();
  const Lane limit[2] = {((1.0 + before) * a - after * b) / (1.0 + share.first_two()) / share.first,
                         ((1.0 + after) * b - before * a) / (1.0 + share.last_two()) / share.last};
  for (int end = 0; end < 2; ++end)
    layout.most_turn[end] =
        select(layout.has_room && form != straight, (2.0 / 3) * limit[end], 0.0);
  return layout;
}

/// The turn at one end of a segment: that of the data, as far as both segments there can take it.
template <class Curve, class Column, class Lane>
HOLDFORM_PASS Lane turn_at(const Curve& curve, Column forms, Index segment, int end, Lane most) {
  const Index knot = segment + end;
  if (knot == 0 || knot == curve.last()) return gentler(own_turn(curve, segment, knot), most);
  const Index other = segment + 2 * end - 1;
  const Layout<Lane> beside = lay_out(curve, other, Lane(forms[other]));
  const Lane other_most = end == 0 ? beside.most_turn[1] : beside.most_turn[0];
  const Neighbours<Lane> at = around(curve, knot);
  const Lane wanted = curve.width(segment) / (at.h0 + at.h1) * (at.s1 - at.s0);
  return gentler(gentler(wanted, most), turn_ratio(curve, segment, other) * other_most);
}

/// Moves segment i to its slots, as the layout says. Returns the lanes where rounding cost it C2.
template <class Curve, class Column, class Lane>
HOLDFORM_PASS MaskOf<Lane> split(const Curve& curve, Column forms, Index i,
                                 const Layout<Lane>& layout) {
  const Segment<Lane> whole = segment_of(curve, i);
  const Lane form = forms[i];
  const Lane turn[2] = {turn_at(curve, forms, i, 0, layout.most_turn[0]),
                        turn_at(curve, forms, i, 1, layout.most_turn[1])};
  const Lane own[2] = {own_turn(curve, i, i), own_turn(curve, i, i + 1)};
  const Lane noise = 0x1p-48 * (abs(whole.left.slope) + abs(whole.right.slope));
  const auto wanted = form != straight && abs(turn[0] - own[0]) + abs(turn[1] - own[1]) > noise;
  NewKnots<Lane> knots = knots_for_turns(whole, Lane(curve.chord[i]), layout.x, turn);
  knots.first.x = select(wanted && layout.has_room, knots.first.x, not_a_number);
  knots.second.x = select(wanted && layout.has_room, knots.second.x, not_a_number);
  const auto broken = split_cubic<3>(curve, i, knots, everywhere<Lane>(false));

  const auto is_cramped = wanted && !layout.has_room;
  const auto is_misbent = is_cramped && min(form * own[0], form * own[1]) < -noise;
  for (Index slot = 3 * i; slot < 3 * i + 3; ++slot) {
    curve.degree[slot] =
        select(layout.turns_back, 3.0, select(is_misbent, 1.0, Lane(curve.degree[slot])));
  }
  return is_cramped || (broken && !layout.turns_back);
}

/// A segment that turns back is the fault of a given slope, if it has one.
template <class Curve, class Lane>
HOLDFORM_INLINE void judge(const Curve& curve, Index i, const Layout<Lane>& layout,
                           const Settings& settings, Verdict<Lane>& verdict) {
  const auto has_given =
      !is_free(given_slope(curve, i, settings)) || !is_free(given_slope(curve, i + 1, settings));
  verdict.blamed = verdict.blamed || (layout.turns_back && has_given);
  verdict.infeasible = verdict.infeasible || (layout.turns_back && !has_given);
}

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Outcome<Lane> fit(const Curve curve, const Settings& settings) {
  const auto forms = curve.borrow_degrees();
  Verdict<Lane> verdict = set_slopes(curve, forms, settings);
  auto rounded = everywhere<Lane>(false);
  for (Index i = curve.last() - 1; i >= 0; --i) {
    const Layout<Lane> layout = lay_out(curve, i, Lane(forms[i]));
    const auto lost = split(curve, forms, i, layout);
    if (i < curve.begin || i >= curve.end) continue;
    judge(curve, i, layout, settings, verdict);
    rounded = rounded || lost;
  }
  Outcome<Lane> outcome{.highest_degree = 3.0};
  outcome.fail(verdict.infeasible, Failure::infeasible_convexity);
  outcome.warn(verdict.blamed, Warning::end_slope);
  outcome.warn(rounded, Warning::rounded_knot);
  return outcome;
}

}  // namespace holdform::math::convex
