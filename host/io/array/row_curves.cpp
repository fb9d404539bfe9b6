#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "host/io/array/curves.hpp"
#include "host/io/error.hpp"
#include "host/io/limits.hpp"

namespace holdform::io {
namespace {

Index read_resized(const Array& array, Index first, Index count, std::vector<double>& out) {
  out.reserve(1);  // A view of no points still needs an address.
  out.resize(static_cast<std::size_t>(count));
  return array.read(first, out);
}

/// The offsets of `count` curves, made to begin at 0. Returns where they did begin.
Index read_offsets(const Array& array, Index first, Index count, std::vector<Index>& out) {
  std::vector<double> stored;
  read_resized(array, first, count + 1, stored);
  out.resize(stored.size());
  std::ranges::transform(stored, out.begin(),
                         [&](double o) { return static_cast<Index>(o - stored[0]); });
  return static_cast<Index>(stored[0]);
}

class RowCurves final : public Curves {
 public:
  explicit RowCurves(CurveArrays arrays);

  [[nodiscard]] Index size() const override { return curves_; }
  [[nodiscard]] Index longest() const override { return longest_; }
  [[nodiscard]] Index points_before(Index curve) const override;
  void read(Index first, Index most, Budget budget, Batch& batch) override;
  void release() override;

 private:
  [[nodiscard]] const Array& first_y() const { return *arrays_.y.front(); }
  void check_offsets();
  void check_extra(const Array& extra) const;
  void read_extra(const Array& extra, Index start, Index points, std::vector<double>& out) const;

  CurveArrays arrays_;
  Index curves_ = 0;
  Index longest_ = 0;
  bool shares_x_ = false;
};

RowCurves::RowCurves(CurveArrays arrays) : arrays_(std::move(arrays)) {
  const Array& x = *arrays_.x;
  const Array& y = first_y();
  shares_x_ = !arrays_.offsets && !x.shape().empty() && x.shape().back() == y.shape().back() &&
              x.size() == x.shape().back();
  if (!shares_x_ && x.shape() != y.shape()) {
    throw FileError("{} has the shape {} and {} has {}; x must have the shape of y{}", x.name(),
                    describe_shape(x.shape()), y.name(), describe_shape(y.shape()),
                    arrays_.offsets ? "" : ", or that of its last axis; --axis names another");
  }
  if (arrays_.offsets) {
    check_offsets();
  } else {
    longest_ = y.shape().back();
    if (longest_ == 0)
      throw FileError("{} has no points: its shape is {}", y.name(), describe_shape(y.shape()));
    curves_ = y.size() / longest_;
  }
  check_length(longest_, y.name());
  for (const auto& extra : arrays_.extras) {
    if (extra) check_extra(*extra);
  }
}

void RowCurves::check_extra(const Array& extra) const {
  const Shape& shape = extra.shape();
  const bool is_dense = curves_ * longest_ == first_y().size();
  if (shape != first_y().shape() &&
      !(is_dense && (shape == Shape{longest_} || shape == Shape{curves_, longest_}))) {
    throw FileError(
        "{} has the shape {}; give a number for each point, or one row if all the curves have its "
        "length",
        extra.name(), describe_shape(shape));
  }
}

void RowCurves::read_extra(const Array& extra, Index start, Index points,
                           std::vector<double>& out) const {
  const bool is_shared = extra.size() != first_y().size();
  read_resized(extra, is_shared ? 0 : start, is_shared ? longest_ : points, out);
  const std::size_t row = out.size();
  out.resize(static_cast<std::size_t>(points));
  for (std::size_t i = row; i < out.size(); ++i) out[i] = out[i - row];
}

void RowCurves::check_offsets() {
  const Array& offsets = *arrays_.offsets;
  for (const Array* array : {&first_y(), &offsets}) {
    if (array->shape().size() != 1) {
      throw FileError("{} has the shape {}; ragged curves and their offsets have one axis",
                      array->name(), describe_shape(array->shape()));
    }
  }
  const auto points = static_cast<double>(first_y().size());
  curves_ = offsets.size() - 1;
  if (curves_ < 0 || offsets.at(0) != 0 ||
      (offsets.at(curves_) != points && !arrays_.has_spare_points)) {
    throw FileError("{}: offsets must begin with 0 and end with {}, the length of {}",
                    offsets.name(), points, first_y().name());
  }
  constexpr Index block = Index{1} << 16;
  std::vector<double> values;
  for (Index first = 0; first < curves_; first += block) {
    read_resized(offsets, first, std::min(block, curves_ - first) + 1, values);
    for (std::size_t i = 1; i < values.size(); ++i) {
      if (!(values[i] >= values[i - 1] && values[i] <= points) ||
          std::floor(values[i]) != values[i]) {
        throw FileError("{}: offset {} is {}, after {}; offsets are whole numbers that rise to {}",
                        offsets.name(), first + static_cast<Index>(i), values[i], values[i - 1],
                        points);
      }
      longest_ = std::max(longest_, static_cast<Index>(values[i] - values[i - 1]));
    }
  }
}

Index RowCurves::points_before(Index curve) const {
  return arrays_.offsets ? static_cast<Index>(arrays_.offsets->at(curve)) : curve * longest_;
}

void RowCurves::read(Index first, Index most, Budget budget, Batch& batch) {
  const Index variables = std::ssize(arrays_.y);
  const Index overhead = budget.overhead(variables);
  const Index start = points_before(first);
  const auto weight = [&](Index count) {
    return ((1 + variables) * (points_before(first + count) - start)) + (count * overhead);
  };
  Index count = 1;
  const Index ceiling = std::min({most, curves_ - first, budget.numbers / overhead});
  for (Index high = ceiling; count < high;) {
    const Index middle = high - ((high - count) / 2);
    if (weight(middle) <= budget.numbers) {
      count = middle;
    } else {
      high = middle - 1;
    }
  }

  if (arrays_.offsets) {
    read_offsets(*arrays_.offsets, first, count, batch.offsets);
  } else {
    batch.set_dense(count, longest_);
  }
  const Index points = batch.offsets.back();
  const Index width = batch.offsets[1];
  const auto is_uneven = [&](Index a, Index b) { return b - a != width; };
  batch.is_dense =
      width > 0 && std::ranges::adjacent_find(batch.offsets, is_uneven) == batch.offsets.end();
  batch.shares_x = shares_x_;
  batch.layout = {.variables = variables};
  batch.invalid = {
      read_resized(*arrays_.x, shares_x_ ? 0 : start, shares_x_ ? width : points, batch.x) *
      (shares_x_ ? count : 1)};
  batch.y.reserve(1);
  batch.y.resize(static_cast<std::size_t>(variables * points));
  for (double* out = batch.y.data(); const auto& y : arrays_.y) {
    batch.invalid.push_back(y->read(start, {out, out + points}));
    out += points;
  }
  for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
    if (arrays_.extras[kind]) read_extra(*arrays_.extras[kind], start, points, batch.extras[kind]);
  }
  read_names(arrays_.names, first, count, batch.names);
}

void RowCurves::release() {
  arrays_.x->release();
  for (const auto& y : arrays_.y) y->release();
  for (const auto& extra : arrays_.extras) {
    if (extra) extra->release();
  }
}

}  // namespace

std::unique_ptr<Curves> row_curves(CurveArrays arrays) {
  return std::make_unique<RowCurves>(std::move(arrays));
}

void check_length(Index points, std::string_view name) {
  if (points > limits::points_per_curve) {
    throw FileError("{} has a curve of {} points, past the limit of {}", name, points,
                    limits::points_per_curve);
  }
}

void read_names(const CurveNames& names, Index first, Index count, Names& out) {
  out.offsets.clear();
  if (!names.text) return;
  const Index first_byte = read_offsets(*names.offsets, first, count, out.offsets);
  out.text.resize(static_cast<std::size_t>(out.offsets.back()));
  names.text->read_at(first_byte, out.text);
}

}  // namespace holdform::io
