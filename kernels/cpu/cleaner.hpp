// Clean copies of dirty curves.
#pragma once

#include <utility>

#include "kernels/cpu/buffer.hpp"
#include "kernels/math/clean.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// A store in which each copy has a place, until clear().
class Cleaner {
 public:
  explicit Cleaner(const math::Job& job) : job_(job) {}

  /// Empties the store, and makes room for so many points.
  void clear(Index points);

  [[nodiscard]] bool has_room_for(Index points) const { return used_ + points <= capacity_; }

  /// Takes a place for a curve of so many points.
  Index take(Index points) { return std::exchange(used_, used_ + points); }

  /// Only skips the missing points and turns a descending curve round, which is all that most dirty
  /// curves need, and takes no branch on the data. Returns the count, and checks nothing.
  Index compact(Index curve, Index place);

  /// All that math::clean() does, and the test for overflow.
  math::Cleaned clean(Index curve, Index place);

  [[nodiscard]] const double* x() const { return x_.data(); }
  [[nodiscard]] const double* y() const { return y_.data(); }

  /// Where each knot stands in the caller's rows.
  [[nodiscard]] const Index* point() const { return point_.data(); }

 private:
  const math::Job& job_;
  Buffer<double> x_;
  Buffer<double> y_;
  Buffer<Index> point_;
  Index capacity_ = 0;
  Index used_ = 0;
};

}  // namespace holdform::cpu
