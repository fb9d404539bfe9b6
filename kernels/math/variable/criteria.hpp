// Which segments are straight, and which knots' slopes the criteria fix: steps 4 to 6 of
// Gabrielides and Sapidis (2018), whose equation numbers the files in this folder use.
#pragma once

#include "kernels/math/chords.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// What the criteria make of a segment.
namespace kind {
inline constexpr int curved = 0;
inline constexpr int straight = 1;
inline constexpr int forced = 2;  ///< A given slope keeps it from being straight, or convex.
}  // namespace kind

/// Each segment's kind, from the criteria until its degree is chosen.
template <class Curves>
HOLDFORM_INLINE auto kinds_of(const Curves& curves) {
  return curves.borrow_degrees();
}

/// The criteria leave NaN in a slope that is the rule's to choose.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_free(Lane slope) {
  return slope != slope;
}

/// Criterion 2.A, for a slope over the segment that starts at y.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_flat(Lane slope, Lane width, Lane y, const Settings& settings) {
  if (settings.monotonicity == Monotonicity::off) return everywhere<Lane>(false);
  if (settings.flat_tolerance) return abs(slope) <= Lane(settings.flat_tolerance.value);
  return abs(slope) * width <= data_noise<Lane> * abs(y);
}

template <class Curves>
HOLDFORM_INLINE auto is_flat(const Curves& curves, Index segment, const Settings& settings) {
  return is_flat<typename Curves::Lane>(curves.chord[segment], curves.width(segment),
                                        curves.y[segment], settings);
}

/// Criterion 3.A, at the knot (x, y). Without a tolerance, it allows for the rounding of y and of
/// x.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_collinear(const Neighbours<Lane>& at, Lane x, Lane y,
                                          const Settings& settings) {
  if (!settings.convexity) return everywhere<Lane>(false);
  const Lane bend = abs(at.s1 - at.s0);
  if (settings.collinear_tolerance) return bend <= Lane(settings.collinear_tolerance.value);
  const Lane width = min(at.h0, at.h1);
  const Lane slope_noise = data_noise<Lane> * abs(at.s0);
  const Lane excess =
      bend * width - (data_noise<Lane> * abs(y) + slope_noise * (zeta_room * width));
  // The answer seldom hangs on whether x is exact.
  if (!any(excess > 0 && excess <= slope_noise * abs(x))) return excess <= 0;
  const Lane of_x = min(width * max(x_rounding(x, at.h0), x_rounding(x, at.h1)), abs(x));
  return excess <= 0 || excess <= slope_noise * of_x;
}

/// The same at any knot. An end compares its own slope with its chord's, (6).
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE MaskOf<Lane> is_collinear(const Curves& curves, Index knot,
                                          const Settings& settings) {
  const Lane slope = curves.slope[knot];
  const Lane after = curves.chord_or(knot, slope);
  const Neighbours<Lane> at{curves.width_or(knot - 1, Lane(infinity)),
                            curves.chord_or(knot - 1, after), curves.width_or(knot, Lane(infinity)),
                            select(curves.is_first(knot), slope, after)};
  return is_collinear<Lane>(at, curves.x[knot], curves.y[knot], settings);
}

/// The slope at an inner knot if the criteria fix it, once the segments have their kinds.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Lane fixed_slope(const Curves& curves, Index knot, const Settings& settings) {
  const Lane before = curves.chord[knot - 1];
  const Lane after = curves.chord[knot];
  auto level = is_flat(curves, knot - 1, settings) || is_flat(curves, knot, settings);
  if (settings.monotonicity == Monotonicity::strict) {
    // A straight run that meets an extremum ends in a corner.
    level = level || !same_sign(before, after);
  } else if (settings.sign) {
    // Where the data come down to zero without crossing it, any slope would cross.
    const auto at_zero = abs(curves.y[knot]) <= Lane(settings.sign_tolerance);
    level = level || (at_zero && !same_sign(before, after));
  }
  const auto kinds = kinds_of(curves);
  const Lane of_run = select(kinds[knot] == kind::straight, after,
                             select(kinds[knot - 1] == kind::straight, before, Lane(not_a_number)));
  return only_where(!level, of_run);
}

/// How the given slopes at a segment's two ends stand to its chord and to the bends of the data.
template <class Lane>
struct GivenEnds {
  MaskOf<Lane> leave_chord;    ///< One differs from the chord's by more than rounding.
  MaskOf<Lane> bend_wrong;     ///< The data bend one way at both knots, and one rules that out.
  MaskOf<Lane> ask_for_chord;  ///< The data bend so, and one leaves no room to bend at all.

  template <class Curves>
  HOLDFORM_INLINE static GivenEnds of(const Curves& curves, Index i, const GivenSlopes& given,
                                      const Settings& criteria) {
    const Lane chord = curves.chord[i];
    const Lane width = curves.width(i);
    const Lane v0 = given.at(curves, i);
    const Lane v1 = given.at(curves, i + 1);
    const auto agrees = [&](Lane slope, Index knot) {
      return is_collinear<Lane>({width, chord, width, slope}, curves.x[knot], curves.y[knot],
                                criteria) ||
             (is_flat(curves, i, criteria) && is_flat<Lane>(slope, width, curves.y[i], criteria));
    };
    const auto left_agrees = agrees(v0, i);
    const auto right_agrees = agrees(v1, i + 1);
    const auto left_differs = is_given(v0) && !left_agrees;
    const auto right_differs = is_given(v1) && !right_agrees;

    // An end with no given slope bends as its neighbour does.
    const Lane left_bend = chord - curves.chord_or(i - 1, v0);
    const Lane right_bend = curves.chord_or(i + 1, v1) - chord;
    const Lane bend = select(left_bend == left_bend, left_bend, right_bend);
    const auto one_way = same_sign(bend, select(right_bend == right_bend, right_bend, bend)) &&
                         everywhere<Lane>(criteria.convexity);
    return {left_differs || right_differs,
            one_way && ((left_differs && opposite_signs(chord - v0, bend)) ||
                        (right_differs && opposite_signs(v1 - chord, bend))),
            one_way && (left_agrees || right_agrees)};
  }
};

/// A convex segment whose slope at one end is its chord's is that chord.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_RARE_PASS void straighten_by_given_slopes(const Curves curves, const Settings settings) {
  curves.set_segments(kinds_of(curves), [&](Index i) {
    const auto ends = GivenEnds<Lane>::of(curves, i, GivenSlopes::of(settings), settings);
    return select(ends.ask_for_chord, Lane(kind::straight), Lane(kinds_of(curves)[i]));
  });
}

/// A given slope is honoured even where its segment ought to be straight, or to bend the other way.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_RARE_PASS void honour_given_slopes(const Curves curves, const Settings settings) {
  set_given_inner_slopes(curves, settings);
  curves.set_segments(kinds_of(curves), [&](Index i) {
    const Lane own = kinds_of(curves)[i];
    if (!any(has_given_slope(curves, i, settings))) return own;
    const auto ends = GivenEnds<Lane>::of(curves, i, GivenSlopes::of(settings), settings);
    return select((own == kind::straight && ends.leave_chord) || ends.bend_wrong,
                  Lane(kind::forced), own);
  });
}

/// Sets the kinds, and the inner slopes that they fix.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_PASS void find_straight_runs(const Curves curves, const Settings settings) {
  curves.set_segments(kinds_of(curves), [&](Index i) {
    const auto straight = is_flat(curves, i, settings) || is_collinear(curves, i, settings) ||
                          is_collinear(curves, i + 1, settings) ||
                          is_lone_chord(curves, i, settings);
    return select(straight, Lane(kind::straight), Lane(kind::curved));
  });
  if (settings.has_dydx()) straighten_by_given_slopes(curves, settings);
  curves.set_inner_slopes([&](Index i) {
    return select(curves.is_first(i) || curves.is_last(i), curves.slope[i],
                  fixed_slope(curves, i, settings));
  });
  if (settings.has_given_slope()) honour_given_slopes(curves, settings);
}

HOLDFORM_INLINE bool has_default_criteria(const Settings& settings) {
  return settings.monotonicity == Monotonicity::strict && settings.convexity &&
         !settings.has_given_slope() && !settings.flat_tolerance && !settings.collinear_tolerance;
}

/// Gives every fixed knot its slope, and every free one NaN.
///
/// Most curves take the default criteria and have no straight segment, so that only their extrema
/// and ends are fixed. That is tried first. Returns whether it held, and the kinds were not needed.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE bool apply_criteria(const Curves& curves, const Settings& settings) {
  Lane least_bend = Lane(infinity);
  curves.set_inner_slopes([&](Index i) {
    const Lane before = curves.chord[i - 1];
    const Lane after = curves.chord[i];
    least_bend = min(abs(after - before), least_bend);
    return only_where(has_positive_product(before, after), Lane(not_a_number));
  });
  curves.set_end_slopes([&](const Neighbours<Lane>& at) {
    const Lane slope = BoundedEnds::end_slope(at);
    least_bend = min(abs(slope - at.s0), least_bend);
    return slope;
  });
  if (has_default_criteria(settings) && !curves.has_lone_segment() &&
      curves.all_knots(least_bend > curves.slope_noise)) {
    return true;
  }
  override_end_slopes(curves, settings);
  find_straight_runs(curves, settings);
  return false;
}

/// (8) and (43): a free slope lies between its chord slopes, a share zeta clear of each.
template <class Lane>
HOLDFORM_INLINE Lane admissible(Lane slope, Lane before, Lane after, Lane zeta) {
  const Lane margin = zeta * (after - before);
  return clamp(slope, before + margin, after - margin);
}

}  // namespace holdform::math
