#pragma once

#include <span>

#include "holdform/remap.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// RemapOptions once checked, as plain data that a kernel takes by value.
struct RemapSettings {
  int quantity = 0;  ///< Its place in LayerQuantities.
  Uncovered outside = Uncovered::nan;
  Uncovered missing_layers = Uncovered::nan;
  double missing = not_a_number;
  double edge_epsilon = epsilon_of<double>;  ///< Of the coarser type in which edges are stored.

  /// The fill value, rounded as a tracer is stored.
  [[nodiscard]] HOLDFORM_INLINE double fill_in(Element element) const {
    const auto narrow = static_cast<double>(static_cast<float>(missing));
    return element == Element::float32 && abs(narrow) < infinity ? narrow : missing;
  }
};

/// One remap, checked by the engine, as a back end receives it. It has a tracer or more.
struct RemapJob {
  View edges;
  View new_edges;
  std::span<const Variable> tracers;
  RemapSettings settings;

  [[nodiscard]] Index columns() const { return tracers.front().y.curves; }
};

}  // namespace holdform::math
