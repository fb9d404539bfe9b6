// Which segments are straight, and which knots' slopes the criteria fix: steps 4 to 6 of
// Gabrielides and Sapidis (2018), whose equation numbers the files in this folder use.
#pragma once

#include "kernels/math/curve.hpp"
#include "kernels/math/ends.hpp"

namespace holdform::math {

/// Until the degrees are chosen, curve.degree[i] holds the role of knot i and the segment after it.
namespace role {
inline constexpr double bent = -2;  ///< Fixed; the segment would be straight but for a given slope.
inline constexpr double chord = -1;  ///< Fixed; the segment is straight.
inline constexpr double fixed = 0;
inline constexpr double free = 1;  ///< The rule may keep any other positive number here.
}  // namespace role

/// Four ulps: what rounding the data and differencing them can leave behind.
inline constexpr double data_noise = 0x1p-50;

/// Two chord slopes closer than this many times the noise leave no room for a slope between them
/// that keeps the default share zeta from each.
inline constexpr double zeta_room = 64;

/// Criterion 2.A, for a slope over the segment that starts at y.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_flat(Lane slope, Lane width, Lane y, const Settings& settings) {
  if (settings.monotonicity == Monotonicity::off) return everywhere<Lane>(false);
  if (settings.flat_tolerance) return magnitude(slope) <= settings.flat_tolerance.value;
  return magnitude(slope) * width <= data_noise * magnitude(y);
}

/// Criterion 3.A, at the knot (x, y). Without a tolerance, it allows for the rounding of y and of
/// x.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_collinear(const Neighbours<Lane>& at, Lane x, Lane y,
                                          const Settings& settings) {
  if (!settings.convexity) return everywhere<Lane>(false);
  const Lane bend = magnitude(at.s1 - at.s0);
  if (settings.collinear_tolerance) return bend <= settings.collinear_tolerance.value;
  const Lane width = lesser(at.h0, at.h1);
  const Lane slope_noise = data_noise * magnitude(at.s0);
  return bend * width <=
         data_noise * magnitude(y) + slope_noise * (magnitude(x) + zeta_room * width);
}

/// Criterion 3.A for an end indicator, (6).
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> end_is_collinear(const Curve& curve, Index knot, Index segment,
                                              const Settings& settings) {
  const Lane width = curve.width(segment);
  return is_collinear<Lane>({width, curve.chord[segment], width, curve.slope[knot]}, curve.x[knot],
                            curve.y[knot], settings);
}

/// Whether the data come down to zero at this knot without crossing it. Any slope there would.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> touches_zero(const Curve& curve, Index knot,
                                          const Settings& settings) {
  return magnitude(curve.y[knot]) <= settings.sign_tolerance &&
         !same_sign(curve.chord[knot - 1], curve.chord[knot]);
}

/// A given slope is honoured even where its segment ought to be straight.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void honour_given_slope(const Curve& curve, Index knot, Index segment,
                                        const Settings& settings) {
  const Lane width = curve.width(segment);
  const Lane y = curve.y[segment];
  const auto agrees = end_is_collinear(curve, knot, segment, settings) ||
                      (is_flat(curve.chord[segment], width, y, settings) &&
                       is_flat(curve.slope[knot], width, y, settings));
  const Lane current = curve.degree[segment];
  curve.degree[segment] = select(current == role::chord && !agrees, role::bent, current);
}

/// Gives every knot its role, and every fixed knot its slope.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS void apply_criteria(const Curve curve, const Settings settings) {
  const Index last = curve.last();
  set_end_slopes<ParabolaEnds>(curve, settings);
  const auto right_end_collinear = end_is_collinear(curve, last, last - 1, settings);
  const auto collinear_at = [&](Index knot) {
    if (knot == last) return right_end_collinear;
    return is_collinear(around(curve, knot), curve.x[knot], curve.y[knot], settings);
  };

  auto collinear = collinear_at(1);
  auto flat_before = is_flat(curve.chord[0], curve.width(0), curve.y[0], settings);
  auto straight_before = flat_before || collinear || end_is_collinear(curve, 0, 0, settings) ||
                         everywhere<Lane>(is_lone_chord(curve, settings));
  curve.degree[0] = select(straight_before, Lane(role::chord), Lane(role::fixed));

  for (Index i = 1; i < last; ++i) {
    const Lane before = curve.chord[i - 1];
    const Lane after = curve.chord[i];
    const auto collinear_next = collinear_at(i + 1);
    const auto flat = is_flat(after, curve.width(i), curve.y[i], settings);
    const auto straight = flat || collinear || collinear_next;

    // Under strict monotonicity a straight run that meets an extremum ends in a corner.
    auto level = flat_before || flat;
    if (settings.monotonicity == Monotonicity::strict) {
      level = level || !same_sign(before, after);
    } else if (settings.sign) {
      level = level || touches_zero(curve, i, settings);
    }
    curve.slope[i] = select(level, 0.0, select(straight, after, before));
    curve.degree[i] = select(straight, role::chord,
                             select(level || straight_before, Lane(role::fixed), Lane(role::free)));

    collinear = collinear_next;
    flat_before = flat;
    straight_before = straight;
  }
  curve.degree[last] = role::fixed;

  if (settings.left_slope) honour_given_slope(curve, 0, 0, settings);
  if (settings.right_slope) honour_given_slope(curve, last, last - 1, settings);
}

/// (8) and (43): a free slope lies between its chord slopes, a share zeta clear of each.
template <class Lane>
HOLDFORM_INLINE Lane admissible(Lane slope, Lane before, Lane after, double zeta) {
  const Lane margin = zeta * (after - before);
  return between(slope, before + margin, after - margin);
}

}  // namespace holdform::math
