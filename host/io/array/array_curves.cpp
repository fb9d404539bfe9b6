#include "host/io/array/array_curves.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"

namespace holdform::io {
namespace {

void read_resized(const Array& array, Index first, Index count, std::vector<double>& out) {
  out.reserve(1);  // A view of no points still needs an address.
  out.resize(static_cast<std::size_t>(count));
  array.read(first, out);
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

}  // namespace

ArrayCurves::ArrayCurves(CurveArrays arrays) : arrays_(std::move(arrays)) {
  const Array& x = *arrays_.x;
  const Array& y = *arrays_.y;
  if (y.shape().empty()) throw FileError("{} is a single number, not an array", y.name());
  shares_x_ = !arrays_.offsets && !x.shape().empty() && x.shape().back() == y.shape().back() &&
              x.size() == x.shape().back();
  if (!shares_x_ && x.shape() != y.shape()) {
    throw FileError("{} has the shape {} and {} has {}; x must have the shape of y{}", x.name(),
                    describe_shape(x.shape()), y.name(), describe_shape(y.shape()),
                    arrays_.offsets ? "" : ", or that of its last axis");
  }
  if (arrays_.offsets) {
    check_offsets();
  } else {
    longest_ = y.shape().back();
    if (longest_ == 0)
      throw FileError("{} has no points: its shape is {}", y.name(), describe_shape(y.shape()));
    curves_ = y.size() / longest_;
  }
  if (longest_ > limits::points_per_curve) {
    throw FileError("{} has a curve of {} points, past the limit of {}", y.name(), longest_,
                    limits::points_per_curve);
  }
  if (arrays_.tension) check_tension();
}

void ArrayCurves::check_tension() const {
  const Array& tension = *arrays_.tension;
  const Shape& shape = tension.shape();
  const bool is_dense = curves_ * longest_ == arrays_.y->size();
  if (shape != arrays_.y->shape() &&
      !(is_dense && (shape == Shape{longest_} || shape == Shape{curves_, longest_}))) {
    throw FileError(
        "{} has the shape {}; give a tension for each point, or one row if all the curves have its "
        "length",
        tension.name(), describe_shape(shape));
  }
}

void ArrayCurves::read_tension(Index start, Batch& batch) const {
  const Array& tension = *arrays_.tension;
  const bool is_shared = tension.size() != arrays_.y->size();
  read_resized(tension, is_shared ? 0 : start, is_shared ? longest_ : std::ssize(batch.y),
               batch.tension);
  const std::size_t row = batch.tension.size();
  batch.tension.resize(batch.y.size());
  for (std::size_t i = row; i < batch.y.size(); ++i) batch.tension[i] = batch.tension[i - row];
}

void ArrayCurves::check_offsets() {
  const Array& offsets = *arrays_.offsets;
  for (const Array* array : {arrays_.y.get(), &offsets}) {
    if (array->shape().size() != 1) {
      throw FileError("{} has the shape {}; ragged curves and their offsets have one axis",
                      array->name(), describe_shape(array->shape()));
    }
  }
  const auto points = static_cast<double>(arrays_.y->size());
  curves_ = offsets.size() - 1;
  if (curves_ < 0 || offsets.at(0) != 0 || offsets.at(curves_) != points) {
    throw FileError("{}: offsets must begin with 0 and end with {}, the length of {}",
                    offsets.name(), points, arrays_.y->name());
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

Index ArrayCurves::points_before(Index curve) const {
  return arrays_.offsets ? static_cast<Index>(arrays_.offsets->at(curve)) : curve * longest_;
}

void ArrayCurves::read(Index first, Index most, Budget budget, Batch& batch) const {
  constexpr Index bookkeeping = 4;  // A status, offsets and a name weigh about as many numbers.
  const Index start = points_before(first);
  const auto weight = [&](Index count) {
    return (2 * (points_before(first + count) - start)) +
           (count * (budget.per_curve + bookkeeping));
  };
  Index count = 1;
  const Index ceiling =
      std::min({most, curves_ - first, budget.numbers / (budget.per_curve + bookkeeping)});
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
    batch.offsets.resize(static_cast<std::size_t>(count) + 1);
    for (Index i = 0; Index & offset : batch.offsets) offset = longest_ * i++;
  }
  const Index points = batch.offsets.back();
  const Index width = batch.offsets[1];
  const auto is_uneven = [&](Index a, Index b) { return b - a != width; };
  batch.is_dense =
      width > 0 && std::ranges::adjacent_find(batch.offsets, is_uneven) == batch.offsets.end();
  batch.shares_x = shares_x_;
  read_resized(*arrays_.y, start, points, batch.y);
  read_resized(*arrays_.x, shares_x_ ? 0 : start, shares_x_ ? width : points, batch.x);

  if (arrays_.tension) read_tension(start, batch);

  batch.names.offsets.clear();
  if (!arrays_.names) return;
  const Index first_byte = read_offsets(*arrays_.name_offsets, first, count, batch.names.offsets);
  batch.names.text.resize(static_cast<std::size_t>(batch.names.offsets.back()));
  arrays_.names->read_at(first_byte, batch.names.text);
}

}  // namespace holdform::io
