#include "host/cli/plot/panel.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "holdform/holdform.hpp"
#include "holdform/segment.hpp"

namespace holdform::cli::plot {
namespace {

constexpr double not_drawn = std::numeric_limits<double>::quiet_NaN();
constexpr double samples_across = 300;

/// Shares of a segment: evenly spaced, and closer beside the knots, where a high degree turns.
std::vector<double> shares_of(double samples, double degree) {
  std::vector<double> shares{0};
  if (samples < 1) return shares;
  const int steps = degree == 1 || degree < 0 ? 1 : std::max(static_cast<int>(samples), 4);
  for (int step = 1; step < steps; ++step) shares.push_back(static_cast<double>(step) / steps);
  for (const double layers : {0.5, 1.0, 2.0, 4.0}) {
    if (degree > std::max(steps, 8))
      shares.insert(shares.end(), {layers / degree, 1 - layers / degree});
  }
  std::ranges::sort(shares);
  return shares;
}

Trace make_trace(const Audit& result, int derivative, const Execution& execution) {
  const Splines& splines = result.splines;
  Trace trace{splines.status[0]};
  if (!trace.status.ok()) return trace;

  std::vector<double> at;
  std::vector<bool> is_broken;
  const double span = splines.x.back() - splines.x.front();
  for (std::size_t j = 0; j + 1 < splines.x.size(); ++j) {
    const double width = splines.x[j + 1] - splines.x[j];
    // Just short of the next knot, where a derivative may jump.
    const double last = std::nextafter(splines.x[j + 1], splines.x[j]);
    for (const double share : shares_of(samples_across * (width / span), splines.degrees[j]))
      at.push_back(std::min(splines.x[j] + share * width, last));
    const Segment<> segment{{splines.x[j], 0, 0, static_cast<double>(splines.degrees[j])},
                            {splines.x[j + 1], 0, 0, 0}};
    if (segment.is_step() && segment.jump() < last)
      at.insert(at.end(), {segment.jump(), std::nextafter(segment.jump(), last)});
    at.push_back(last);
    is_broken.resize(at.size(), result.breaks[j] != 0);
    trace.degrees.push_back({splines.x[j], static_cast<double>(splines.degrees[j])});
  }
  trace.degrees.push_back({splines.x.back(), 0});
  if (splines.degrees[splines.x.size() - 2] == step_code::previous) {
    at.push_back(splines.x.back());
    is_broken.push_back(is_broken.back());
  }

  const auto sample = [&](Quantity quantity) {
    const Samples samples = evaluate(splines, at, {quantity}, execution);
    std::vector<Point> points;
    for (std::size_t j = 0; j < at.size(); ++j) points.push_back({at[j], samples.values[j]});
    return points;
  };
  trace.broken = trace.values = sample(Quantity::value);
  for (std::size_t j = 0; j < at.size(); ++j) {
    if (!is_broken[j]) trace.broken[j].y = not_drawn;
  }
  if (derivative > 0)
    trace.derivatives =
        sample(derivative == 1 ? Quantity::first_derivative : Quantity::second_derivative);
  return trace;
}

}  // namespace

Panel make_panel(const io::Batch& batch, const io::Metadata& metadata, std::span<const Rule> rules,
                 int derivative, const Execution& execution) {
  Panel panel{metadata.key_names.empty() ? "" : io::describe_curve(metadata, batch.names[0])};
  for (std::size_t j = 0; j < batch.y_of(0).size(); ++j) {
    const Point point{batch.x_of(0)[j], batch.y_of(0)[j]};
    if (std::isfinite(point.x) && std::isfinite(point.y)) panel.data.push_back(point);
  }
  for (const Rule& rule : rules) {
    const Audit result = audit(batch.x_view(), batch.y_view(), rule.options_for(batch), execution);
    panel.traces.push_back(make_trace(result, derivative, execution));
  }
  return panel;
}

}  // namespace holdform::cli::plot
