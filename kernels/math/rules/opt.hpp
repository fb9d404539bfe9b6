#pragma once

#include "kernels/math/variable/plain.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::math {

/// Gabrielides and Sapidis (2018), (54): over each run of free knots,
///
///     v[i-1] + 2 v[i] + v[i+1] = 2 (s[i-1] + s[i]),
///
/// solved by the Thomas algorithm and then clamped. The m-th pivot of a run is always (m + 1)/m, so
/// scaling row m by m takes the divisions out of the recurrences. A fixed knot is a row with m = 0,
/// which lets one sweep cover all runs, wherever each lane has them.
struct Opt : RuleDefaults {
  static constexpr const char* name = "opt";
  static constexpr const char* summary =
      "all slopes together, close to the chords in least squares";
  static constexpr Reach reach = Reach::coupled;

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static void set_free_slopes(const Curve curve, const Settings& settings) {
    set_free_slopes(curve, settings, [](Index) {});
  }

  /// Calls then(knot) from right to left, as each knot between the borders gets its slope.
  template <class Curve, class Then, class Lane = typename Curve::Lane>
  HOLDFORM_INLINE static void set_free_slopes(const Curve& curve, const Settings& settings,
                                              Then then) {
    const double zeta = settings.zeta;
    const auto settle = [&](Index i, MaskOf<Lane> free, Lane slope) {
      curve.slope[i] = unless_fixed<Curve>(
          free, admissible(slope, curve.chord[i - 1], curve.chord[i], zeta), slope);
    };
    const Lane left = border_slope(curve, curve.begin, curve.left_border);
    const Lane right = border_slope(curve, curve.end, curve.right_border);
    if (curve.begin > 0) settle(curve.begin, is_free(curve, curve.begin), left);
    if (curve.end < curve.last()) settle(curve.end, is_free(curve, curve.end), right);
    sweep(curve, left, right, [&](Index i, MaskOf<Lane> free, Lane slope) {
      settle(i, free, slope);
      then(i);
    });
  }

  /// The unknowns are the unclamped slopes at the borders. The window is solved with both at zero,
  /// and a run of m free knots beside one passes on a known share, 1/(m + 1), of whatever it turns
  /// out to be.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static Coupling<Lane> couple(const Curve curve, const Settings& settings) {
    prepare_roles(curve, settings);
    const Index begin = curve.begin;
    const Index end = curve.end;
    Lane leading = 0.0;
    auto unbroken = everywhere<Lane>(true);
    for (Index i = begin + 1; i < end && any(unbroken); ++i) {
      unbroken = unbroken && role_of(curve, i).is_free;
      leading = leading + select(unbroken, Lane(1.0), Lane(0.0));
    }
    curve.slope[begin] = border_slope(curve, begin, Lane(0.0));
    curve.slope[end] = border_slope(curve, end, Lane(0.0));
    const Lane trailing = sweep(curve, curve.slope[begin], curve.slope[end],
                                [&](Index i, MaskOf<Lane>, Lane slope) { curve.slope[i] = slope; });

    const double parity = (end - begin) % 2 == 1 ? 1 : -1;
    const auto linked = unbroken && is_free(curve, begin) && is_free(curve, end);
    const Lane across = select(linked, parity / (leading + 1.0), 0.0);
    const auto half = [&](Index border, Index inner, Index segment, Lane run) {
      const auto free = is_free(curve, border);
      return HalfEquation<Lane>{select(free, 1.0 / (run + 1.0), 1.0), across,
                                select(free, 2.0 * curve.chord[segment] - curve.slope[inner], 0.0)};
    };
    return {half(begin, begin + 1, begin, leading), half(end, end - 1, end - 1, trailing)};
  }

 private:
  template <class Curve>
  HOLDFORM_INLINE static auto is_free(const Curve& curve, Index knot) {
    return curve.degree[knot] >= role::free;
  }

  template <class Curve, class Lane>
  HOLDFORM_INLINE static Lane border_slope(const Curve& curve, Index knot, Lane unknown) {
    return select(is_free(curve, knot), unknown, curve.slope[knot]);
  }

  /// Calls visit(knot, is free, slope) from right to left, between the borders. Returns the m of
  /// the knot before `end`.
  template <class Curve, class Lane, class Visit>
  HOLDFORM_INLINE static Lane sweep(const Curve& curve, Lane left, Lane right, Visit visit) {
    Lane rank = 0.0;
    Lane carried = left;
    for (Index i = curve.begin + 1; i < curve.end; ++i) {
      const KnotRole<Lane> knot = role_of(curve, i);
      const Lane sum = curve.chord[i - 1] + curve.chord[i];
      rank = only_where(knot.is_free, rank + 1.0);
      carried = unless_fixed<Curve>(knot.is_free, rank * (sum + sum) - carried, knot.slope);
      // The row becomes v[i] + degree[i] v[i+1] = slope[i]. Nothing in this loop waits for the
      // division.
      const Lane scale = 1.0 / (rank + 1.0);
      curve.slope[i] = carried * scale;
      curve.degree[i] = Plain<Curve> ? rank * scale : select(knot.is_free, rank * scale, knot.role);
      fetch_ahead<Ahead::x>(curve, i);
    }
    Lane slope = right;
    for (Index i = curve.end - 1; i > curve.begin; --i) {
      const Lane upper = curve.degree[i];
      const Lane own = curve.slope[i];
      const auto free = upper > 0.0;
      slope = Plain<Curve> ? own - upper * slope : select(free, own - upper * slope, own);
      visit(i, free, slope);
    }
    return rank;
  }
};

}  // namespace holdform::math
