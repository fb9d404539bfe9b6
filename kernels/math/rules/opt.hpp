#pragma once

#include "kernels/math/variable/criteria.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::math {

/// Gabrielides and Sapidis (2018), (54): over each run of free knots,
///
///     v[i-1] + 2 v[i] + v[i+1] = 2 (s[i-1] + s[i]),
///
/// solved by the Thomas algorithm and then clamped. The matrix is the product of two bidiagonals of
/// ones: with each segment's excess u[i] = v[i] + v[i+1] - 2 s[i], a row says u[i-1] + u[i] = 0. So
/// a run has one excess up to its sign, and each sweep is a running sum with alternating signs. A
/// fixed knot restarts the sum, which lets one sweep cover all runs of any number of curves.
struct Opt : RuleDefaults {
  static constexpr const char* name = "opt";
  static constexpr const char* summary =
      "all slopes together, close to the chords in least squares";
  static constexpr double order = 2.5;
  static constexpr const char* cost = "two sweeps";
  static constexpr const char* source = "Gabrielides and Sapidis (2018)";
  static constexpr Locality locality = Locality::coupled;
  static constexpr int scratch_columns = 1;

  /// From right to left. It carries the slope that a knot would have if the excess were 0. Over m
  /// segments that misses by m times the excess.
  template <class Lane>
  struct Elimination {
    Lane carried;
    Lane segments = 0;

    /// Takes a knot and the segment after it. Returns that segment's excess if the knot is fixed.
    HOLDFORM_INLINE Lane step(Lane chord, Lane slope) {
      const Lane reached = twice_plus(chord, -carried);
      const Lane count = segments + 1;
      carried = select(is_free(slope), reached, slope);
      segments = only_where(is_free(slope), count);
      return (slope - reached) / count;
    }
  };

  /// From left to right, starting at a fixed knot.
  template <class Lane>
  struct Substitution {
    Lane carried = 0;
    Lane excess = 0;

    /// Returns the knot's slope.
    HOLDFORM_INLINE Lane step(Lane chord, Lane slope, Lane eliminated) {
      const Lane own = select(is_free(slope), carried, slope);
      excess = select(is_free(slope), -excess, eliminated);
      carried = twice_plus(chord, excess) - own;
      return own;
    }
  };

  /// A window's halves of the equations u[i-1] + u[i] = 0 at its borders, whose unknowns are the
  /// unclamped slopes there. Only the run beside each border counts.
  template <class Curve, class Real = typename Curve::Lane>
  HOLDFORM_PASS static Coupling<Real> couple(const Curve& curve) {
    const bool left_is_free = is_free(curve.slope[curve.begin]);
    const bool right_is_free = is_free(curve.slope[curve.end]);
    Coupling<Real> coupling{{1, 0, 0}, {1, 0, 0}};
    if (left_is_free) coupling.left = half_equation(curve, curve.begin, curve.end);
    if (coupling.left.across != 0) {
      const auto& [diagonal, across, value] = coupling.left;
      coupling.right = {diagonal, across, across > 0 ? value : -value};
    } else if (right_is_free) {
      coupling.right = half_equation(curve, curve.end, curve.begin);
    }
    return coupling;
  }

  /// The cyclic system, where no knot is fixed: the slope before chord(0), of so many chords. An
  /// even number leaves an alternating term open, and this is then the solution of least norm.
  template <class Chord>
  HOLDFORM_INLINE static double cyclic_slope(Chord chord, Index count) {
    const auto n = static_cast<double>(count);
    double sum = 0;
    for (Index j = 0; j < count; ++j) {
      const double weight = count % 2 == 1 ? 1 : (n - static_cast<double>(2 * j + 1)) / n;
      sum += (j % 2 == 0 ? weight : -weight) * chord(j);
    }
    return sum;
  }

 private:
  template <class Curve, class Real = typename Curve::Lane>
  HOLDFORM_INLINE static HalfEquation<Real> half_equation(const Curve& curve, Index border,
                                                          Index other_border) {
    const Index step = other_border > border ? 1 : -1;
    Index far = border + step;
    while (far != other_border && is_free(curve.slope[far])) far += step;
    const Index segments = (far - border) * step;
    const Index nearest = step > 0 ? border : border - 1;
    const auto chord = [&](Index j) { return curve.chord[nearest + j * step]; };

    // Two chords at a time, which cancel before they are summed.
    Real sum = segments % 2 == 1 ? chord(segments - 1) : 0;
    for (Index j = 0; j + 1 < segments; j += 2) sum += chord(j) - chord(j + 1);
    const Real share = 1 / static_cast<Real>(segments);
    const Real across = segments % 2 == 1 ? share : -share;
    if (is_free(curve.slope[far])) return {share, across, 2 * sum * share};
    return {share, 0, 2 * sum * share - across * curve.slope[far]};
  }
};

}  // namespace holdform::math
