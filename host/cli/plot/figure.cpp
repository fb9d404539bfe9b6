#include "host/cli/plot/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/cli/plot/axis.hpp"

namespace holdform::cli::plot {
namespace {

// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array<std::string_view, most_rules> colours{
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"};
constexpr double line_height = 15;
constexpr double padding = 12;
constexpr int y_ticks = 7;

constexpr std::string_view centred = R"(text-anchor="middle")";
constexpr std::string_view to_the_left = R"(text-anchor="end")";
constexpr std::string_view grid = R"(stroke="#e6e6e6")";

std::string curve_style(std::size_t rule) {
  return fmt::format(R"(stroke="{}" stroke-width="1.8")", colours.at(rule));
}
std::string derivative_style(std::string_view colour) {
  return fmt::format(R"(stroke="{}" stroke-width="1.2" stroke-dasharray="5 3")", colour);
}
std::string halo_style(std::string_view colour) {
  return fmt::format(R"(stroke="{}" stroke-width="10" stroke-opacity="0.25")", colour);
}
std::string ink(std::size_t rule) { return fmt::format(R"(fill="{}")", colours.at(rule)); }

std::string derivative_name(int order) {
  return order == 1 ? "first derivative" : "second derivative";
}

Interval span_of(const Panel& panel, std::vector<Point> Trace::* series,
                 double Point::* coordinate) {
  Interval span;
  for (const Trace& trace : panel.traces) {
    for (const Point& point : trace.*series) span.add(point.*coordinate);
  }
  if (series == &Trace::values) {
    for (const Point& point : panel.data) span.add(point.*coordinate);
  }
  return span;
}

double widest_label(const std::vector<Tick>& ticks) {
  double width = 0;
  for (const Tick& tick : ticks) width = std::max(width, text_width(tick.label));
  return width;
}

/// Where the plotting area lies within each panel's cell.
struct Frame {
  double left;
  double top;
  double right;
  double bottom;
  Point cell;

  Frame(const Figure& figure, std::span<const Panel> panels) {
    const auto margin = [&](std::vector<Point> Trace::* series) {
      const bool is_log = series == &Trace::values && figure.rules.front().options.log_y;
      double width = 0;
      for (const Panel& panel : panels)
        width = std::max(
            width,
            widest_label(Axis(span_of(panel, series, &Point::y), 0, 1, is_log).ticks(y_ticks)));
      return std::ceil(width) + line_height + 2 * padding;
    };
    const bool is_large = panels.size() == 1;
    left = std::max(margin(&Trace::values), text_width("degree") + padding);
    top = line_height * static_cast<double>(figure.rules.size() + 2);
    right = left + (is_large ? 600 : 340);
    bottom = top + (is_large ? 320 : 200);
    cell = {right + (figure.derivative > 0 ? margin(&Trace::derivatives) : 2 * padding),
            bottom + 3 * line_height + padding};
  }
};

class PanelPainter {
 public:
  PanelPainter(Svg& svg, const Figure& figure, const Frame& frame, const Panel& panel)
      : svg_(svg),
        figure_(figure),
        frame_(frame),
        panel_(panel),
        x_(span_of(panel, &Trace::values, &Point::x), frame.left, frame.right,
           figure.rules.front().options.log_x),
        y_(span_of(panel, &Trace::values, &Point::y), frame.bottom, frame.top,
           figure.rules.front().options.log_y),
        derivative_(span_of(panel, &Trace::derivatives, &Point::y), frame.bottom, frame.top) {}

  void paint() {
    svg_.text({frame_.left, line_height}, shortened(panel_.title, 0.95 * width()),
              R"(font-weight="bold")");
    x_axis();
    y_axes();
    svg_.rectangle({frame_.left, frame_.top}, {width(), frame_.bottom - frame_.top},
                   R"(fill="none" stroke="#888")");
    svg_.text({frame_.left - 6, degree_row(0)}, "degree", R"(text-anchor="end" fill="#666")");
    // The first rule goes on top.
    for (std::size_t rule = panel_.traces.size(); rule-- > 0;) {
      const Trace& trace = panel_.traces[rule];
      svg_.line(placed(trace.broken, y_), halo_style(colours.at(rule)));
      svg_.line(placed(trace.derivatives, derivative_), derivative_style(colours.at(rule)));
      svg_.line(placed(trace.values, y_), curve_style(rule));
      degrees(rule);
    }
    svg_.dots(placed(panel_.data, y_),
              std::ssize(panel_.data) > std::lround(width() / 7) ? 1.5 : 3);
  }

 private:
  [[nodiscard]] double width() const { return frame_.right - frame_.left; }
  static double degree_row(std::size_t rule) {
    return line_height * static_cast<double>(rule + 3) - 4;
  }

  [[nodiscard]] std::vector<Point> placed(std::vector<Point> points, const Axis& y) const {
    for (Point& point : points) point = {x_.pixel(point.x), y.pixel(point.y)};
    return points;
  }

  void x_axis() {
    std::vector<Tick> ticks;
    for (int count = static_cast<int>(width() / 40); count >= 2; --count) {
      ticks = x_.ticks(count, figure_.metadata.axis.scale);
      const auto collide = [](const Tick& a, const Tick& b) {
        return b.pixel - a.pixel < (text_width(a.label) + text_width(b.label)) / 2 + 6;
      };
      if (std::ranges::adjacent_find(ticks, collide) == ticks.end()) break;
    }
    for (const Tick& tick : ticks) {
      svg_.line(std::array{Point{tick.pixel, frame_.top}, Point{tick.pixel, frame_.bottom + 4}},
                grid);
      const double reach = text_width(tick.label) / 2;
      svg_.text(
          {std::clamp(tick.pixel, reach, frame_.cell.x - reach), frame_.bottom + line_height + 1},
          tick.label, centred);
    }
    svg_.text({frame_.left + width() / 2, frame_.bottom + 2 * line_height + 4},
              shortened(figure_.metadata.x_name, width()), centred);
  }

  void y_axes() {
    const auto upright = [&](double x, const std::string& title) {
      svg_.text({-(frame_.top + frame_.bottom) / 2, x},
                shortened(title, frame_.bottom - frame_.top),
                R"svg(text-anchor="middle" transform="rotate(-90)")svg");
    };
    for (const Tick& tick : y_.ticks(y_ticks)) {
      svg_.line(std::array{Point{frame_.left - 4, tick.pixel}, Point{frame_.right, tick.pixel}},
                grid);
      svg_.text({frame_.left - 6, tick.pixel + 4}, tick.label, to_the_left);
    }
    upright(padding + 10, figure_.metadata.y_name());
    if (figure_.derivative == 0) return;
    for (const Tick& tick : derivative_.ticks(y_ticks)) {
      svg_.line(std::array{Point{frame_.right, tick.pixel}, Point{frame_.right + 4, tick.pixel}},
                R"(stroke="#888")");
      svg_.text({frame_.right + 7, tick.pixel + 4}, tick.label, "");
    }
    upright(frame_.cell.x - padding - 4, derivative_name(figure_.derivative));
  }

  /// Above each segment. Where labels would collide, the highest degrees stay.
  void degrees(std::size_t rule) {
    const Trace& trace = panel_.traces[rule];
    if (!trace.status.ok()) {
      const std::string cause = fmt::format("failed: {}", describe(trace.status.failure));
      return svg_.text({frame_.left, degree_row(rule)}, shortened(cause, width()), ink(rule));
    }
    std::vector<Point> labels;
    for (std::size_t j = 0; j + 1 < trace.degrees.size(); ++j) {
      const double middle = (x_.pixel(trace.degrees[j].x) + x_.pixel(trace.degrees[j + 1].x)) / 2;
      if (trace.degrees[j].y > 0) labels.push_back({middle, trace.degrees[j].y});
    }
    std::ranges::stable_sort(labels, std::greater{}, &Point::y);
    std::vector<Interval> taken{{0, frame_.left - 4}};
    for (const Point& label : labels) {
      const std::string digits = std::to_string(std::lround(label.y));
      const double reach = text_width(digits) / 2 + 2;
      const double middle = std::max(label.x, frame_.left + reach - 4);
      const Interval own{middle - reach, middle + reach};
      const auto overlaps = [&](Interval other) {
        return own.low < other.high - 0.01 && other.low < own.high;
      };
      if (std::ranges::any_of(taken, overlaps)) continue;
      taken.push_back(own);
      svg_.text({middle, degree_row(rule)}, digits,
                fmt::format(R"(class="degree" {} {})", centred, ink(rule)));
    }
  }

  Svg& svg_;
  const Figure& figure_;
  const Frame& frame_;
  const Panel& panel_;
  Axis x_;
  Axis y_;
  Axis derivative_;
};

bool shows_a_break(const Panel& panel) {
  const Interval broken = span_of(panel, &Trace::broken, &Point::y);
  return broken.low <= broken.high;
}

/// Returns its height.
double draw_legend(Svg& svg, const Figure& figure, double width, bool has_breaks) {
  constexpr double sample = 24;
  Point at{padding, padding + line_height / 2};
  const auto entry = [&](const std::string& label, const std::string& style) {
    const double needed = sample + text_width(label) + padding;
    if (at.x + needed > width) at = {padding, at.y + line_height + 4};
    if (style.empty()) {
      svg.dots(std::array{Point{at.x + sample / 2, at.y}}, 3);
    } else {
      svg.line(std::array{at, Point{at.x + sample, at.y}}, style);
    }
    svg.text({at.x + sample + 5, at.y + 4}, label, "");
    at.x += needed;
  };
  entry("data", "");
  for (std::size_t rule = 0; rule < figure.rules.size(); ++rule)
    entry(figure.rules[rule].label, curve_style(rule));
  if (figure.derivative > 0) entry(derivative_name(figure.derivative), derivative_style("#555"));
  if (has_breaks) entry("shape lost", halo_style("#555"));
  return std::ceil(at.y + line_height);
}

}  // namespace

std::string draw(const Figure& figure, std::span<const Panel> panels) {
  Svg svg;
  const Frame frame(figure, panels);
  const double width = frame.cell.x * figure.columns;
  const double top = draw_legend(svg, figure, width, std::ranges::any_of(panels, shows_a_break));
  double bottom = top;
  for (int place = 0; const Panel& panel : panels) {
    const auto [row, column] = std::div(place++, figure.columns);
    svg.open_group({frame.cell.x * column, top + frame.cell.y * row}, panel.title);
    PanelPainter(svg, figure, frame, panel).paint();
    svg.close_group();
    bottom = top + frame.cell.y * (row + 1);
  }
  return svg.document({width, bottom});
}

}  // namespace holdform::cli::plot
