#pragma once

#include "kernels/math/rows.hpp"

namespace holdform::cpu {

template <class T>
struct TypedRow {
  T* data;
  Index step;

  T& operator[](Index i) const { return data[i * step]; }
};

template <class T, class Void>
auto as_type(const math::BasicRow<Void>& row) {
  using Item = typename math::BasicRow<Void>::template Item<T>;
  return TypedRow<Item>{static_cast<Item*>(row.data), row.step};
}

/// Decides once for a row of floating-point numbers, and not at each of them, how they are stored.
template <class Void, class Visit>
auto with_type(const math::BasicRow<Void>& row, Visit visit) {
  if (row.element == Element::float64) return visit(as_type<double>(row));
  return visit(as_type<float>(row));
}

}  // namespace holdform::cpu
