// Values on a grid, with the shape that each line is to keep.
#pragma once

#include <span>
#include <vector>

#include "holdform/detail/config.hpp"

namespace holdform::surface {

using Values = std::vector<double>;

/// The shapes of one line, none of them strict: a constant line has all four.
struct Shape {
  bool rising = true;
  bool falling = true;
  bool convex = true;
  bool concave = true;
  double height = 0;  ///< The size of the values from which the line comes, and so of its rounding.

  /// Departures up to `noise` are rounding.
  static Shape of(std::span<const double> places, std::span<const double> values, double noise);

  /// What a new line between two others inherits.
  static Shape shared(const Shape& a, const Shape& b);

  [[nodiscard]] bool loses_monotonicity(const Shape& now) const {
    return (rising && !now.rising) || (falling && !now.falling);
  }
  [[nodiscard]] bool loses_convexity(const Shape& now) const {
    return (convex && !now.convex) || (concave && !now.concave);
  }
};

/// Each halving refines the rows and then transposes, so rows run along x and y in turn.
struct Grid {
  Values along;
  Values across;
  Values values;  ///< A row for each place in `across`.
  std::vector<Shape> rows{};
  std::vector<Shape> columns{};

  [[nodiscard]] std::span<double> row(Index i) {
    return std::span(values).subspan(i * along.size(), along.size());
  }
  [[nodiscard]] Values column(Index i) const;
};

/// The value at `place` on the line through two points.
inline double on_line(double place0, double value0, double place1, double value1, double place) {
  return value0 + (value1 - value0) * ((place - place0) / (place1 - place0));
}

}  // namespace holdform::surface
