#include "host/cli/precision.hpp"

#include <algorithm>
#include <cmath>

#include "holdform/detail/rows.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::cli {
namespace {

/// The share of the step between two points by which rounding may move one of them.
constexpr double largest_shift = 1e-3;

void check_resolved(const detail::Row& x, Index points) {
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

View BatchViews::x() {
  const View wide = batch_.x_view();
  const View narrow = narrowed(wide);
  if (is_single_ && !std::ranges::equal(copies_.back(), batch_.x, [](double a, double b) {
        return a == b || std::isnan(a);
      })) {
    for (Index curve = 0; curve < wide.curves; ++curve)
      check_resolved(detail::row_of(wide, curve), wide.length(curve));
  }
  return narrow;
}

View BatchViews::narrowed(View view) {
  if (!is_single_) return view;
  const auto* const numbers = static_cast<const double*>(view.data);
  const Index size = view.offsets != nullptr ? view.points : view.curves * view.points;
  view.data = copies_.emplace_back(numbers, numbers + size).data();
  view.element = Element::float32;
  return view;
}

}  // namespace holdform::cli
