#pragma once

#include "kernels/math/ahead.hpp"
#include "kernels/math/cubic/family.hpp"
#include "kernels/math/limits.hpp"

namespace holdform::math {

/// Costantini (1987); Iqbal (1998), (2.9). A slope may reach rho(q, k) times the gentler chord's.
struct Costantini : RuleDefaults {
  static constexpr const char* name = "costantini";
  static constexpr const char* summary = "a harmonic mean that tightens as q and k grow";

  static double rho(int q, int k) {
    double binomial = 1;
    double tail = 0;
    double middle = 0;
    for (int j = 0; j < q - k; ++j) {
      (j < k ? tail : middle) += binomial;
      binomial = binomial * (q - 1 - j) / (j + 1);
    }
    return q / (2 * k - 2 * (q - 2 * k) * (tail / middle));
  }

  template <class Curve, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curve& curve, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    const double lean = 1 / settings.costantini_rho;
    const bool overshoots = settings.costantini_rho > 3 && !settings.as_published;
    set_parabola_ends(curve, settings);
    for (Index i = 1; i < curve.last(); ++i) {
      fetch_ahead<Ahead::x, Ahead::y>(curve, i);
      const Lane gentle = gentler(curve.chord[i - 1], curve.chord[i]);
      const Lane steep = steeper(curve.chord[i - 1], curve.chord[i]);
      Lane times = steep / (gentle + lean * (steep - gentle));
      if (overshoots) times = lesser(times, Lane(3.0));
      curve.slope[i] = select(gentle == 0.0, 0.0, gentle * times);
    }
  }
};

}  // namespace holdform::math
