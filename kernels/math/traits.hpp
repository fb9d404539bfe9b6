#pragma once

#include "kernels/math/curve.hpp"

namespace holdform::math {

template <class Method>
concept HasLocalSlope = requires(Neighbours<double> at) { Method::slope(at); };

template <class Method>
inline constexpr std::int8_t linear_degree_of = 0;

template <class Method>
  requires(Method::family == Family::linear)
inline constexpr std::int8_t linear_degree_of<Method> = Method::degree;

/// What a back end must know about a method at run time.
struct Traits {
  Locality locality = Locality::local;
  int scratch_columns = 0;
  int growth = 1;
  bool moves_knots = false;  ///< It changes x or y.
  bool chooses_degrees = false;
  bool has_bounded_cubics = false;
  bool fits_segments_alone = false;  ///< Each such cubic follows from four knots.
  std::int8_t linear_degree = 0;     ///< In the linear family, that of every segment.

  template <class Method>
  static constexpr Traits of() {
    constexpr bool bounded = Method::family == Family::cubic && Method::has_bounded_slopes;
    return {Method::locality,
            Method::scratch_columns,
            Method::growth,
            Method::growth > 1 || Method::variant == Variant::smooths,
            Method::family == Family::variable,
            bounded,
            bounded && HasLocalSlope<Method>,
            linear_degree_of<Method>};
  }

  /// Whether it is written as steps, and so runs with knots in the lanes as well as with curves.
  [[nodiscard]] HOLDFORM_INLINE constexpr bool has_steps() const {
    return locality != Locality::global && growth == 1;
  }
};

}  // namespace holdform::math
