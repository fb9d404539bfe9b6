// Reads and writes a view of any element as floats. A conversion instruction would take the FP64
// units, so doubles are taken apart as integers.
#pragma once

#include <cstdint>

#include "holdform/view.hpp"

namespace holdform::gpu {

/// The float nearest to the double with these bits.
__device__ inline float narrowed(std::uint64_t bits) {
  const auto sign = static_cast<std::uint32_t>(bits >> 32) & 0x8000'0000U;
  const int exponent = static_cast<int>(bits >> 52 & 0x7ff) - (1023 - 127);
  if (exponent >= 255) {
    const bool is_nan = bits << 1 > std::uint64_t{0x7ff} << 53;
    return __uint_as_float(sign | (is_nan ? 0x7fc0'0000U : 0x7f80'0000U));
  }
  const std::uint64_t digits = (bits & ((std::uint64_t{1} << 52) - 1)) | std::uint64_t{1} << 52;
  const int dropped = min(29 + max(1 - exponent, 0), 60);
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1);
  const auto rounded =
      static_cast<std::uint32_t>((digits + half - 1 + (digits >> dropped & 1)) >> dropped);
  // The leading digit, and any carry from rounding, add to the exponent.
  return __uint_as_float(sign |
                         ((static_cast<std::uint32_t>(max(exponent - 1, 0)) << 23) + rounded));
}

/// The bits of the equal double.
__device__ inline std::uint64_t widened(float value) {
  const bool is_subnormal = fabsf(value) < 0x1p-126F;
  const std::uint32_t bits = __float_as_uint(is_subnormal ? value * 0x1p24F : value);
  const std::uint64_t sign = std::uint64_t{bits >> 31} << 63;
  const std::uint64_t size = bits & 0x7fff'ffffU;
  if (size == 0) return sign;
  const std::uint64_t bias =
      size >= 0x7f80'0000U ? 0x7ff - 0xff : 1023 - 127 - (is_subnormal ? 24 : 0);
  return sign | ((size << 29) + (bias << 52));
}

__device__ inline float read(const View& view, Index start, Index j) {
  const Index i = start + j * view.point_stride;
  if (view.element == Element::float32) return static_cast<const float*>(view.data)[i];
  return narrowed(static_cast<const std::uint64_t*>(view.data)[i]);
}

__device__ inline void write(const MutableView& view, Index start, Index j, float value) {
  const Index i = start + j * view.point_stride;
  if (view.element == Element::float32) {
    static_cast<float*>(view.data)[i] = value;
  } else if (view.element == Element::int32) {
    static_cast<std::int32_t*>(view.data)[i] = value == value ? static_cast<int>(value) : 0;
  } else {
    static_cast<std::uint64_t*>(view.data)[i] = widened(value);
  }
}

}  // namespace holdform::gpu
