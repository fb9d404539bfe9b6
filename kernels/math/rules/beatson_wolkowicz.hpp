#pragma once

#include "kernels/math/cubic/not_a_knot.hpp"
#include "kernels/math/cubic/split.hpp"

namespace holdform::math {

/// The second algorithm of Beatson and Wolkowicz (1989); Iqbal (1998), section 2.6.
struct BeatsonWolkowicz : RuleDefaults {
  static constexpr const char* name = "beatson-wolkowicz";
  static constexpr const char* summary = "the not-a-knot spline, relaxed and split until monotone";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr double order = 4;
  static constexpr const char* cost = "three sweeps";
  static constexpr const char* source = "Beatson and Wolkowicz (1989)";
  static constexpr Locality locality = Locality::global;
  static constexpr int growth = 2;

  static constexpr Option options[] = {{.name = "beatson_chi",
                                        .field = &Options::beatson_chi,
                                        .c_slot = 9,
                                        .range = ValueRange::at_least(1).at_most(2),
                                        .help = "How far a new knot is moved off the cubic",
                                        .placeholder = "C"}};
  static RuleParameters parameters(const Options& given) { return {{given.beatson_chi}}; }

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_PASS static void set_slopes(const Curve curve, const Settings& settings) {
    const Index last = curve.last();
    set_not_a_knot_slopes(curve, settings);
    for (Index i = 0; i <= last; ++i) {
      const Lane way = gentler(curve.chord[i > 0 ? i - 1 : 0], curve.chord[i < last ? i : i - 1]);
      const Lane size = min(abs(curve.slope[i]), Lane(steepest<Lane>));
      curve.slope[i] = select(way > 0.0, size, select(way < 0.0, 0.0 - size, 0.0));
    }
    for (Index i = 0; i < last; ++i) {
      for (Index knot = i; settings.has_given_slope() && knot <= i + 1; ++knot)
        set_given_slope(curve, knot, settings);
      relax(curve, i);
    }
    set_given_end_slopes(curve, settings);
  }

  /// Step 5. The knot mirrors the gentle end in the dip, and is lifted by chi times what it takes.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_INLINE static NewKnots<Lane> new_knots(const Curve& curve, Index i,
                                                  const Settings& settings) {
    const Segment<Lane> whole = segment_of(curve, i);
    const auto& [left, right] = whole;
    const Lane chord = curve.chord[i];
    const auto from_left = abs(left.slope) < abs(right.slope);
    const Knot<Lane> gentle = select_knot(from_left, left, right);
    const Lane steep = select(from_left, right.slope, left.slope);
    // Only a given slope can lie outside the two squares in which a knot helps.
    const auto splits = !is_monotone(left.slope, right.slope, chord) &&
                        held(gentle.slope, 1.0, chord) == gentle.slope &&
                        held(steep, 4 + 0x1p-48, chord) == steep;
    if (!any(splits)) return {};

    const Inflection<Lane> dip = Inflection<Lane>::of(gentle.slope, steep, chord);
    const Lane x = gentle.x + select(from_left, 2.0, -2.0) * dip.share * whole.width();
    const double chi = settings.parameters.values[0];
    const Lane mean = (gentle.slope + 2 * (1 - chi) * dip.slope) / 3.0;
    return {{select(splits, x, not_a_number), gentle.y + (x - gentle.x) * mean, gentle.slope, 0.0}};
  }

 private:
  /// Step 4. Draws slopes above the chord's toward it, further than monotonicity alone demands.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_INLINE static void relax(const Curve& curve, Index i) {
    const Lane chord = curve.chord[i];
    const auto dips = !is_monotone(curve.slope[i], curve.slope[i + 1], chord);
    if (!any(dips)) return;
    const Lane size = abs(chord);
    const Lane left = abs(curve.slope[i]) - size;
    const Lane right = abs(curve.slope[i + 1]) - size;
    const Lane larger = max(left, right);
    const Lane ratio = min(left, right) / larger;
    const Lane at_boundary = 3.0 * (1.0 + ratio) / (1.0 + ratio * (1.0 + ratio));
    const Lane relaxed = max(0.5 * at_boundary, 2.0 * at_boundary - larger / size);
    const auto draw = [&](Index knot, Lane excess) {
      curve.slope[knot] = select(dips && excess > 0.0 && relaxed * size < larger,
                                 chord * (1.0 + relaxed * (excess / larger)), curve.slope[knot]);
    };
    draw(i, left);
    draw(i + 1, right);
  }
};

}  // namespace holdform::math
