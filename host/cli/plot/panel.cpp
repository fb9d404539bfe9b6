#include "host/cli/plot/panel.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "holdform/detail/scaled.hpp"
#include "holdform/holdform.hpp"
#include "holdform/segment.hpp"
#include "host/cli/stored_views.hpp"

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

/// Where an angle wraps, no line crosses the panel.
void break_at_wraps(std::vector<Point>& line, double period) {
  std::vector<Point> parted;
  for (const Point point : line) {
    if (!parted.empty() && std::abs(point.y - parted.back().y) > period / 2)
      parted.push_back({point.x, not_drawn});
    parted.push_back(point);
  }
  line = std::move(parted);
}

/// The points that these scales can show, with angles in the range of the results.
std::vector<Point> data_of(const io::Batch& batch, const Options& options) {
  std::vector<Point> data;
  for (std::size_t j = 0; j < batch.y_of(0).size(); ++j) {
    const Point point{batch.x_of(0)[j], batch.y_of(0)[j]};
    if ((options.log_x && point.x <= 0) || (options.log_y && point.y <= 0)) continue;
    if (std::isfinite(point.x) && std::isfinite(point.y)) data.push_back(point);
  }
  if (!options.y_period) return data;
  const bool is_signed = std::ranges::any_of(data, [](Point point) { return point.y < 0; });
  for (Point& point : data) point.y = detail::wrapped(point.y, *options.y_period, is_signed);
  return data;
}

Trace make_trace(const Audit& result, int derivative, const Execution& execution) {
  const Splines& splines = result.splines;
  Trace trace{splines.status[0]};
  if (!trace.status.ok() || splines.x.size() < 2) return trace;

  std::vector<double> at;
  std::vector<bool> is_broken;
  const Scales& scales = splines.scales;
  const auto on_axis = [&](double x) { return scales.log_x ? std::log(x) : x; };
  const double span = on_axis(splines.x.back()) - on_axis(splines.x.front());
  for (std::size_t j = 0; j + 1 < splines.x.size(); ++j) {
    const double width = on_axis(splines.x[j + 1]) - on_axis(splines.x[j]);
    // On other scales a chord may wrap, and its derivative is not level.
    const double degree = splines.degrees[j] == 1 && !scales.is_plain() ? 2 : splines.degrees[j];
    // Just short of the next knot, where a derivative may jump.
    const double last = std::nextafter(splines.x[j + 1], splines.x[j]);
    for (const double share : shares_of(samples_across * (width / span), degree)) {
      const double place = on_axis(splines.x[j]) + share * width;
      at.push_back(std::clamp(scales.log_x ? std::exp(place) : place, splines.x[j], last));
    }
    const Segment<> segment{{on_axis(splines.x[j]), 0, 0, degree},
                            {on_axis(splines.x[j + 1]), 0, 0, 0}};
    const double jump = scales.log_x ? std::exp(segment.jump()) : segment.jump();
    // A logarithm blurs the jump by a few of its own ulps.
    const double blur = scales.log_x ? 1e-12 * jump : 0;
    if (segment.is_step() && jump + blur < last)
      at.insert(at.end(), {std::max(jump - blur, at.back()), std::nextafter(jump + blur, last)});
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
  if (scales.y_period > 0) {
    break_at_wraps(trace.values, scales.y_period);
    break_at_wraps(trace.broken, scales.y_period);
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
  panel.data = data_of(batch, rules.front().options);
  for (const Rule& rule : rules) {
    StoredViews views(batch, rule.options);
    const Audit result = audit(views.x(), views.y(), rule.options_for(batch), execution);
    panel.traces.push_back(make_trace(result, derivative, execution));
  }
  return panel;
}

}  // namespace holdform::cli::plot
