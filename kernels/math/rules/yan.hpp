#pragma once

#include "kernels/math/cubic/split.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math {

/// The slope of the cubic through four points, at the first or second of them. `step` leads from
/// the outer segment inward.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS Lane four_point_slope(const Curve& curve, Index outer, Index step, bool at_first) {
  const Neighbours<Lane> near = segment_pair(curve, outer, outer + step);
  const Neighbours<Lane> far = segment_pair(curve, outer + step, outer + 2 * step);
  const Lane bend = near.s1 - near.s0;
  const Lane far_bend = far.s1 - far.s0;
  const Lane reach = near.h0 / (near.h0 + near.h1 + far.h1);
  if (at_first) {
    const Lane stretch = min((near.h0 + near.h1) / (far.h0 + far.h1), Lane(steepest<Lane>));
    return near.s0 - near.share() * bend + reach * (far_bend * stretch - bend);
  }
  return Parabolic::slope(near) - reach * (far_bend * far.share() - bend * (1.0 - near.share()));
}

/// Yan (1987); Iqbal (1998), section 2.4. Where a cubic would turn back, two knots give it a level
/// middle instead.
struct Yan : RuleDefaults {
  static constexpr const char* name = "yan";
  static constexpr const char* summary = "fourth-order slopes, and a level piece where needed";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr double order = 4;
  static constexpr const char* source = "Yan (1987)";
  static constexpr int growth = 3;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static void set_slopes(const Curve curve, const Settings& settings) {
    const Index last = curve.last();
    for (Index i = 1; i < last; ++i) {
      const Neighbours<Lane> at = around(curve, i);
      const bool backwards = i + 1 == last;
      const Lane slope =
          last == 2 ? Parabolic::slope(at)
                    : four_point_slope(curve, backwards ? i : i - 1, backwards ? -1 : 1, false);
      curve.slope[i] = unless_opposed(slope, gentler(at.s0, at.s1));
    }
    if (last <= 2) return set_end_slopes<MonotoneEnds>(curve, settings);
    const auto end_slope = [&](Index segment, Index step) {
      const Lane chord = curve.chord[segment];
      const Lane slope = four_point_slope(curve, segment, step, true);
      // The published examples need steeper ends, but only on monotone data.
      const auto runs_on = same_sign(chord, curve.chord[segment + step]) &&
                           same_sign(chord, curve.chord[segment + 2 * step]);
      const Lane finite = clamp(slope, Lane(-steepest<Lane>), Lane(steepest<Lane>));
      return select(runs_on, unless_opposed(finite, chord), held(finite, 3, chord));
    };
    curve.slope[0] = end_slope(0, 1);
    curve.slope[last] = end_slope(last - 1, -1);
    set_given_end_slopes(curve, settings);
  }

  template <class Curve>
  HOLDFORM_INLINE static auto new_knots(const Curve& curve, Index i, const Settings& /*settings*/) {
    return straight_middle(curve, i, 0);
  }

  /// The ends of a straight piece whose slope is phi times the chord's, or the dip's if less.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static NewKnots<Lane> straight_middle(const Curve& curve, Index i, double phi) {
    const Segment<Lane> whole = segment_of(curve, i);
    const auto& [left, right] = whole;
    const Lane chord = curve.chord[i];
    const auto splits = !is_monotone(left.slope, right.slope, chord) && chord != 0.0 &&
                        !opposite_signs(left.slope, chord) && !opposite_signs(right.slope, chord);
    if (!any(splits)) return {};

    const Inflection<Lane> dip = Inflection<Lane>::of(left.slope, right.slope, chord);
    const Lane slope = phi * gentler(-dip.slope, chord) + 0.0;
    const Lane mean = dip.share * left.slope + (1.0 - dip.share) * right.slope;
    const Lane curved = whole.width() * (3.0 * (chord - slope) / (mean - slope));
    const Lane left_run = curved * dip.share;
    const Lane right_run = curved * (1.0 - dip.share);
    const Lane left_y = left.y + left_run * ((left.slope + 2.0 * slope) / 3.0);
    const Lane right_y = right.y - right_run * ((right.slope + 2.0 * slope) / 3.0);

    // A level piece has one y: the one that is computed with less cancellation.
    const Lane level =
        clamp(select(left_run * abs(left.slope) <= right_run * abs(right.slope), left_y, right_y),
              left.y, right.y);
    const Lane first_y = phi > 0 ? left_y : level;
    const Lane second_y = phi > 0 ? right_y : level;

    // With y rounded, a curved piece is monotone up to this length, less the rounding of x.
    const Lane slip = 0x1p-52 * max(abs(left.x), abs(right.x));
    const auto longest = [&](Lane rise, Lane end) { return 3.0 * abs(rise / end) - slip; };
    const Lane first_x = left.x + min(longest(first_y - left.y, left.slope), left_run);
    const Lane second_x = right.x - min(longest(right.y - second_y, right.slope), right_run);
    return {{select(splits, first_x, not_a_number), first_y, slope, 0.0},
            {select(splits, second_x, not_a_number), second_y, slope, 0.0}};
  }
};

/// Gasparo and Morandi (1991); Iqbal (1998), section 2.5.
struct GasparoMorandi : Yan {
  static constexpr const char* name = "gasparo-morandi";
  static constexpr const char* summary = "as yan, with a sloping piece in place of the level one";
  static constexpr const char* source = "Gasparo and Morandi (1991)";

  static constexpr Option options[] = {{.name = "gasparo_phi",
                                        .field = &Options::gasparo_phi,
                                        .c_slot = 8,
                                        .range = ValueRange::at_least(0).below(1),
                                        .help = "The steepness of the straight piece; 0 gives yan",
                                        .placeholder = "SHARE"}};
  static RuleParameters parameters(const Options& given) { return {{given.gasparo_phi}}; }

  template <class Curve>
  HOLDFORM_INLINE static auto new_knots(const Curve& curve, Index i, const Settings& settings) {
    const double phi = settings.parameters.values[0];
    return straight_middle(curve, i, phi);
  }
};

}  // namespace holdform::math
