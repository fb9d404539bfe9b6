// An axis: where a value lies along it, and its ticks.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "host/io/text/date.hpp"

namespace holdform::cli::plot {

/// The hull of the finite values that it has seen.
struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

struct Tick {
  double pixel;
  std::string label;
};

class Axis {
 public:
  /// Covers the span, with a margin, from one pixel to the other. On a log axis it is positive.
  Axis(Interval span, double from, double to, bool is_log = false);

  [[nodiscard]] double pixel(double value) const;

  /// At round numbers or dates, at most about so many.
  [[nodiscard]] std::vector<Tick> ticks(int count, io::Scale scale = io::Scale::number) const;

 private:
  [[nodiscard]] std::vector<Tick> number_ticks(double least_step, Interval span) const;
  [[nodiscard]] std::vector<Tick> log_ticks(int count) const;
  [[nodiscard]] std::vector<Tick> time_ticks(double least_step, io::Scale scale) const;
  [[nodiscard]] std::vector<Tick> month_ticks(double least_step) const;

  double low_;  ///< On a log axis, the logarithm to base 10.
  double high_;
  double from_;
  double to_;
  bool is_log_;
};

}  // namespace holdform::cli::plot
