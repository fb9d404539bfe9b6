#pragma once

#include "kernels/math/bends.hpp"
#include "kernels/math/quadratic/family.hpp"
#include "kernels/math/quadratic/slopes.hpp"

namespace holdform::math {

/// The 1/2-algorithm of McAllister and Roulier (1978) over every run of data that steepens in one
/// direction, which by symmetry is the paper's increasing convex case. Knots and segments are
/// counted in that direction, and slopes are magnitudes.
template <class Curve, class Lane = typename Curve::Lane>
class HalfSweep {
 public:
  HOLDFORM_INLINE HalfSweep(const Curve& curve, bool forwards)
      : curve_(curve), forwards_(forwards) {}

  /// Finds the range of slopes at each knot from which single quadratics lead back to the start of
  /// its run. Where a range would be empty, a knot goes into one of the two segments before. A
  /// given slope ends a run.
  HOLDFORM_PASS void reach(const GivenSlopes given) const {
    low(0) = select(is_given(given.at(curve_, knot(0))), not_a_number, 0.0);
    high(0) = size(0);
    for (Index k = 1; k < curve_.last(); ++k) {
      const Lane before = size(k - 1);
      const Lane after = size(k);
      const auto in_run = same_sign(curve_.chord[segment(k - 1)], curve_.chord[segment(k)]) &&
                          after > before && data_bend(curve_, knot(k)) != 0.0 &&
                          !is_given(given.at(curve_, knot(k)));
      // A narrower range than this is lost in the rounding of the knots.
      const Lane width = curve_.width(segment(k));
      const Lane least = 0x1p-44 * (after * (16.0 + x_rounding<Lane>(curve_.x[knot(k)], width)) +
                                    abs(curve_.y[knot(k)]) / width);

      Lane from = 2.0 * before - high(k - 1);
      Lane to = min(after, 2.0 * before - low(k - 1));
      auto linked = to - from > least;
      if (k >= 2 && any(in_run && !linked)) {
        const auto inserted = insert(k, in_run && !linked, least);
        from = select(inserted, before, from);
        to = select(inserted, min(after, 2.0 * before - low(k - 1)), to);
        linked = linked || inserted;
      }
      // Otherwise the run starts afresh, and Schumaker's knot joins it to what came before.
      low(k) = select(in_run, select(linked, from, before), not_a_number);
      high(k) = select(linked, to, min(after, 2.0 * before));
      wanted(k - 1) = select(in_run && !linked, infinity, wanted(k - 1));
    }
  }

  /// Takes the middle of each run's last range, and goes back from there.
  HOLDFORM_PASS void choose() const {
    Lane next = not_a_number;
    for (Index k = curve_.last() - 1; k >= 0; --k) {
      const auto linked = next == next && wanted(k) != infinity;
      Lane slope = 2.0 * size(k) - next;
      if (k + 1 < curve_.last())
        slope = select(wanted(k) == wanted(k), next - (size(k + 1) - high(k)), slope);
      slope = select(linked, clamp(slope, low(k), high(k)), 0.5 * (low(k) + high(k)));
      const auto in_run = low(k) == low(k) && (linked || everywhere<Lane>(k > 0));
      next = select(in_run, slope, not_a_number);
      slope = select(curve_.chord[segment(k)] > 0.0, slope, 0.0 - slope);
      curve_.slope[knot(k)] = select(in_run, slope, curve_.slope[knot(k)]);
    }
  }

 private:
  /// (4.11) and (4.12), in segment k - 2 if it is still one quadratic. Returns where that worked.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> insert(Index k, MaskOf<Lane> where, Lane least) const {
    const Segment<Lane> whole = segment_of(curve_, segment(k - 2));
    const Lane start = 0.5 * (low(k - 2) + high(k - 2));
    const Lane share = 2.0 * (size(k - 2) - start) / (size(k - 1) - start);
    const Lane x = curve_.x[knot(k - 1)] - (forwards_ ? share : -share) * whole.width();
    const Lane range = min(start - low(k - 2), 0.5 * (size(k - 1) - start));

    const auto works = where && low(k - 1) == low(k - 1) && wanted(k - 2) != wanted(k - 2) &&
                       has_room(whole.left.x, x, whole.right.x, clearance(whole)) &&
                       min(range, size(k) - size(k - 1)) > least;
    wanted(k - 2) = select(works, x, wanted(k - 2));
    high(k - 2) = select(works, start, high(k - 2));
    low(k - 1) = select(works, size(k - 1) - range, low(k - 1));
    high(k - 1) = select(works, size(k - 1), high(k - 1));
    return works;
  }

  [[nodiscard]] HOLDFORM_INLINE Index knot(Index k) const {
    return forwards_ ? k : curve_.last() - k;
  }
  [[nodiscard]] HOLDFORM_INLINE Index segment(Index k) const { return forwards_ ? k : knot(k) - 1; }
  [[nodiscard]] HOLDFORM_INLINE Lane size(Index k) const { return abs(curve_.chord[segment(k)]); }

  /// The paper's m, which is NaN outside a run, and M.
  [[nodiscard]] HOLDFORM_INLINE Lane& low(Index k) const { return curve_.borrow_degrees()[k]; }
  [[nodiscard]] HOLDFORM_INLINE Lane& high(Index k) const { return curve_.scratch(1)[k]; }

  /// NaN for no knot, and infinity for Schumaker's.
  [[nodiscard]] HOLDFORM_INLINE Lane& wanted(Index k) const {
    return curve_.scratch(wanted_knot_column)[segment(k)];
  }

  Curve curve_;
  bool forwards_;
};

struct Half : RuleDefaults {
  static constexpr const char* name = "half";
  static constexpr const char* summary = "McAllister and Roulier's, with few knots on convex data";
  static constexpr const char* cost = "four sweeps";
  static constexpr const char* source = "McAllister and Roulier (1978)";
  static constexpr Locality locality = Locality::global;
  static constexpr int scratch_columns = 2;

  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    const Index last = curve.last();
    const auto wanted = curve.scratch(wanted_knot_column);
    set_butland_slopes(curve, settings);  // For extrema and straight runs.
    for (Index i = 0; i < last; ++i) wanted[i] = not_a_number;
    for (int pass = 0; pass < 2; ++pass) {
      const HalfSweep<Curve> sweep(curve, pass == 0);
      sweep.reach(GivenSlopes::of(settings));
      sweep.choose();
    }
    // An end segment with a knot of the paper's is not the one parabola of close_ends().
    const Lane left = curve.slope[0];
    const Lane right = curve.slope[last];
    close_ends(curve, settings);
    curve.slope[0] = select(wanted[0] < infinity, left, curve.slope[0]);
    curve.slope[last] = select(wanted[last - 1] < infinity, right, curve.slope[last]);
  }
};

}  // namespace holdform::math
