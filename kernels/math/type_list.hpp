#pragma once

#include "holdform/detail/config.hpp"

namespace holdform::math {

template <class... Row>
struct TypeList {
  static constexpr int size = sizeof...(Row);

  /// Calls visit(Row{}) for the row at this place.
  template <class Visit>
  HOLDFORM_INLINE static void with(int wanted, Visit visit) {
    int place = 0;
    static_cast<void>(((place++ == wanted && (visit(Row{}), true)) || ...));
  }
};

}  // namespace holdform::math
