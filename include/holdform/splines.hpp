// Fitted splines and their results: views of the caller's memory, and owning containers.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "holdform/detail/config.hpp"
#include "holdform/status.hpp"
#include "holdform/view.hpp"

namespace holdform {

/// What evaluation must know of a fit beyond its knots. The knots are in the caller's units, and
/// the slopes and degrees belong to the plane of these scales, with natural logarithms.
struct Scales {
  bool log_x = false;
  bool log_y = false;
  bool has_float32_x = false;  ///< So a point that rounds to an end knot is on that knot.
  bool keeps_lone_samples = false;
  double x_period = 0;  ///< 0 for none. Else the last knot is the first, one period on.
  double y_period = 0;

  /// Whether the plane is that of the caller's x and y.
  [[nodiscard]] HOLDFORM_INLINE bool is_plain() const {
    return !log_x && !log_y && x_period == 0 && y_period == 0;
  }
  friend bool operator==(const Scales&, const Scales&) = default;
};

/// The one representation that every method yields: four views with rows of equal length.
///
/// A row holds a curve's knots in ascending x, then padding, where x is NaN. A failed curve has
/// no knots. degrees[j] belongs to the segment from knot j to the next: 1 is the chord, and 0 means
/// no segment, as at the last knot or before a gap. It unpacks as its four views.
template <class Void>
struct BasicSplineView {
  BasicView<Void> x{};
  BasicView<Void> y{};
  BasicView<Void> slopes{};
  BasicView<Void> degrees{};
  Scales scales{};  ///< Read to evaluate. After fit_into(), scales_of() gives them.

  template <std::size_t I, class Self>
    requires std::is_same_v<std::remove_cvref_t<Self>, BasicSplineView>
  friend HOLDFORM_INLINE constexpr auto&& get(Self&& view) {
    if constexpr (I == 0) return static_cast<Self&&>(view).x;
    if constexpr (I == 1) return static_cast<Self&&>(view).y;
    if constexpr (I == 2) return static_cast<Self&&>(view).slopes;
    if constexpr (I == 3) return static_cast<Self&&>(view).degrees;
  }
};

using SplineView = BasicSplineView<const void>;
using SplineBuffers = BasicSplineView<void>;

/// A batch of fitted splines, as ragged arrays with no padding.
struct Splines {
  std::vector<Index> offsets{0};
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> slopes{};
  std::vector<std::int32_t> degrees{};
  std::vector<Status> status{};
  Summary summary{};
  Scales scales{};

  [[nodiscard]] Index size() const { return static_cast<Index>(offsets.size()) - 1; }

  [[nodiscard]] SplineView view() const {
    return {ragged(x, offsets), ragged(y, offsets), ragged(slopes, offsets),
            ragged(degrees, offsets), scales};
  }
};

/// Results at each curve's points, one curve after another.
struct Samples {
  std::vector<Index> offsets{0};
  std::vector<double> values{};
  std::vector<Status> status{};
  Summary summary{};

  [[nodiscard]] Index size() const { return static_cast<Index>(offsets.size()) - 1; }

  [[nodiscard]] std::span<const double> operator[](Index curve) const {
    const auto row = static_cast<std::size_t>(curve);
    return {values.data() + offsets[row], values.data() + offsets[row + 1]};
  }
};

}  // namespace holdform

template <class Void>
struct std::tuple_size<holdform::BasicSplineView<Void>> : std::integral_constant<std::size_t, 4> {};

template <std::size_t I, class Void>
struct std::tuple_element<I, holdform::BasicSplineView<Void>>
    : std::type_identity<holdform::BasicView<Void>> {};
