#pragma once

#include "kernels/math/cubic/family.hpp"
#include "kernels/math/limits.hpp"

namespace holdform::math {

/// Costantini (1987); Iqbal (1998), (2.9). A slope may reach rho(q, k) times the gentler chord's.
struct Costantini : RuleDefaults {
  static constexpr const char* name = "costantini";
  static constexpr const char* summary = "a harmonic mean that tightens as q and k grow";
  static constexpr bool has_bounded_slopes = true;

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

  template <class Curves, class Lane>
  HOLDFORM_INLINE static void set_slopes(const Curves& curves, const Settings& settings,
                                         Outcome<Lane>& /*outcome*/) {
    const Lane lean = Lane(1 / settings.costantini_rho);
    const bool overshoots = settings.costantini_rho > 3 && !settings.as_published;
    curves.set_inner_slopes([&](Index i) {
      const Lane gentle = gentler<Lane>(curves.chord[i - 1], curves.chord[i]);
      const Lane steep = steeper<Lane>(curves.chord[i - 1], curves.chord[i]);
      Lane times = steep / (gentle + lean * (steep - gentle));
      if (overshoots) times = lesser(times, Lane(3));
      return only_where(gentle != 0, gentle * times);
    });
    set_parabola_ends(curves, settings);
  }
};

}  // namespace holdform::math
