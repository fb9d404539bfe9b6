#include "host/cli/precision.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "holdform/detail/rows.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::cli {
namespace {

/// The share of the step between two points by which rounding may move one of them.
constexpr double largest_shift = 1e-3;

void check_row(const detail::Row& x, Index points) {
  const auto shift = [](double number) { return std::abs(static_cast<float>(number) - number); };
  double before = detail::not_a_number;
  for (Index j = 0; j < points; ++j) {
    if (std::isnan(x[j])) continue;
    if (x[j] != before &&
        std::max(shift(before), shift(x[j])) > largest_shift * std::abs(x[j] - before)) {
      engine::refuse_single(engine::concatenate(
          "float32 has too few digits for the step in x from ", before, " to ", x[j]));
    }
    before = x[j];
  }
}

}  // namespace

void check_precision(const Options& options, const io::Metadata& metadata) {
  if (options.precision == Precision::float32 && metadata.inputs > 0 && !metadata.is_float32)
    engine::refuse_single("y is not stored as float32");
}

void check_resolved(const View& x) {
  for (Index curve = 0; curve < x.curves; ++curve)
    check_row(detail::row_of(x, curve), x.length(curve));
}

void check_not_lost(const View& y) {
  for (Index curve = 0; curve < y.curves; ++curve) {
    const detail::Row row = detail::row_of(y, curve);
    double largest = 0;
    for (Index j = 0; j < y.length(curve); ++j) largest = std::fmax(largest, std::abs(row[j]));
    if (largest > 0 && largest < std::numeric_limits<float>::min()) {
      engine::refuse_single(
          engine::concatenate("a curve's largest |y|, ", largest, ", is too small for float32"));
    }
  }
}

}  // namespace holdform::cli
