// The arrays that Python hands to a call.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

#include "host/bindings/calls.hpp"
#include "host/bindings/python/tensor.hpp"

namespace holdform::bindings {

/// A tensor, the axis along which its curves run, and its offsets if it is ragged.
using Operand = std::tuple<Tensor, std::size_t, std::optional<Tensor>>;

class Operands {
 public:
  /// From a dict of names and operands, which must outlive this. Under "scales" it may have the
  /// fields of the knots' Scales.
  explicit Operands(const nanobind::dict& arrays);

  /// Absent if there is none of this name.
  [[nodiscard]] Array operator[](std::string_view name) const;

  [[nodiscard]] Knots knots() const;

  /// The settings, with the arrays that belong among them.
  [[nodiscard]] Request request(const nanobind::dict& settings) const;

 private:
  std::vector<std::string_view> names_;
  std::vector<Operand> operands_;
  Scales scales_{};
};

}  // namespace holdform::bindings
