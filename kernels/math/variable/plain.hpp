// Most curves have no straight segment and take the default criteria. Knowing that when a pass is
// compiled halves its operations, and changes no bit of its result.
#pragma once

#include "kernels/math/chords.hpp"
#include "kernels/math/variable/criteria.hpp"

namespace holdform::math {

/// A curve of which is_plain() holds in every lane. Its passes keep no roles in curve.degree.
template <class Base>
struct PlainCurve : Base {
  static constexpr bool plain = true;
};

template <class Curve>
concept Plain = Curve::plain;

HOLDFORM_INLINE bool has_default_criteria(const Settings& settings) {
  return settings.monotonicity == Monotonicity::strict && settings.convexity &&
         !settings.left_slope && !settings.right_slope && !settings.flat_tolerance &&
         !settings.collinear_tolerance;
}

/// Whether, under the default criteria, is_flat() and is_collinear() certainly fail all along a
/// curve: it takes the worst case of each of their terms, and doubles the noise.
template <class Curve, class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_plain(const Curve& curve, const Survey<Lane>& survey) {
  const Lane first = curve.x[0];
  const Lane last = curve.x[curve.last()];
  // An estimated end slope differs from its chord's by the whole of it, or by a share of the next
  // bend.
  const Lane least =
      lesser(survey.least_chord, survey.least_bend * (survey.least_width / (last - first)));
  const Lane slope_noise = (2 * data_noise) * survey.chord_sum;
  const Lane value_noise =
      (2 * data_noise) * (magnitude(curve.y[0]) + survey.chord_sum * (last - first));
  const Lane noise = value_noise + slope_noise * greater(magnitude(first), magnitude(last));
  return (least - zeta_room * slope_noise) * survey.least_width > noise && least > 0x1p-500 &&
         survey.chord_sum < 0x1p500 && everywhere<Lane>(curve.count > 2);
}

/// same_sign() for a curve's chord slopes, or for its bends. Those of a plain curve are large
/// enough to multiply.
template <class Curve, class Lane>
HOLDFORM_INLINE MaskOf<Lane> agree(Lane a, Lane b) {
  if constexpr (Plain<Curve>) {
    return a * b > 0.0;
  } else {
    return same_sign(a, b);
  }
}

/// What a slope rule needs to know of an interior knot, once prepare_roles() has run.
template <class Lane>
struct KnotRole {
  MaskOf<Lane> is_free;
  Lane role;
  Lane slope;  ///< Where it is not free.
};

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE KnotRole<Lane> role_of(const Curve& curve, Index knot) {
  if constexpr (Plain<Curve>) {
    return {agree<Curve, Lane>(curve.chord[knot - 1], curve.chord[knot]), role::fixed, 0.0};
  } else {
    return {curve.degree[knot] >= role::free, curve.degree[knot], curve.slope[knot]};
  }
}

/// A select between a free and a fixed slope. In a plain curve, those fixed inside are all 0.
template <class Curve, class Lane>
HOLDFORM_INLINE Lane unless_fixed(MaskOf<Lane> is_free, Lane free_slope, Lane fixed_slope) {
  return Plain<Curve> ? only_where(is_free, free_slope) : select(is_free, free_slope, fixed_slope);
}

/// apply_criteria(), of which a plain curve needs only what concerns its ends and borders.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE void prepare_roles(const Curve& curve, const Settings& settings) {
  if constexpr (Plain<Curve>) {
    set_end_slopes<ParabolaEnds>(curve, Settings{});
    const auto write_role = [&](Index knot) {
      curve.degree[knot] = role::fixed;
      if (knot == 0 || knot == curve.last()) return;
      curve.degree[knot] =
          select(role_of(curve, knot).is_free, Lane(role::free), Lane(role::fixed));
      curve.slope[knot] = 0.0;
    };
    write_role(curve.begin);
    write_role(curve.end);
  } else {
    apply_criteria(curve, settings);
  }
}

}  // namespace holdform::math
