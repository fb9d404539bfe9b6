#pragma once

#include "kernels/math/curve.hpp"

namespace holdform::math {

/// What a back end must know about a method at run time.
struct Traits {
  Reach reach = Reach::local;
  int scratch_columns = 0;
  int growth = 1;
  bool moves_knots = false;  ///< It changes x or y.

  template <class Method>
  static constexpr Traits of() {
    return {Method::reach, Method::scratch_columns, Method::growth,
            Method::growth > 1 || Method::variant == Variant::smooths};
  }

  /// Whether it is written as steps, and so runs with knots in the lanes as well as with curves.
  [[nodiscard]] HOLDFORM_INLINE constexpr bool has_steps() const {
    return reach != Reach::global && growth == 1;
  }
};

}  // namespace holdform::math
