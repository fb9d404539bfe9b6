#pragma once

#include "kernels/math/bends.hpp"
#include "kernels/math/quadratic/slopes.hpp"

namespace holdform::math {

/// Frey's iteration; Iqbal (1998), (3.35). From Butland's slopes, each sweep gives every knot the
/// tangent of the conic through it that has its two neighbours' points and slopes.
struct Frey : RuleDefaults {
  static constexpr const char* name = "frey";
  static constexpr const char* summary = "Butland's slopes, rounded off where the data are convex";
  static constexpr const char* cost = "one sweep, or more on request";
  static constexpr const char* source = "Frey (1985)";
  static constexpr bool takes_as_published = true;
  static constexpr Locality locality = Locality::global;

  static constexpr Option options[] = {{.name = "frey_sweeps",
                                        .field = &Options::frey_sweeps,
                                        .c_slot = 10,
                                        .range = ValueRange::at_least(0).at_most(1000),
                                        .help = "Passes over the slopes"}};
  static RuleParameters parameters(const Options& given) {
    return {{static_cast<double>(given.frey_sweeps)}};
  }

  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    set_butland_slopes(curve, settings);
    const int sweeps = static_cast<int>(settings.parameters.values[0]);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      Lane previous = curve.slope[0];
      for (Index i = 1; i < curve.last(); ++i) {
        const Lane slope = improved(curve, i, previous, settings.as_published);
        previous = curve.slope[i];
        curve.slope[i] = slope;
      }
      close_ends(curve, settings);
    }
  }

 private:
  template <class Curve, class Lane>
  HOLDFORM_INLINE static Lane improved(const Curve& curve, Index i, Lane previous, bool anywhere) {
    const Neighbours<Lane> at = around(curve, i);
    const Lane bend = data_bend(curve, i);
    const Lane bend_before = at.s0 - previous;
    const Lane bend_after = curve.slope[i + 1] - at.s1;
    // The thesis's quotient, measured from the gentler chord, whose digits the steeper would
    // swamp. Its A1 A2 should be A1 A3.
    const Lane back = 1.0 + (1.0 - at.share()) * (bend / bend_before);
    const Lane ahead = 1.0 + at.share() * (bend / bend_after);
    const auto steepens = abs(at.s0) < abs(at.s1);
    const Lane odds = select(steepens, back, ahead) / select(steepens, ahead, back);
    const Lane slope =
        select(steepens, at.s0, at.s1) + select(steepens, bend, -bend) / (1.0 + odds);

    auto applies = same_sign(at.s0, at.s1) && bend != 0.0 && abs(slope) < infinity;
    if (anywhere) return select(applies, slope, curve.slope[i]);
    // Only between two convex segments is every slope between the chords' safe.
    applies = applies && same_sign(bend, bend_before) && same_sign(bend, bend_after);
    if (i > 1) applies = applies && data_bend(curve, i - 1) != 0.0;
    if (i + 1 < curve.last()) applies = applies && data_bend(curve, i + 1) != 0.0;
    return select(applies, clamp(slope, at.s0, at.s1), curve.slope[i]);
  }
};

}  // namespace holdform::math
