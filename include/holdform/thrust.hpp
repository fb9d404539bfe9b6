// Thrust's device_vector and device_ptr as arguments of the calls on device memory, with no copy.
//
// A device_vector is one row, and dense(), strided() and ragged() make batches as they do of host
// memory. None of these converts to a View, so passing one to a host call does not compile.
#pragma once

#include <thrust/device_ptr.h>
#include <thrust/device_vector.h>

#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "holdform/cuda.hpp"
#include "holdform/cuda_group.hpp"

namespace holdform {
namespace detail {

template <class T, class Allocator>
std::span<T> raw_span(thrust::device_vector<T, Allocator>& vector) {
  return {thrust::raw_pointer_cast(vector.data()), vector.size()};
}

template <class T, class Allocator>
std::span<const T> raw_span(const thrust::device_vector<T, Allocator>& vector) {
  return {thrust::raw_pointer_cast(vector.data()), vector.size()};
}

template <class Vector>
using RawSpan = decltype(raw_span(std::declval<Vector&>()));

}  // namespace detail

/// A view or span of device memory, which only the calls in holdform::gpu accept.
template <class Raw>
class OnDevice {
 public:
  OnDevice() = default;

  // NOLINTBEGIN(*-explicit-*, *-forwarding-reference-overload)
  template <class Vector>
    requires std::convertible_to<detail::RawSpan<Vector>, Raw>
  OnDevice(Vector& vector) : raw_(detail::raw_span(vector)) {}

  template <std::convertible_to<Raw> Other>
  OnDevice(const OnDevice<Other>& other) : raw_(other.raw()) {}

  /// Views of raw device pointers mix with Thrust's.
  template <std::convertible_to<Raw> Other>
  OnDevice(Other&& other) : raw_(std::forward<Other>(other)) {}
  // NOLINTEND(*-explicit-*, *-forwarding-reference-overload)

  /// For Options::tension, Query::from, and your own kernels.
  [[nodiscard]] const Raw& raw() const { return raw_; }

 private:
  Raw raw_{};
};

/// So many items from `first`. It goes wherever a device_vector does.
template <class T>
OnDevice<std::span<T>> device_span(thrust::device_ptr<T> first, std::size_t count) {
  return std::span(first.get(), count);
}

template <detail::Storable T>
OnDevice<BasicView<detail::VoidLike<T>>> strided(thrust::device_ptr<T> data, Index curves,
                                                 Index points, Index curve_stride,
                                                 Index point_stride) {
  return strided(data.get(), curves, points, curve_stride, point_stride);
}

template <detail::Storable T>
auto dense(thrust::device_ptr<T> data, Index curves, Index points) {
  return strided(data, curves, points, points, 1);
}

/// Throws std::invalid_argument if the vector is too short.
template <class Vector, class Span = detail::RawSpan<Vector>>
auto dense(Vector& vector, Index curves, Index points) {
  const Span values = detail::raw_span(vector);
  if (points > 0 && curves > std::ssize(values) / points) {
    throw std::invalid_argument("a device_vector of " + std::to_string(values.size()) +
                                " values cannot hold " + std::to_string(curves) + " curves of " +
                                std::to_string(points) + " points");
  }
  return dense(thrust::device_pointer_cast(values.data()), curves, points);
}

template <detail::Storable T>
OnDevice<BasicView<detail::VoidLike<T>>> ragged(OnDevice<std::span<T>> values,
                                                OnDevice<std::span<const Index>> offsets) {
  return ragged(values.raw(), offsets.raw());
}

template <class Vector, class Span = detail::RawSpan<Vector>>
auto ragged(Vector& values, OnDevice<std::span<const Index>> offsets) {
  return ragged(OnDevice<Span>(values), offsets);
}

/// BasicSplineView, for Thrust's memory.
template <class Void>
struct BasicDeviceSplines {
  OnDevice<BasicView<Void>> x{};
  OnDevice<BasicView<Void>> y{};
  OnDevice<BasicView<Void>> slopes{};
  OnDevice<BasicView<Void>> degrees{};
  Scales scales{};

  /// What was fitted into can be evaluated.
  template <std::same_as<const void> Const>
    requires(!std::is_const_v<Void>)
  operator BasicDeviceSplines<Const>() const {  // NOLINT(*-explicit-*)
    return {x, y, slopes, degrees, scales};
  }

  [[nodiscard]] BasicSplineView<Void> raw() const {
    return {x.raw(), y.raw(), slopes.raw(), degrees.raw(), scales};
  }
};

using DeviceSplineView = BasicDeviceSplines<const void>;
using DeviceSplineBuffers = BasicDeviceSplines<void>;

/// gpu::GroupBuffers, likewise.
struct DeviceGroupBuffers {
  OnDevice<MutableKeys> keys{};
  OnDevice<std::span<Index>> offsets{};
  OnDevice<MutableView> x{};
  OnDevice<MutableView> y{};
  OnDevice<std::span<Index>> order{};
};

/// gpu::Groups, likewise.
struct DeviceGroups {
  Index curves = 0;
  OnDevice<View> x{};
  OnDevice<View> y{};
};

namespace detail {

/// An argument that is a view of device memory, or Evenly.
struct DevicePoints {
  Points raw;

  // NOLINTBEGIN(*-explicit-*, *-forwarding-reference-overload)
  template <std::convertible_to<OnDevice<View>> Rows>
  DevicePoints(Rows&& rows) : raw(OnDevice<View>(std::forward<Rows>(rows)).raw()) {}
  DevicePoints(Evenly even) : raw(even) {}
  DevicePoints(const Points& points) : raw(points) {}
  // NOLINTEND(*-explicit-*, *-forwarding-reference-overload)
};

/// An argument that is a pointer to statuses, or a vector, whose size can be checked.
class DeviceStatuses {
 public:
  // NOLINTBEGIN(*-explicit-*)
  DeviceStatuses(Status* data = nullptr) : data_(data) {}
  DeviceStatuses(thrust::device_ptr<Status> data) : data_(data.get()) {}
  DeviceStatuses(std::nullptr_t) {}
  DeviceStatuses(const OnDevice<std::span<Status>>& span)
      : data_(span.raw().data()), count_(std::ssize(span.raw())) {}
  template <class Allocator>
  DeviceStatuses(thrust::device_vector<Status, Allocator>& vector)
      : DeviceStatuses(OnDevice<std::span<Status>>(vector)) {}
  // NOLINTEND(*-explicit-*)

  [[nodiscard]] Status* for_curves(Index curves) const {
    if (count_ >= 0 && count_ < curves) {
      throw std::invalid_argument("status has " + std::to_string(count_) +
                                  " entries, but there are " + std::to_string(curves) + " curves");
    }
    return data_;
  }

 private:
  Status* data_ = nullptr;
  Index count_ = -1;  ///< Unknown for a pointer.
};

}  // namespace detail

// The calls of cuda.hpp and cuda_group.hpp. These are templates so that a call without any of
// Thrust's types goes to the originals, instead of being ambiguous.
namespace gpu {

template <class = void>
void resample_into(const OnDevice<View>& x, const OnDevice<View>& y, const detail::DevicePoints& at,
                   const OnDevice<MutableView>& out, const detail::DeviceStatuses& status = {},
                   const Options& options = {}, const Query& query = {},
                   const Launch& launch = {}) {
  resample_into(x.raw(), y.raw(), at.raw, out.raw(), status.for_curves(y.raw().curves), options,
                query, launch);
}

template <class = void>
void fit_into(const OnDevice<View>& x, const OnDevice<View>& y, const DeviceSplineBuffers& out,
              const detail::DeviceStatuses& status = {}, const Options& options = {},
              const Launch& launch = {}) {
  fit_into(x.raw(), y.raw(), out.raw(), status.for_curves(y.raw().curves), options, launch);
}

template <class = void>
void evaluate_into(const DeviceSplineView& splines, const detail::DevicePoints& at,
                   const OnDevice<MutableView>& out, const detail::DeviceStatuses& status = {},
                   const Query& query = {}, const Launch& launch = {}) {
  evaluate_into(splines.raw(), at.raw, out.raw(), status.for_curves(splines.y.raw().curves), query,
                launch);
}

template <class = void>
DeviceGroups group_into(const OnDevice<Keys>& keys, const OnDevice<View>& x,
                        const OnDevice<View>& y, const DeviceGroupBuffers& out,
                        const Launch& launch = {}) {
  const GroupBuffers buffers{out.keys.raw(), out.offsets.raw(), out.x.raw(), out.y.raw(),
                             out.order.raw()};
  const Groups groups = group_into(keys.raw(), x.raw(), y.raw(), buffers, launch);
  return {groups.curves, groups.x, groups.y};
}

template <class = void>
std::size_t resample_scratch_bytes(const OnDevice<View>& y, const detail::DevicePoints& at,
                                   const Options& options = {}, const Query& query = {}) {
  return resample_scratch_bytes(y.raw(), at.raw, options, query);
}

template <class = void>
std::size_t fit_scratch_bytes(const OnDevice<View>& y, const Options& options = {}) {
  return fit_scratch_bytes(y.raw(), options);
}

template <class = void>
std::size_t evaluate_scratch_bytes(const DeviceSplineView& splines, const detail::DevicePoints& at,
                                   const Query& query = {}) {
  return evaluate_scratch_bytes(splines.raw(), at.raw, query);
}

}  // namespace gpu
}  // namespace holdform
