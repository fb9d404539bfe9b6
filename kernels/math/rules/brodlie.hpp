#pragma once

#include "kernels/math/ends.hpp"

namespace holdform::math {

/// Gabrielides and Sapidis (2018), (47).
struct Brodlie : RuleDefaults {
  static constexpr const char* name = "brodlie";
  static constexpr const char* summary = "a harmonic mean weighted by the widths, as inside PCHIP";

  template <class Lane>
  HOLDFORM_INLINE static Lane slope(const Neighbours<Lane>& at) {
    const Lane blend = (2.0 * at.s1 + at.s0) + at.share() * (at.s0 - at.s1);
    return select(same_sign(at.s0, at.s1), at.s0 * (3.0 * at.s1 / blend), 0.0);
  }
};

}  // namespace holdform::math
