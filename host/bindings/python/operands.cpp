#include "host/bindings/python/operands.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include "host/bindings/python/settings.hpp"

namespace nb = nanobind;

namespace holdform::bindings {
namespace {

Array array_of(const Operand& operand, std::string_view name) {
  const auto& [tensor, axis, offsets] = operand;
  Array array{name, const_cast<void*>(tensor.data()), element_of(tensor)};
  const auto add = [&array](std::size_t size, Index stride) {
    array.shape.push_back(static_cast<Index>(size));
    array.strides.push_back(stride);
  };
  if (offsets) {
    add(offsets->size() - 1, 0);
    array.offsets = static_cast<const Index*>(offsets->data());
  }
  for (std::size_t d = 0; d < tensor.ndim(); ++d) {
    if (d != axis) add(tensor.shape(d), stride_of(tensor, d));
  }
  add(tensor.shape(axis), stride_of(tensor, axis));
  return array;
}

}  // namespace

Operands::Operands(const nb::dict& arrays) {
  for (const auto [name, value] : arrays) {
    const auto word = nb::cast<std::string_view>(name);
    if (word == "scales") {
      auto& [log_x, log_y, float32_x, lone_sample, x_period, y_period] = scales_;
      std::tie(log_x, log_y, x_period, y_period, lone_sample, float32_x) =
          nb::cast<std::tuple<bool, bool, double, double, bool, bool>>(value);
      continue;
    }
    names_.push_back(word);
    operands_.push_back(nb::cast<Operand>(value));
  }
}

Array Operands::operator[](std::string_view name) const {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (names_[i] == name) return array_of(operands_[i], name);
  }
  return {name};
}

Knots Operands::knots() const {
  const Operands& self = *this;
  return {self["knots.x"], self["knots.y"], self["knots.slopes"], self["knots.degrees"], scales_};
}

Request Operands::request(const nb::dict& settings) const {
  Request request = read_settings(settings);
  for (Array& extra : request.extras) extra = (*this)[extra.name];
  request.from = (*this)["from"];
  return request;
}

}  // namespace holdform::bindings
