#pragma once

#include <span>

#include "host/io/array/array.hpp"
#include "host/io/batch.hpp"

namespace holdform::io {

/// How much to read at once: about `numbers` numbers, counting so many more for each curve's
/// results.
struct Budget {
  Index numbers = Index{1} << 19;
  Index per_curve = 0;
};

/// The curves of one set of arrays, in any part and order.
class ArrayCurves {
 public:
  /// Throws FileError unless the shapes and the offsets agree.
  explicit ArrayCurves(CurveArrays arrays);

  [[nodiscard]] const CurveArrays& arrays() const { return arrays_; }
  [[nodiscard]] Index size() const { return curves_; }
  [[nodiscard]] Index longest() const { return longest_; }

  /// The points in all the curves before this one, which may be size().
  [[nodiscard]] Index points_before(Index curve) const;

  /// At least one and at most `most` curves from `first` on, as they are stored.
  void read(Index first, Index most, Budget budget, Batch& batch) const;

 private:
  void check_offsets();
  void check_tension() const;
  void read_tension(Index start, Batch& batch) const;

  CurveArrays arrays_;
  Index curves_ = 0;
  Index longest_ = 0;
  bool shares_x_ = false;
};

}  // namespace holdform::io
