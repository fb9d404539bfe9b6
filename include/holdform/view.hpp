// Non-owning views of a batch: one row of numbers per curve.
#pragma once

#include <concepts>
#include <cstdint>
#include <iterator>
#include <span>
#include <type_traits>

#include "holdform/detail/config.hpp"

namespace holdform {

/// How a view's numbers are stored. Degrees are int32, and everything else is floating point.
enum class Element : std::uint8_t { float64, float32, int32 };

namespace detail {

template <class T>
concept Storable =
    std::same_as<std::remove_const_t<T>, double> || std::same_as<std::remove_const_t<T>, float> ||
    std::same_as<std::remove_const_t<T>, std::int32_t>;

template <Storable T>
inline constexpr Element element_of =
    std::is_integral_v<T> ? Element::int32
                          : (sizeof(T) == sizeof(float) ? Element::float32 : Element::float64);

template <class Range>
using ItemOf = typename decltype(std::span(std::declval<Range&>()))::element_type;

template <class T>
using VoidLike = std::conditional_t<std::is_const_v<T>, const void, void>;

}  // namespace detail

/// Made by dense(), strided() or ragged(), or from a vector, array or span, which is one row.
/// A single row of x, or of points to evaluate at, is shared by every curve.
template <class Void>
struct BasicView {
  Void* data = nullptr;
  Element element = Element::float64;
  Index curves = 0;
  Index points = 0;  ///< In each row; in all rows together if the view is ragged.
  Index curve_stride = 0;
  Index point_stride = 1;
  const Index* offsets = nullptr;  ///< Ragged only: row i is offsets[i] up to offsets[i + 1].

  BasicView() = default;

  template <class Range, class T = detail::ItemOf<Range>>
    requires detail::Storable<T> && std::convertible_to<T*, Void*>
  BasicView(Range&& row)  // NOLINT(*-explicit-*, *-forwarding-reference-overload)
      : data(std::data(row)),
        element(detail::element_of<T>),
        curves(1),
        points(static_cast<Index>(std::size(row))) {}

  template <class Other>
    requires std::convertible_to<Other*, Void*>
  HOLDFORM_INLINE BasicView(const BasicView<Other>& other)  // NOLINT(*-explicit-*)
      : data(other.data),
        element(other.element),
        curves(other.curves),
        points(other.points),
        curve_stride(other.curve_stride),
        point_stride(other.point_stride),
        offsets(other.offsets) {}

  /// Where a curve's row begins, in elements from `data`.
  [[nodiscard]] HOLDFORM_INLINE Index start(Index curve) const {
    const Index row = curves == 1 ? 0 : curve;
    return offsets != nullptr ? offsets[row] * point_stride : row * curve_stride;
  }

  [[nodiscard]] HOLDFORM_INLINE Index length(Index curve) const {
    const Index row = curves == 1 ? 0 : curve;
    return offsets != nullptr ? offsets[row + 1] - offsets[row] : points;
  }
};

using View = BasicView<const void>;
using MutableView = BasicView<void>;

/// Point j of curve i is data[i * curve_stride + j * point_stride]. Strides may be negative.
template <detail::Storable T>
BasicView<detail::VoidLike<T>> strided(T* data, Index curves, Index points, Index curve_stride,
                                       Index point_stride) {
  BasicView<detail::VoidLike<T>> view;
  view.data = data;
  view.element = detail::element_of<T>;
  view.curves = curves;
  view.points = points;
  view.curve_stride = curve_stride;
  view.point_stride = point_stride;
  return view;
}

/// Curves of equal length, one after another.
template <detail::Storable T>
auto dense(T* data, Index curves, Index points) {
  return strided(data, curves, points, points, 1);
}

/// Curves of any lengths, one after another. There is one more offset than there are curves.
template <class Range>
auto ragged(Range&& values, std::span<const Index> offsets) {
  auto view = strided(std::data(values), static_cast<Index>(offsets.size()) - 1,
                      static_cast<Index>(std::size(values)), 0, 1);
  view.offsets = offsets.data();
  return view;
}

}  // namespace holdform
