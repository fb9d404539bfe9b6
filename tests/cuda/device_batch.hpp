#pragma once

#include "holdform/cuda.hpp"
#include "tests/core/support/curves.hpp"
#include "tests/cuda/device_array.hpp"

namespace holdform::test {

/// Ragged curves in device memory, with room for their fits and for samples.
struct DeviceBatch {
  static constexpr Index samples = 11;

  Batch host;
  DeviceArray<Index> offsets{host.y.offsets};
  Index curves = std::ssize(host.y.offsets) - 1;
  DeviceArray<double> x{host.x.values};
  DeviceArray<double> y{host.y.values};
  DeviceArray<double> knot_x{x.size()};
  DeviceArray<double> knot_y{x.size()};
  DeviceArray<double> slopes{x.size()};
  DeviceArray<std::int32_t> degrees{x.size()};
  DeviceArray<double> values{static_cast<std::size_t>(curves * samples)};
  DeviceArray<Status> status{static_cast<std::size_t>(curves)};
  DeviceArray<Summary> summary{1};

  explicit DeviceBatch(const Curves& given) : host(given) {}

  template <class T>
  [[nodiscard]] MutableView rows(const DeviceArray<T>& array) const {
    return ragged(std::span(array.data(), array.size()), {offsets.data(), offsets.size()});
  }

  [[nodiscard]] MutableView out() const { return dense(values.data(), curves, samples); }
  [[nodiscard]] SplineBuffers buffers() const {
    return {rows(knot_x), rows(knot_y), rows(slopes), rows(degrees)};
  }
  [[nodiscard]] SplineView splines() const {
    return {rows(knot_x), rows(knot_y), rows(slopes), rows(degrees)};
  }

  void resample(const gpu::Launch& launch) const {
    gpu::resample_into(rows(x), rows(y), Evenly{samples}, out(), status.data(), {}, {}, launch);
  }

  [[nodiscard]] Samples expected(const Query& query = {}) const {
    return holdform::resample(host.x.view(), host.y.view(), Evenly{samples}, {}, query,
                              {.backend = Backend::cpu});
  }
};

}  // namespace holdform::test
