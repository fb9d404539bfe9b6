#include "host/io/batch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

/// False if there is a NaN, which could hide disorder. With no early exit, the loop vectorises.
bool is_ascending(std::span<const double> x) {
  double faults = 0;
  for (std::size_t j = 1; j < x.size(); ++j) faults = x[j - 1] <= x[j] ? faults : 1;
  return faults == 0;
}

/// The order that sorts one row of x, to be applied to it and to its rows of y.
class Permutation {
 public:
  /// Returns false if x is in order as it is.
  bool find(std::span<const double> x) {
    const auto before = [](double a, double b) {
      return a < b || (std::isnan(b) && !std::isnan(a));
    };
    if (is_ascending(x) || std::ranges::is_sorted(x, before)) return false;
    order_.clear();
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (!std::isnan(x[j])) order_.emplace_back(x[j], j);
    }
    // Ties go by place, so the sort is stable. Falling x is common, and needs only turning round.
    std::ranges::reverse(order_);
    if (!std::is_sorted(order_.begin(), order_.end())) std::sort(order_.begin(), order_.end());
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (std::isnan(x[j])) order_.emplace_back(x[j], j);
    }
    return true;
  }

  void apply(double* row) {
    copy_.assign(row, row + order_.size());
    for (const auto& [x, place] : order_) *row++ = copy_[place];
  }

 private:
  std::vector<std::pair<double, std::size_t>> order_;
  std::vector<double> copy_;
};

void turn_into_rows(Batch& batch) {
  const Index curves = batch.size();
  const Index points = batch.offsets[1];
  const auto turn = [&](std::vector<double>& numbers) {
    const std::vector<double> levels = numbers;
    for (Index start = 0; start < std::ssize(numbers); start += curves * points) {
      copy_curves(Strided<const double>{levels.data() + start, 1, curves},
                  {numbers.data() + start, points, 1}, curves, points);
    }
  };
  if (!batch.shares_x) turn(batch.x);
  turn(batch.y);
  for (std::vector<double>& extra : batch.extras) turn(extra);
  batch.layout.is_level_major = false;
}

/// The x of a curve's points that have some y; or all of a shared x.
void find_disorder(Batch& batch, Index curve, std::vector<double>& usable) {
  usable.clear();
  for (Index j = batch.offsets[curve]; const double x : batch.x_of(curve)) {
    bool has_y = batch.shares_x;
    for (Index y = 0; !has_y && y < batch.layout.variables; ++y)
      has_y = !std::isnan(batch.y[(y * batch.offsets.back()) + j]);
    if (has_y && !std::isnan(x)) usable.push_back(x);
    ++j;
  }
  batch.disorder.add(usable, curve, batch.shares_x ? batch.size() : 1);
}

}  // namespace

void Batch::set_dense(Index curves, Index points) {
  offsets.resize(static_cast<std::size_t>(curves) + 1);
  for (Index i = 0; Index & offset : offsets) offset = points * i++;
  is_dense = true;
}

std::pair<double, double> Batch::extent_of(Index curve, Index variable) const {
  const View xs = x_view();
  const View ys = y_view(variable);
  const auto at = [&](const View& view, Index j) {
    return static_cast<const double*>(view.data)[view.start(curve) + (j * view.point_stride)];
  };
  const auto is_missing = [&](Index j) { return std::isnan(at(ys, j)) || std::isnan(at(xs, j)); };
  Index first = 0;
  Index last = ys.length(curve) - 1;
  while (first <= last && is_missing(first)) ++first;
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  if (first > last) return {none, none};
  while (is_missing(last)) --last;
  std::pair<double, double> extent{at(xs, first), at(xs, last)};
  for (Index j = first; !is_sorted && j <= last; ++j) {
    if (is_missing(j)) continue;
    extent = {std::min(extent.first, at(xs, j)), std::max(extent.second, at(xs, j))};
  }
  return extent;
}

void sort_by_x(Batch& batch) {
  if (batch.layout.is_level_major) turn_into_rows(batch);
  batch.is_sorted = true;
  Permutation permutation;
  std::vector<double> usable;
  if (batch.shares_x) {
    if (!permutation.find(batch.x)) return;
    find_disorder(batch, 0, usable);
    permutation.apply(batch.x.data());
  }
  for (Index curve = 0; curve < batch.size(); ++curve) {
    const Index start = batch.offsets[static_cast<std::size_t>(curve)];
    if (!batch.shares_x) {
      if (!permutation.find(batch.x_of(curve))) continue;
      find_disorder(batch, curve, usable);
      permutation.apply(batch.x.data() + start);
    }
    for (Index variable = 0; variable < batch.layout.variables; ++variable)
      permutation.apply(batch.y.data() + (variable * batch.offsets.back()) + start);
    for (std::vector<double>& extra : batch.extras) {
      if (!extra.empty()) permutation.apply(extra.data() + start);
    }
  }
}

std::string excerpt_of_name(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, Names::separator, ',');
  return excerpt(text);
}

std::string describe_curve(const Metadata& metadata, std::string_view name) {
  if (metadata.key_names.empty()) return "the curve";
  const auto shown = [](const std::string& text) {
    const std::string quoted = excerpt(text);
    return quoted.substr(1, quoted.size() - 2);
  };
  const std::vector<std::string> values = split(name, Names::separator);
  std::string text;
  for (std::size_t i = 0; i < std::min(values.size(), metadata.key_names.size()); ++i) {
    text += (i == 0 ? "" : ", ") + shown(metadata.key_names[i]) + "=" + shown(values[i]);
  }
  return text;
}

}  // namespace holdform::io
