// Batches are read as doubles, and single precision takes floats.
#pragma once

#include <deque>
#include <vector>

#include "holdform/options.hpp"
#include "host/io/batch.hpp"

namespace holdform::cli {

/// Refuses single precision for arrays whose y is not float32. Text has no type, and is rounded.
void check_precision(const Options& options, const io::Metadata& metadata);

/// A batch's views in the type that the options' precision takes.
class BatchViews {
 public:
  BatchViews(const io::Batch& batch, const Options& options)
      : batch_(batch), is_single_(options.precision == Precision::float32) {}

  /// Refuses an x that float32 cannot resolve, such as timestamps.
  View x();
  View y(Index variable = 0) { return narrowed(batch_.y_view(variable)); }

 private:
  View narrowed(View view);

  const io::Batch& batch_;
  bool is_single_;
  std::deque<std::vector<float>> copies_;
};

}  // namespace holdform::cli
