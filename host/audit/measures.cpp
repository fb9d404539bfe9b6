// The one table of measures. The API, the command line and the bindings all read it.
#include "host/audit/measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "holdform/error_bound.hpp"
#include "host/audit/fairness.hpp"
#include "host/engine/refuse.hpp"

namespace holdform {
namespace auditing {
namespace {

/// Unlike a sum of squares, this takes errors of 1e200 and of 1e-200.
double pooled_rms(double rms, double count, double other_rms, double other_count) {
  if (other_count == 0) return rms;
  const double all = count + other_count;
  return std::hypot(rms * std::sqrt(count / all), other_rms * std::sqrt(other_count / all));
}

double pooled(Pooling pooling, double a, double b) {
  return pooling == Pooling::sum ? a + b : std::max(a, b);
}

template <Pooling How, double (*Of)(const Segment<>&)>
double over_segments(const AuditedCurve& curve) {
  double result = 0;
  curve.for_each_segment(
      [&](const Segment<>& segment) { result = pooled(How, result, Of(segment)); });
  return result;
}

/// Of the magnitude of a quantity's jump at each interior knot.
template <Pooling How, double (*Of)(const Segment<>&, double x)>
double over_jumps(const AuditedCurve& curve) {
  double result = 0;
  curve.for_each_interior_knot([&](const Segment<>& left, const Segment<>& right) {
    result = pooled(How, result, std::abs(Of(right, right.left.x) - Of(left, right.left.x)));
  });
  return result;
}

double degree(const Segment<>& segment) { return std::max(segment.left.degree, 0.0); }
double second_derivative(const Segment<>& segment, double x) {
  return segment.second_derivative(x);
}
double curvature_integral(const Segment<>& segment) {
  return integrate(segment, squared_curvature);
}
double bending_energy(const Segment<>& segment) { return integrate(segment, bending); }

double squared_jumps(const AuditedCurve& curve) {
  double sum = 0;
  curve.for_each_interior_knot([&](const Segment<>& left, const Segment<>& right) {
    const double x = right.left.x;
    const double jump = right.second_derivative(x) - left.second_derivative(x);
    sum += jump * jump;
  });
  return sum;
}

double intervals(const AuditedCurve& curve) {
  double count = 0;
  for (Index j = 0; j < curve.data.count; ++j) count += curve.data.degrees[j] > 0 ? 1 : 0;
  return count;
}

template <Criterion Which>
double breaks(const AuditedCurve& curve) {
  return static_cast<double>(std::ranges::count_if(
      curve.breaks, [](unsigned bits) { return (bits & static_cast<unsigned>(Which)) != 0; }));
}

double knots_added(const AuditedCurve& curve) {
  return static_cast<double>(curve.knots.count - curve.data.count);
}

double left_out_points(const AuditedCurve& curve) {
  return static_cast<double>(curve.errors.size());
}

double left_out_max(const AuditedCurve& curve) {
  double largest = 0;
  for (const double error : curve.errors) largest = std::max(largest, std::abs(error));
  return largest;
}

double left_out_rms(const AuditedCurve& curve) {
  const double largest = left_out_max(curve);
  if (largest == 0) return 0;
  double squares = 0;
  for (const double error : curve.errors) squares += (error / largest) * (error / largest);
  return largest * std::sqrt(squares / left_out_points(curve));
}

bool has_corner_or_jump(const AuditedCurve& curve) {
  bool found = false;
  curve.for_each_segment(
      [&](const Segment<>& segment) { found |= segment.is_step() && segment.rise() != 0; });
  curve.for_each_interior_knot([&](const Segment<>& left, const Segment<>& right) {
    found |= left.right_slope() != right.left_slope();
  });
  return found;
}

/// Whether it is made of second derivatives.
bool is_of_fairness(const Measure& measure) {
  return measure.name.starts_with("d2_") || measure.name.starts_with("curvature_") ||
         measure.name == "bending_energy";
}

struct Row {
  Measure measure;
  double (*of)(const AuditedCurve&);
};

using enum Pooling;

// clang-format off
constexpr std::array table{
    Row{{"intervals", "shape", "intervals between two data points, gaps aside", sum, false},
        intervals},
    Row{{"sign_breaks", "shape", "intervals where the curve crosses zero and the data do not", sum, true},
        breaks<Criterion::sign>},
    Row{{"monotonicity_breaks", "shape", "intervals where it runs against the data", sum, true},
        breaks<Criterion::monotonicity>},
    Row{{"convexity_breaks", "shape", "intervals where it bends against the data", sum, true},
        breaks<Criterion::convexity>},

    Row{{"highest_degree", "degrees", "the highest degree of a segment", maximum, true},
        over_segments<maximum, degree>},
    Row{{"degree_sum", "degrees", "the sum of the segments' degrees", sum, true},
        over_segments<sum, degree>},
    Row{{"knots_added", "degrees", "knots that are no data points", sum, false},
        knots_added},

    // Gabrielides and Sapidis (2018), section 12.
    Row{{"d2_jump_max", "second derivative", "the largest jump of c'' at a knot", maximum, true},
        over_jumps<maximum, second_derivative>},
    Row{{"d2_jump_sum", "second derivative", "the sum of those jumps", sum, true},
        over_jumps<sum, second_derivative>},
    Row{{"d2_integral", "second derivative", "the integral of c''^2 over x", sum, true},
        over_segments<sum, squared_second_derivative>},
    Row{{"curvature_jump_max", "curvature", "the largest jump of the curvature at a knot", maximum, true},
        over_jumps<maximum, curvature>},
    Row{{"curvature_jump_sum", "curvature", "the sum of those jumps", sum, true},
        over_jumps<sum, curvature>},
    Row{{"curvature_integral", "curvature", "the integral of its square over x", sum, true},
        over_segments<sum, curvature_integral>},

    // Wolberg and Alfy (2002): (28), (44) and section 6. Their (29), (46) and (50) are above.
    Row{{"bending_energy", "energy", "the integral of the squared curvature over arc length", sum, true},
        over_segments<sum, bending_energy>},
    Row{{"d2_jump_squares", "energy", "the sum of the squared jumps of c''", sum, true},
        squared_jumps},
    Row{{"error_bound", "energy", "the furthest that a monotone cubic through the same knots can be", maximum, true},
        over_segments<maximum, error_bound>},

    Row{{"left_out_points", "accuracy", "every second point, predicted by a fit to the others", sum, false},
        left_out_points},
    Row{{"left_out_rms", "accuracy", "the root mean square error at those points", root_mean_square, true},
        left_out_rms},
    Row{{"left_out_max", "accuracy", "the largest error there", maximum, true},
        left_out_max},
};
// clang-format on

constexpr auto descriptions = [] {
  std::array<Measure, table.size()> all{};
  std::ranges::transform(table, all.begin(), &Row::measure);
  return all;
}();

constexpr auto weight_index = static_cast<std::size_t>(
    std::ranges::find(descriptions, "left_out_points", &Measure::name) - descriptions.begin());

}  // namespace

void measure(const AuditedCurve& curve, std::span<double> row) {
  // Measured within its segments alone, a polyline would be the fairest of all curves.
  const double of_linear = curve.is_linear && has_corner_or_jump(curve) ? detail::infinity : 0;
  for (std::size_t i = 0; i < table.size(); ++i)
    row[i] = curve.is_linear && is_of_fairness(table[i].measure) ? of_linear : table[i].of(curve);
}

void pool(std::span<double> total, std::span<const double> row) {
  const double count = total[weight_index];
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Pooling pooling = descriptions[i].pooling;
    total[i] = pooling == root_mean_square ? pooled_rms(total[i], count, row[i], row[weight_index])
                                           : pooled(pooling, total[i], row[i]);
  }
}

}  // namespace auditing

std::span<const Measure> measures() { return auditing::descriptions; }

std::size_t measure_index(std::string_view name) {
  const std::span all = measures();
  const auto found = std::ranges::find(all, name, &Measure::name);
  if (found != all.end()) return static_cast<std::size_t>(found - all.begin());
  std::string valid;
  for (const Measure& measure : all) valid.append(valid.empty() ? "" : ", ").append(measure.name);
  engine::refuse("measure is \"", name, "\", but must be one of: ", valid);
}

}  // namespace holdform
