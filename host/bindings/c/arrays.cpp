#include <algorithm>
#include <stdexcept>
#include <string>

#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/owned_knots.hpp"

namespace holdform::bindings {

static_assert(HOLDFORM_FLOAT64 == static_cast<int>(Element::float64));
static_assert(HOLDFORM_FLOAT32 == static_cast<int>(Element::float32));
static_assert(HOLDFORM_INT32 == static_cast<int>(Element::int32));

// The curve stride of a ragged array made with null offsets, which would otherwise look dense.
constexpr int64_t null_offsets_marker = INT64_MIN;

Array from_c(const holdform_array& array, std::string_view name) {
  const auto refuse = [&](const char* field, int value) {
    throw std::invalid_argument(std::string(name) + " cannot have " + field +
                                std::to_string(value));
  };
  if (array.rank < 0 || array.rank > HOLDFORM_MAX_RANK) refuse("rank ", array.rank);
  if (array.element < 0 || array.element > HOLDFORM_INT32) refuse("element type ", array.element);
  if (array.rank == 2 && array.strides[0] == null_offsets_marker) {
    throw std::invalid_argument(std::string(name) + " is ragged, but its offsets are null");
  }
  return {name,
          array.data,
          static_cast<Element>(array.element),
          {array.shape, array.shape + array.rank},
          {array.strides, array.strides + array.rank},
          array.offsets};
}

Knots from_c(const holdform_knots& knots, const Options& options) {
  const Knots names;
  return {from_c(knots.x, names.x.name), from_c(knots.y, names.y.name),
          from_c(knots.slopes, names.slopes.name), from_c(knots.degrees, names.degrees.name),
          owned_scales(knots.x.data).value_or(scales_of({}, options))};
}

Targets targets_from_c(const holdform_array& at) {
  if (at.element == HOLDFORM_EVENLY) return {.evenly = at.shape[0]};
  return {from_c(at, "at")};
}

holdform_array to_c(const Array& array) {
  holdform_array result{};
  result.data = array.data;
  result.element = static_cast<int>(array.element);
  result.rank = static_cast<int>(array.shape.size());
  std::ranges::copy(array.shape, result.shape);
  std::ranges::copy(array.strides, result.strides);
  result.offsets = array.offsets;
  return result;
}

}  // namespace holdform::bindings

holdform_array holdform_strided(const void* data, int element, int64_t curves, int64_t points,
                                int64_t curve_stride, int64_t point_stride) {
  // Only arrays passed as outputs are written to.
  void* const writable = const_cast<void*>(data);
  return {writable, element, 2, {curves, points}, {curve_stride, point_stride}, nullptr};
}

holdform_array holdform_dense(const void* data, int element, int64_t curves, int64_t points) {
  return holdform_strided(data, element, curves, points, points, 1);
}

holdform_array holdform_ragged(const void* data, int element, int64_t size, int64_t curves,
                               const int64_t* offsets) {
  const int64_t stride = offsets == nullptr ? holdform::bindings::null_offsets_marker : 0;
  holdform_array array = holdform_strided(data, element, curves, size, stride, 1);
  array.offsets = offsets;
  return array;
}

holdform_array holdform_evenly(int64_t count) {
  return {nullptr, HOLDFORM_EVENLY, 1, {count}, {}, nullptr};
}
