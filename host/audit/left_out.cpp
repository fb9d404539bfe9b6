#include "host/audit/left_out.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "holdform/detail/rows.hpp"
#include "holdform/detail/scaled.hpp"

namespace holdform::auditing {
namespace {

/// y with NaN for the points left out. The rest stay in place, and so in line with x and the
/// extra inputs. They keep their type too, which decides how the fill value is rounded.
template <class Number>
Samples resample_subset(const View& x, const View& y, const Splines& data, const View& at,
                        const Options& options, const Execution& execution) {
  std::vector<Number> subset;
  std::vector<Index> offsets{0};
  for (Index curve = 0; curve < y.curves; ++curve) {
    const detail::Row x_row = detail::row_of(x, curve);
    const detail::Row y_row = detail::row_of(y, curve);
    const auto first = data.x.begin() + data.offsets[curve];
    const auto end = data.x.begin() + data.offsets[curve + 1];
    for (Index j = 0; j < y.length(curve); ++j) {
      const auto point = std::lower_bound(first, end, x_row[j]);
      const bool is_left_out = (point - first) % 2 == 1 && end - point > 1;
      subset.push_back(is_left_out ? std::numeric_limits<Number>::quiet_NaN()
                                   : static_cast<Number>(y_row[j]));
    }
    offsets.push_back(std::ssize(subset));
  }
  return resample(x, ragged(subset, offsets), at, options, {}, execution);
}

}  // namespace

Samples left_out_errors(const View& x, const View& y, const Splines& data, Options options,
                        const Execution& execution) {
  std::vector<double> targets;
  std::vector<double> observed;
  std::vector<Index> offsets{0};
  for (Index curve = 0; curve < data.size(); ++curve) {
    for (Index j = data.offsets[curve] + 1; j + 1 < data.offsets[curve + 1]; j += 2) {
      if (data.degrees[j - 1] == 0 || data.degrees[j] == 0) continue;
      targets.push_back(data.x[j]);
      observed.push_back(data.y[j]);
    }
    offsets.push_back(std::ssize(targets));
  }

  options.max_gap.reset();  // Leaving points out must open no new gaps.
  const auto run = y.element == Element::float32 ? resample_subset<float> : resample_subset<double>;
  Samples errors = run(x, y, data, ragged(targets, offsets), options, execution);
  for (std::size_t j = 0; j < observed.size(); ++j) {
    double& value = errors.values[j];
    if (options.y_period) value = detail::unwrapped(observed[j], value, *options.y_period);
    value -= observed[j];
  }
  return errors;
}

}  // namespace holdform::auditing
