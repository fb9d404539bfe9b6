// A curve's knots in ascending x: the caller's own rows where they are clean, or else a cleaned
// copy.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/math/job.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::cpu {

template <class Void>
math::BasicRow<Void> reversed(const math::BasicRow<Void>& row, Index count) {
  return {row.from(count - 1).data, -row.step, row.element};
}

struct Source {
  Index curve;
  Index count;
  math::Row x;
  math::Row y;
  bool descending;     ///< The caller's rows, read from their far end.
  const Index* point;  ///< For a cleaned copy, where each knot stands in the caller's rows.

  [[nodiscard]] Index point_of(Index knot) const {
    if (point != nullptr) return point[knot];
    return descending ? count - 1 - knot : knot;
  }

  static Source as_stored(const math::Job& job, Index curve, Index count, bool descending) {
    const math::Row x = math::row_of(job.in.x, curve);
    const math::Row y = math::row_of(job.in.y, curve);
    if (descending) return {curve, count, reversed(x, count), reversed(y, count), true, nullptr};
    return {curve, count, x, y, false, nullptr};
  }

  /// A guess from the two ends, which measuring the chords then confirms or refutes.
  static bool seems_descending(const math::Job& job, Index curve, Index count) {
    const math::Row x = math::row_of(job.in.x, curve);
    return x[0] > x[count - 1];
  }
};

/// Cleans curves into a store of its own, where they stay until clear().
class Cleaner {
 public:
  explicit Cleaner(const math::Job& job) : job_(job) {}

  [[nodiscard]] bool has_room_for(Index points) const { return used_ + points <= capacity_; }

  /// Empties the store, and makes room for so many points.
  void clear(Index points);

  /// On success, sets `cleaned`. The store must have room for the curve's points.
  Failure clean(Index curve, Source& cleaned);

 private:
  const math::Job& job_;
  Buffer<double> x_;
  Buffer<double> y_;
  Buffer<Index> point_;
  Index capacity_ = 0;
  Index used_ = 0;
};

}  // namespace holdform::cpu
