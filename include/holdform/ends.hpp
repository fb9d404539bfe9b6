// What a curve is beyond each of its ends. Compiles as host code and as CUDA device code.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"
#include "holdform/extrapolate.hpp"

namespace holdform {

/// A rule, or a constant.
struct End {
  Extrapolate rule = Extrapolate::nan;
  double fill = detail::not_a_number;  ///< Unless the rule follows the curve.

  End() = default;
  HOLDFORM_INLINE End(Extrapolate given) : rule(given) {}   // NOLINT(*-explicit-*)
  HOLDFORM_INLINE End(double constant) : fill(constant) {}  // NOLINT(*-explicit-*)

  [[nodiscard]] HOLDFORM_INLINE bool follows_curve() const {
    return rule == Extrapolate::clamp || rule == Extrapolate::linear;
  }
  [[nodiscard]] HOLDFORM_INLINE bool has_values() const { return follows_curve() || fill == fill; }
};

struct Ends {
  End below;
  End above;

  Ends() = default;
  HOLDFORM_INLINE Ends(Extrapolate both) : below(both), above(both) {}  // NOLINT(*-explicit-*)
  HOLDFORM_INLINE Ends(End low, End high) : below(low), above(high) {}

  [[nodiscard]] HOLDFORM_INLINE bool has(Extrapolate rule) const {
    return below.rule == rule || above.rule == rule;
  }
};

}  // namespace holdform
