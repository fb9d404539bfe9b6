// Algorithms that a block of GPU threads may share are written against `Workers`, which has these
// members. Every worker makes every call.
#pragma once

#include "kernels/math/lane.hpp"

namespace holdform::math {

struct OneWorker {
  /// Calls visit(i) for this worker's share of the i below `count`.
  template <class Visit>
  HOLDFORM_INLINE void for_each(Index count, Visit visit) const {
    for (Index i = 0; i < count; ++i) visit(i);
  }

  /// A barrier.
  HOLDFORM_INLINE void wait() const {}

  [[nodiscard]] HOLDFORM_INLINE bool any(bool own) const { return own; }

  /// Stream compaction, which keeps the order and returns the number kept. read(i, item) says
  /// whether to keep item i, and write(place, item) stores it, in the same array if need be.
  template <class Item, class Read, class Write>
  HOLDFORM_INLINE Index compact(Index count, Read read, Write write) const {
    Index kept = 0;
    for (Index i = 0; i < count; ++i) {
      Item item;
      if (read(i, item)) write(kept++, item);
    }
    return kept;
  }
};

}  // namespace holdform::math
