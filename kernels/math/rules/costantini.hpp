#pragma once

#include "kernels/math/cubic/family.hpp"
#include "kernels/math/limits.hpp"

namespace holdform::math {

/// Costantini (1987); Iqbal (1998), (2.9). A slope may reach rho(q, k) times the gentler chord's.
struct Costantini : RuleDefaults {
  static constexpr const char* name = "costantini";
  static constexpr const char* summary = "a harmonic mean that tightens as q and k grow";
  static constexpr Keeps keeps = Keeps::monotonicity;
  static constexpr const char* source = "Costantini (1987)";
  static constexpr bool takes_as_published = true;
  static constexpr bool has_bounded_slopes = true;

  static constexpr Option options[] = {
      {.name = "costantini_q",
       .field = &Options::costantini_q,
       .c_slot = 6,
       .range = ValueRange::at_least(3).at_most(1000),
       .range_for =
           [](const Options& given) {
             return ValueRange::at_least(2 * given.costantini_k + 1).at_most(1000);
           },
       .help = "The rule's q, which must be above 2 k. The defaults give fritsch-butland"},
      {.name = "costantini_k",
       .field = &Options::costantini_k,
       .c_slot = 7,
       .range = ValueRange::at_least(1).at_most(499),
       .help = "The rule's k. A larger one tightens the curve"}};
  static RuleParameters parameters(const Options& given) {
    return {{rho_of(given.costantini_q, given.costantini_k)}};
  }

  static double rho_of(int q, int k) {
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
    const double rho = settings.parameters.values[0];
    const Lane lean = 1 / Lane(rho);
    const bool overshoots = rho > 3 && !settings.as_published;
    curves.set_inner_slopes([&](Index i) {
      const Lane gentle = gentler<Lane>(curves.chord[i - 1], curves.chord[i]);
      const Lane steep = steeper<Lane>(curves.chord[i - 1], curves.chord[i]);
      Lane times = steep / (gentle + lean * (steep - gentle));
      if (overshoots) times = min(times, Lane(3));
      return only_where(gentle != 0, gentle * times);
    });
    set_parabola_ends(curves, settings);
  }
};

}  // namespace holdform::math
