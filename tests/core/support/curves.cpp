#include "tests/core/support/curves.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace holdform::test {

void Rows::add(const Row& row) {
  values.insert(values.end(), row.begin(), row.end());
  offsets.push_back(static_cast<Index>(values.size()));
}

Batch::Batch(const Curves& curves) {
  for (const Curve& curve : curves) {
    x.add(curve.x);
    y.add(curve.y);
  }
}

double Spline::steepness(int i) const {
  return std::max({std::abs(chord(i)), std::abs(slopes[i]), std::abs(slopes[i + 1])});
}

Spline spline_of(const Splines& splines, Index curve) {
  const auto row = [&]<class Vector>(const Vector& all) {
    return Vector(all.begin() + splines.offsets[curve], all.begin() + splines.offsets[curve + 1]);
  };
  return {row(splines.x), row(splines.y), row(splines.slopes), row(splines.degrees),
          splines.status[curve]};
}

Row row_of(const Samples& samples, Index curve) {
  return {samples[curve].begin(), samples[curve].end()};
}

std::string show(const Row& row) {
  constexpr std::size_t most = 48;
  std::string text;
  for (std::size_t i = 0; i < std::min(row.size(), most); ++i) {
    std::array<char, 32> digits{};
    if (i > 0) text += ", ";
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), row[i]).ptr);
  }
  if (row.size() > most) text += ", ... " + std::to_string(row.size()) + " in all";
  return '{' + text + '}';
}

std::string show(const Curve& curve) { return "\nx = " + show(curve.x) + "\ny = " + show(curve.y); }

std::string show(const Spline& spline) {
  return show(Curve{spline.x, spline.y}) + "\nslopes = " + show(spline.slopes) +
         "\ndegrees = " + show(Row(spline.degrees.begin(), spline.degrees.end()));
}

std::vector<Shape> clear_shapes() {
  return {Shape::rising, Shape::rough, Shape::convex, Shape::wavy, Shape::stairs, Shape::sparse};
}

std::vector<Shape> all_shapes() {
  std::vector<Shape> shapes = clear_shapes();
  shapes.push_back(Shape::jittering);
  return shapes;
}

double Random::uniform(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
}

int Random::integer(int low, int high) {
  return low + static_cast<int>(engine_() % static_cast<std::uint64_t>(high - low + 1));
}

Curve Random::curve(Shape shape, int points) {
  const double direction = integer(0, 1) == 0 ? 1 : -1;
  const double line = integer(0, 1) * 0.3;
  double x = integer(-3, 3);
  double y = integer(-3, 3);
  double slope = uniform(-2, 1);
  Curve curve;
  for (int i = 0; i < points; ++i) {
    const double width = shape == Shape::stairs ? integer(1, 2) : uniform(0.5, 1.5);
    x += width;
    switch (shape) {
      case Shape::rising:
        y += uniform(-0.1, 0.9);
        break;
      case Shape::rough:
        y += std::exp(uniform(-3, 3));
        break;
      case Shape::convex:
        slope += std::exp(uniform(-3, 1));
        y += slope * width;
        break;
      case Shape::wavy:
        y = uniform(-1, 1);
        break;
      case Shape::stairs:
        if (i == 0 || integer(0, 2) > 0) slope = integer(-2, 3);
        y += slope * width;
        break;
      case Shape::sparse:
        y = integer(0, 3) == 0 ? 0 : std::exp(uniform(-6, 1));
        break;
      case Shape::jittering:
        y = (7 + line * x) * (1 + integer(-12, 12) * epsilon);
        break;
    }
    curve.x.push_back(x);
    curve.y.push_back(direction * y + 0.0);  // Adding zero turns -0 into 0.
  }
  return curve;
}

Curves Random::curves(int count, int min_points, int max_points, const std::vector<Shape>& shapes) {
  Curves result;
  for (int i = 0; i < count; ++i) {
    result.push_back(curve(shapes[i % shapes.size()], integer(min_points, max_points)));
  }
  return result;
}

Curve Random::dirtied(Curve curve) {
  const int last = static_cast<int>(curve.x.size()) - 1;
  const int somewhere = integer(1, last);
  switch (integer(0, 11)) {
    case 0:
      curve.y[somewhere] = inf;
      break;
    case 1:
      curve.x[somewhere] = curve.x[somewhere - 1];
      break;
    case 2:
      std::swap(curve.x[somewhere], curve.x[somewhere - 1]);
      break;
    case 3:
      curve.y.assign(curve.y.size(), nan);
      break;
    case 4:
    case 5:
      std::reverse(curve.x.begin(), curve.x.end());
      break;
    default:
      break;
  }
  for (int lost = integer(0, 3); lost > 0; --lost) {
    Row& row = integer(0, 2) == 0 ? curve.x : curve.y;
    row[integer(0, last)] = nan;
  }
  return curve;
}

Row Random::points_around(const Curve& curve, int count) {
  Row points;
  for (int i = 0; i < count; ++i) {
    const double knot = curve.x[integer(0, static_cast<int>(curve.x.size()) - 1)];
    points.push_back(integer(0, 7) == 0 ? knot : knot + uniform(-1, 1));
  }
  return points;
}

}  // namespace holdform::test
