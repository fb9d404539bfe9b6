// Numbers are read as doubles, but the engine allows for the rounding of those stored as float32.
#pragma once

#include <deque>
#include <vector>

#include "holdform/points.hpp"
#include "host/cli/precision.hpp"
#include "host/io/batch.hpp"

namespace holdform::cli {

/// A view of doubles that have no spaces between them, as one of their copy in float32.
View as_float32(View view, std::vector<float>& copy);

/// A batch's views, in float32 where that matters: in single precision, for the ends of x, and for
/// the y that closes a period.
class StoredViews {
 public:
  StoredViews(const io::Batch& batch, const Options& options)
      : batch_(batch),
        is_single_(options.precision == Precision::float32),
        is_periodic_(options.x_period.has_value()) {}

  View x() {
    if (is_single_ && !batch_.has_float32_x) check_resolved(batch_.x_view());
    return stored(batch_.x_view(), is_single_ || batch_.has_float32_x);
  }
  View y(Index variable = 0) {
    if (is_single_ && !batch_.has_float32_y) check_not_lost(batch_.y_view(variable));
    return stored(batch_.y_view(variable), is_single_ || (batch_.has_float32_y && is_periodic_));
  }

  /// A point that is on a knot stays there, even if its curve is long enough to be left to double.
  Points points(const Points& at) {
    if (at.is_even) return at;
    return stored(at.view, is_single_ && at.view.element == Element::float64);
  }

 private:
  View stored(const View& view, bool is_float32) {
    return is_float32 ? as_float32(view, copies_.emplace_back()) : view;
  }

  const io::Batch& batch_;
  bool is_single_;
  bool is_periodic_;
  std::deque<std::vector<float>> copies_;
};

}  // namespace holdform::cli
