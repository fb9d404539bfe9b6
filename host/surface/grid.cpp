#include "host/surface/grid.hpp"

#include <algorithm>
#include <cmath>

namespace holdform::surface {

Shape Shape::of(std::span<const double> places, std::span<const double> values, double noise) {
  Shape shape;
  for (std::size_t i = 1; i < values.size(); ++i) {
    shape.rising = shape.rising && values[i] >= values[i - 1] - noise;
    shape.falling = shape.falling && values[i] <= values[i - 1] + noise;
    if (i + 1 == values.size()) break;
    const double sag =
        on_line(places[i - 1], values[i - 1], places[i + 1], values[i + 1], places[i]) - values[i];
    const double place_noise = 0x1p-51 * std::abs((values[i + 1] - values[i - 1]) *
                                                  (places[i] / (places[i + 1] - places[i - 1])));
    shape.convex = shape.convex && sag >= -(noise + place_noise);
    shape.concave = shape.concave && sag <= noise + place_noise;
  }
  return shape;
}

Shape Shape::shared(const Shape& a, const Shape& b) {
  return {a.rising && b.rising, a.falling && b.falling, a.convex && b.convex,
          a.concave && b.concave, std::max(a.height, b.height)};
}

Values Grid::column(Index i) const {
  Values result(across.size());
  for (std::size_t j = 0; j < result.size(); ++j) result[j] = values[j * along.size() + i];
  return result;
}

}  // namespace holdform::surface
