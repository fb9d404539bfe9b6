#include "tests/core/rules/judge.hpp"

#include <algorithm>
#include <cmath>

#include "holdform/segment.hpp"

namespace holdform::test {
namespace {

Segment<> piece(const Spline& spline, int i) {
  return {{spline.x[i], spline.y[i], spline.slopes[i], 1.0 * spline.degrees[i]},
          {spline.x[i + 1], spline.y[i + 1], spline.slopes[i + 1], 0}};
}

/// The slope that rounding a piece's knots can account for.
double slope_noise(const Spline& spline, int i) {
  const double height = std::max(std::abs(spline.y[i]), std::abs(spline.y[i + 1]));
  const double rounding = 16 * epsilon * height / spline.width(i);
  return 1e-13 * spline.steepness(i) + std::min(rounding, 1e-8 * spline.steepness(i));
}

template <class IsWrong>
std::vector<int> segments_where(const Spline& spline, const Curve& data, IsWrong is_wrong) {
  std::vector<int> found;
  int segment = 0;
  for (int i = 0; i < spline.segments(); ++i) {
    if (spline.x[i] == data.x[segment]) ++segment;
    if (is_wrong(i, segment) && (found.empty() || found.back() != segment))
      found.push_back(segment);
  }
  return found;
}

}  // namespace

Curve on_whole_numbers(const Row& y) {
  Curve curve{{}, y};
  for (std::size_t i = 0; i < y.size(); ++i) curve.x.push_back(static_cast<double>(i));
  return curve;
}

Row knots_within(const Spline& spline, const Curve& data, int segment) {
  return {std::upper_bound(spline.x.begin(), spline.x.end(), data.x[segment]),
          std::lower_bound(spline.x.begin(), spline.x.end(), data.x[segment + 1])};
}

Row slopes_at_data(const Spline& spline, const Curve& data) {
  Row slopes;
  for (std::size_t i = 0; i < spline.x.size(); ++i) {
    if (spline.x[i] == data.x[slopes.size()]) slopes.push_back(spline.slopes[i]);
  }
  return slopes;
}

std::vector<int> turning_segments(const Spline& spline, const Curve& data) {
  return segments_where(spline, data, [&](int i, int segment) {
    const Segment<> part = piece(spline, i);
    const auto [low, high] = std::minmax(data.y[segment - 1], data.y[segment]);
    const int way = sign_of(data.y[segment] - data.y[segment - 1]);
    // The slope is a parabola, so it is least at an end or where the second derivative is 0.
    const double before = part.second_derivative(part.left.x);
    const double after = part.second_derivative(part.right.x);
    const double vertex = sign_of(before) * sign_of(after) < 0 ? before / (before - after) : 0.5;
    return std::ranges::any_of(Row{0, 1e-9, 0.3, vertex, 1 - 1e-9, 1}, [&](double t) {
      const double x = std::min(part.left.x + t * part.width(), part.right.x);
      const double slope = part.derivative(x);
      return !(part.value(x) >= low && part.value(x) <= high &&
               (way == 0 ? slope == 0 : way * slope >= -slope_noise(spline, i)));
    });
  });
}

std::vector<int> misbent_segments(const Spline& spline, const Curve& data, int way) {
  return segments_where(spline, data, [&](int i, int /*segment*/) {
    const Segment<> part = piece(spline, i);
    const double noise = 1e-13 * spline.steepness(i);
    if (part.is_step()) return part.rise() != 0;
    return way * part.second_derivative(part.left.x) * part.width() < -noise ||
           way * part.second_derivative(part.right.x) * part.width() < -noise ||
           way * (part.left_slope() - part.left.slope) < -noise ||
           way * (part.right.slope - part.right_slope()) < -noise;
  });
}

double jump_at(const Spline& spline, int knot) {
  return piece(spline, knot).second_derivative(spline.x[knot]) -
         piece(spline, knot - 1).second_derivative(spline.x[knot]);
}

double relative_jump(const Spline& spline) {
  double jump = 0;
  double size = std::numeric_limits<double>::min();
  for (int i = 0; i < spline.segments(); ++i) {
    const double width = spline.width(i);
    size = std::max(size, (spline.steepness(i) + std::abs(spline.y[i]) / width) / width);
    if (i > 0) jump = std::max(jump, std::abs(jump_at(spline, i)));
  }
  return jump / size;
}

testing::AssertionResult is_sound(const Spline& spline, const Curve& data) {
  const auto fault = [&](const char* what) {
    return testing::AssertionFailure() << what << show(data) << "\ngave" << show(spline);
  };
  if (!spline.status.ok()) return fault("the curve failed");
  std::size_t datum = 0;
  for (std::size_t i = 0; i < spline.x.size(); ++i) {
    if (!std::isfinite(spline.y[i]) || !std::isfinite(spline.slopes[i])) return fault("not finite");
    if (spline.x[i] == data.x[datum]) {
      if (spline.y[i] != data.y[datum++]) return fault("a datum has changed");
      continue;
    }
    if (i == 0 || i + 1 == spline.x.size()) return fault("an end has moved");
    const double room = std::min(spline.x[i] - spline.x[i - 1], spline.x[i + 1] - spline.x[i]);
    if (!(room > 8 * epsilon * std::abs(spline.x[i]) &&
          room > 1e-12 * (data.x[datum] - data.x[datum - 1])))
      return fault("a knot is too near another");
  }
  return datum == data.x.size() ? testing::AssertionSuccess() : fault("a datum is lost");
}

testing::AssertionResult is_c1(const Spline& spline) {
  double height = 0;
  for (const double y : spline.y) height = std::max(height, std::abs(y));
  for (int i = 0; i < spline.segments(); ++i) {
    const double mean = 0.5 * (spline.slopes[i] + spline.slopes[i + 1]);
    const bool has_corner = spline.degrees[i] == 1 && (spline.slopes[i] != spline.chord(i) ||
                                                       spline.slopes[i + 1] != spline.chord(i));
    const bool has_step = spline.degrees[i] == 2 && std::abs(mean - spline.chord(i)) >
                                                        32 * epsilon * height / spline.width(i);
    if (has_corner || has_step)
      return testing::AssertionFailure() << "segment " << i << " does not join" << show(spline);
  }
  return testing::AssertionSuccess();
}

}  // namespace holdform::test
