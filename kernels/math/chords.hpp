// The first pass over a curve: its chord slopes, and whether it needs cleaning.
#pragma once

#include <limits>

#include "kernels/math/curve.hpp"

namespace holdform::math {

/// The largest rise or chord slope. It leaves room for the small multiples that formulas take.
inline constexpr double steepest = 0x1p1019;
inline constexpr double narrowest = std::numeric_limits<double>::min();

/// Bounds on a curve's segments. A sum stands in for the maximum, which would lose a NaN.
template <class Lane>
struct Survey {
  Lane least_width = infinity;
  Lane least_chord = infinity;
  Lane least_bend = infinity;  ///< Between two chord slopes.

  Lane chord_sum = 0.0;
  Lane last_chord = infinity;

  /// Takes in the next segment, and sets its chord slope.
  template <class Curve>
  HOLDFORM_INLINE void add(const Curve& curve, Index i) {
    const Lane width = curve.width(i);
    const Lane chord = (curve.y[i + 1] - curve.y[i]) / width;
    curve.chord[i] = chord;
    least_width = lesser(least_width, width);
    least_chord = lesser(least_chord, magnitude(chord));
    least_bend = lesser(least_bend, magnitude(chord - last_chord));

    chord_sum = chord_sum + magnitude(chord);
    last_chord = chord;
  }
};

/// Fills curve.chord.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Survey<Lane> survey_chords(const Curve& curve) {
  Survey<Lane> survey;
  for (Index i = 0; i < curve.last(); ++i) {
    survey.add(curve, i);
    fetch_ahead<Ahead::results, Ahead::degrees>(curve, i);
  }
  return survey;
}

/// True for lanes that are certainly clean: finite, strictly ascending and far from overflow. The
/// others need clean() and overflows() to decide.
template <class Curve, class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_clean(const Curve& curve, const Survey<Lane>& survey) {
  // No rise exceeds the steepest chord slope times the span.
  const Lane span = curve.x[curve.last()] - curve.x[0];
  return survey.least_width >= narrowest && survey.chord_sum * (span + 1.0) <= 0.5 * steepest;
}

/// Fills curve.chord, and returns is_clean().
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> measure_chords(const Curve curve) {
  return is_clean(curve, survey_chords(curve));
}

/// True for lanes that hold the declared fill value.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_PASS MaskOf<Lane> holds_fill(const Curve curve, const Settings& settings) {
  auto found = everywhere<Lane>(false);
  if (!settings.missing_y) return found;
  for (Index i = 0; i < curve.count; ++i) {
    found =
        found || curve.x[i] == settings.missing_x.value || curve.y[i] == settings.missing_y.value;
  }
  return found;
}

/// Whether a segment of a clean curve is beyond the arithmetic.
HOLDFORM_INLINE bool overflows(double width, double rise) {
  return !(width >= narrowest && magnitude(rise) <= steepest &&
           magnitude(rise / width) <= steepest);
}

/// Whether a clean curve fails with Failure::overflow. x and y are indexed by knot.
template <class Row>
HOLDFORM_INLINE bool overflows(const Row& x, const Row& y, Index count) {
  bool found = !(x[count - 1] - x[0] < infinity);
  for (Index i = 0; i + 1 < count; ++i)
    found = found || overflows(x[i + 1] - x[i], y[i + 1] - y[i]);
  return found;
}

}  // namespace holdform::math
