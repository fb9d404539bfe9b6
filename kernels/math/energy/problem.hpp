// A curve as the optimisers see it: free of units, with the shape that each segment must keep.
#pragma once

#include "kernels/math/energy/region.hpp"
#include "kernels/math/given.hpp"

namespace holdform::math::energy {

/// Beside the largest of its kind, a slope or a weight below this counts as nothing. Products of a
/// few such numbers are still far from underflow.
inline constexpr double negligible = 0x1p-100;

/// In Problem::bend(), a segment between collinear points.
inline constexpr double straight = 2;

/// The scratch columns that Problem names. A program's memory follows them.
inline constexpr int problem_columns = 8;

template <class Curve>
struct Problem : Curve {
  using Lane = typename Curve::Lane;
  using Column = decltype(Curve::x);

  GivenSlopes given_slopes;
  Region region;
  Lane unit = 1.0;  ///< The steepest slope, in which all others are measured.
  Lane per_unit = 1.0;
  Lane least_width = 1.0;

  HOLDFORM_ROUTINE Problem(const Curve& curve, const Settings& settings)
      : Curve(curve),
        given_slopes(GivenSlopes::of(settings)),
        region(Region::polygon(settings.polygon, settings.require_convexity)) {}

  /// For each segment: 1 if it must not fall, -1 if it must not rise, 0 if it may do both.
  [[nodiscard]] HOLDFORM_INLINE Column direction() const { return this->scratch(0); }
  /// For each segment: 1 if it must be convex, -1 if concave, 0 if neither; or `straight`.
  [[nodiscard]] HOLDFORM_INLINE Column bend() const { return this->scratch(1); }
  /// For each knot, the range of slopes that the shape of the whole curve allows.
  [[nodiscard]] HOLDFORM_INLINE Column low() const { return this->scratch(2); }
  [[nodiscard]] HOLDFORM_INLINE Column high() const { return this->scratch(3); }
  /// The changes of all slopes that move one end slope by 1, and no jump of the second derivative.
  [[nodiscard]] HOLDFORM_INLINE Column left_mode() const { return this->scratch(4); }
  [[nodiscard]] HOLDFORM_INLINE Column right_mode() const { return this->scratch(5); }
  /// For each segment, the size of the scaled chord slopes nearby.
  [[nodiscard]] HOLDFORM_INLINE Column size() const { return this->scratch(6); }
  [[nodiscard]] HOLDFORM_INLINE Column temporary() const { return this->scratch(7); }
  [[nodiscard]] HOLDFORM_INLINE Column memory() const { return this->scratch(problem_columns); }

  [[nodiscard]] HOLDFORM_INLINE Lane scaled_chord(Index segment) const {
    return this->chord[segment] * per_unit;
  }
  [[nodiscard]] HOLDFORM_INLINE Lane scaled_slope(Index knot) const {
    return this->slope[knot] * per_unit;
  }

  /// 1 / width, scaled to be at most 1.
  [[nodiscard]] HOLDFORM_INLINE Lane weight(Index segment) const {
    return max(least_width / this->width(segment), Lane(negligible));
  }

  /// NaN where the slope is free. The second derivative may jump at an inner knot where it is not.
  [[nodiscard]] HOLDFORM_INLINE Lane given(Index knot) const {
    return given_slopes ? given_slopes.at(*this, knot) : Lane(not_a_number);
  }

  [[nodiscard]] HOLDFORM_INLINE AllowedRange<Lane> range(Index knot) const {
    return {low()[knot], high()[knot]};
  }

  /// Is at least 0 where a piece of this segment is on the right side of region.side[i].
  template <class Value>
  [[nodiscard]] HOLDFORM_INLINE Value margin(Index segment, int i,
                                             const Piece<Value>& piece) const {
    const Lane sign = i < region.sides       ? direction()[segment]
                      : i + 1 < region.count ? min(bend()[segment], Lane(1.0))
                                             : one_if<Lane>(bend()[segment] == straight);
    return sign * region.side[i].of(piece);
  }

  /// Sets the units and size().
  HOLDFORM_ROUTINE void measure() {
    const Index segments = this->last();
    unit = 0x1p-1020;
    for (Index i = 0; given_slopes && i <= segments; ++i) unit = max(abs(given(i)), unit);
    least_width = infinity;
    for (Index i = 0; i < segments; ++i) {
      unit = max(unit, abs(this->chord[i]));
      least_width = min(least_width, this->width(i));
    }
    per_unit = 1.0 / unit;

    // In a C2 spline, a disturbance shrinks by half or more from each knot to the next.
    Lane nearby = 0.0;
    for (Index i = 0; i < segments; ++i) {
      if (given_slopes) nearby = max(abs(given(i)) * per_unit, nearby);
      size()[i] = nearby = max(0.5 * nearby, abs(scaled_chord(i)) + negligible);
    }
    nearby = 0.0;
    for (Index i = segments - 1; i >= 0; --i) {
      if (given_slopes) nearby = max(abs(given(i + 1)) * per_unit, nearby);
      size()[i] = nearby = max(0.5 * nearby, size()[i]);
    }
  }
};

}  // namespace holdform::math::energy
