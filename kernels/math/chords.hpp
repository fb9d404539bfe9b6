// The first stencil over a curve: its chord slopes, and bounds that show whether it is clean.
#pragma once

#include "kernels/math/curve.hpp"
#include "kernels/math/underflow.hpp"

namespace holdform::math {

/// Four ulps: what rounding the data and differencing them can leave behind.
template <class Lane>
inline constexpr ScalarOf<Lane> data_noise = 4 * epsilon_of<Lane>;

/// Two chord slopes closer than this many times the noise leave no room for a slope between them
/// that keeps the default share zeta from each.
inline constexpr int zeta_room = 64;

/// A width with fewer digits than this, half of the lane's, is a difference of exact x. So x is at
/// most twice this many times any other width.
template <class Lane>
inline constexpr ScalarOf<Lane> exact_width_limit = sizeof(ScalarOf<Lane>) == 8 ? 0x1p26 : 0x1p12;

/// |x| in units of the width, which is what rounding x multiplies a chord slope's error by. It is 0
/// where the width shows x to be exact, as timestamps are, so that their origin does not matter.
template <class Lane>
HOLDFORM_INLINE Lane x_rounding(Lane x, Lane width) {
  const Lane digits = width * normalising_scale(width);
  const Lane shift = 4 / (exact_width_limit<Lane> * epsilon_of<Lane>);
  return only_where(abs(((digits + shift) - shift) - digits) > 0, abs(x) / width);
}

/// Bounds on the segments of one curve or of many. Loose bounds cost time, and change no result.
template <class Lane>
struct ChordBounds {
  Lane least_width = Lane(infinity);
  Lane least_chord = Lane(infinity);
  Lane chord_sum = 0;  ///< Stands in for the largest, since a maximum would lose a NaN.
  Lane largest_x = 0;
  Lane largest_y = 0;

  HOLDFORM_INLINE void add_knot(Lane x, Lane y) {
    largest_x = max(abs(x), largest_x);
    add_value(y);
  }

  HOLDFORM_INLINE void add_value(Lane y) { largest_y = max(abs(y), largest_y); }

  HOLDFORM_INLINE void add_chord(Lane chord, MaskOf<Lane> is_segment) {
    least_chord = min(abs(chord), least_chord);
    chord_sum = chord_sum + only_where(is_segment, abs(chord));
  }

  /// Returns the chord slope. Where there is no segment, the width must be NaN.
  HOLDFORM_INLINE Lane add_segment(Lane width, Lane rise, MaskOf<Lane> is_segment) {
    const Lane chord = rise / width;
    least_width = min(width, least_width);
    add_chord(chord, is_segment);
    return chord;
  }

  /// Without the chords, from the sums of all |x| and all |y|.
  HOLDFORM_INLINE static ChordBounds of_sums(Lane least_width, Lane x_sum, Lane y_sum) {
    return {least_width, 0, y_sum / least_width, x_sum, y_sum};
  }

  /// True if the points are certainly finite, strictly ascending and far from overflow. Otherwise
  /// clean() must decide.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_clean() const {
    // No rise exceeds the steepest chord slope times the span.
    return least_width >= narrowest<Lane> && chord_sum * (2 * largest_x + 1) <= steepest<Lane> / 2;
  }

  /// For the bounds of a single curve. If so, clean() must decide that too.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> may_underflow() const {
    return least_chord < narrowest<Lane> && largest_y > 0 &&
           Underflow<Lane>::is_possible(2 * largest_x, largest_y);
  }

  /// Under the default criteria no segment is flat, and no knot whose two slopes differ by more
  /// than this is collinear. Infinite if that cannot be said. It takes the worst case of each term
  /// in is_flat() and is_collinear(), and doubles it.
  [[nodiscard]] HOLDFORM_INLINE Lane slope_noise() const {
    const Lane rounded_x = min(largest_x, (4 * exact_width_limit<Lane>)*least_width);
    const Lane worst = (largest_y + chord_sum * rounded_x) / least_width + zeta_room * chord_sum;
    // Two slopes above this, or an ulp of one and the other, have a product that keeps its sign.
    const Lane least = square_root(Lane(narrowest<Lane>)) / epsilon_of<Lane>;
    const Lane noise = max(least, (2 * data_noise<Lane>)*worst);
    return select(least_chord > noise, noise, Lane(infinity));
  }
};

/// Fills curve.chord.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS ChordBounds<Lane> measure_chords(const Curve curve) {
  ChordBounds<Lane> bounds;
  bounds.add_knot(curve.x[0], curve.y[0]);
  for (Index i = 0; i < curve.last(); ++i) {
    bounds.add_knot(curve.x[i + 1], curve.y[i + 1]);
    curve.chord[i] =
        bounds.add_segment(curve.width(i), curve.y[i + 1] - curve.y[i], everywhere<Lane>(true));
  }
  return bounds;
}

}  // namespace holdform::math
