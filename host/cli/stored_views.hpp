// Numbers are read as doubles, but the engine allows for the rounding of those stored as float32.
#pragma once

#include <deque>
#include <vector>

#include "host/io/batch.hpp"

namespace holdform::cli {

/// A view of doubles that have no spaces between them, as one of their copy in float32.
View as_float32(View view, std::vector<float>& copy);

/// A batch's views, in float32 where that matters: for the ends of x, and for the y that closes a
/// period.
class StoredViews {
 public:
  StoredViews(const io::Batch& batch, const Options& options)
      : batch_(batch), is_periodic_(options.x_period.has_value()) {}

  View x() { return stored(batch_.x_view(), batch_.has_float32_x); }
  View y(Index variable = 0) {
    return stored(batch_.y_view(variable), batch_.has_float32_y && is_periodic_);
  }

 private:
  View stored(const View& view, bool is_float32) {
    return is_float32 ? as_float32(view, copies_.emplace_back()) : view;
  }

  const io::Batch& batch_;
  bool is_periodic_;
  std::deque<std::vector<float>> copies_;
};

}  // namespace holdform::cli
