// The value and its derivatives, which need nothing but their segment.
#pragma once

#include "kernels/math/quantities/quantity.hpp"

namespace holdform::math {

template <int Order>
struct Derivative : QuantityDefaults {
  template <class Site>
  HOLDFORM_INLINE static auto at(const Site& site, const Ends& ends) {
    return detail::extended<Order>(site.segment, site.target, ends);
  }
};

struct Value : Derivative<0> {
  static constexpr Quantity quantity = Quantity::value;
  static constexpr const char* name = "value";

  template <class Lane>
  using Piece = detail::ValuePiece<Lane>;

  template <class Lane>
  using PowerPiece = detail::PowerValuePiece<Lane>;
};

struct FirstDerivative : Derivative<1> {
  static constexpr Quantity quantity = Quantity::first_derivative;
  static constexpr const char* name = "first-derivative";

  template <class Lane>
  using Piece = detail::SlopePiece<Lane>;
};

struct SecondDerivative : Derivative<2> {
  static constexpr Quantity quantity = Quantity::second_derivative;
  static constexpr const char* name = "second-derivative";
};

}  // namespace holdform::math
