// Fitted splines and their results: views of the caller's memory, and owning containers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "holdform/detail/config.hpp"
#include "holdform/status.hpp"
#include "holdform/view.hpp"

namespace holdform {

/// The one representation that every method yields: four views with rows of equal length.
///
/// A row holds a curve's knots in ascending x, then padding, where x is NaN. A failed curve has
/// no knots. degrees[j] belongs to the segment from knot j to the next: 1 is the chord, and 0 means
/// no segment, as at the last knot or before a gap.
template <class Void>
struct BasicSplineView {
  BasicView<Void> x{};
  BasicView<Void> y{};
  BasicView<Void> slopes{};
  BasicView<Void> degrees{};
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

  [[nodiscard]] Index size() const { return static_cast<Index>(offsets.size()) - 1; }

  [[nodiscard]] SplineView view() const {
    return {ragged(x, offsets), ragged(y, offsets), ragged(slopes, offsets),
            ragged(degrees, offsets)};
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
