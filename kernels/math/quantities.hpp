// The one table of quantities. The engine and every back end read it.
#pragma once

#include <array>

#include "kernels/math/quantities/derivatives.hpp"
#include "kernels/math/quantities/integral.hpp"
#include "kernels/math/quantities/inverse.hpp"
#include "kernels/math/quantities/layers.hpp"
#include "kernels/math/type_list.hpp"

namespace holdform::math {

/// In the order of the enumeration Quantity. A value without a row here is refused.
using Quantities = TypeList<Value, FirstDerivative, SecondDerivative, Integral, Inverse>;

/// Calls visit(Row{}) for a quantity's row.
template <class Visit>
HOLDFORM_INLINE void with_quantity(Quantity quantity, Visit visit) {
  Quantities::with(static_cast<int>(quantity), visit);
}

/// What is known of a quantity at run time.
struct QuantityTraits {
  Quantity quantity;
  const char* name;
  Axis target_axis;
  bool takes_lower_limits;
  int total_columns;
};

inline constexpr auto quantity_traits = []<class... Row>(TypeList<Row...>) {
  return std::array{QuantityTraits{Row::quantity, Row::name, Row::target_axis,
                                   Row::takes_lower_limits, total_columns<Row>}...};
}(Quantities{});

constexpr const QuantityTraits& traits_of(Quantity quantity) {
  return quantity_traits[static_cast<std::size_t>(quantity)];
}

static_assert([] {
  for (const QuantityTraits& row : quantity_traits) {
    if (&traits_of(row.quantity) != &row || row.total_columns > most_total_columns) return false;
  }
  return true;
}());

/// The quantities of a layer, which only the kernels of a remap are compiled for. They are a list
/// of their own because they have no value at a point.
using LayerQuantities = TypeList<LayerMean, LayerAmount>;

}  // namespace holdform::math
