#include "host/cli/plot/axis.hpp"
#include "host/io/text/date.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>

namespace holdform::cli::plot {
namespace {

constexpr double seconds_per_day = 86'400;
constexpr double days_per_month = 30.44;

/// The least of 1, 2 and 5 times a power of ten that is no less than this.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

/// The multiples of `step` from `low` to `high`.
std::vector<double> multiples(double step, double low, double high) {
  std::vector<double> values;
  const double first = std::ceil(low / step);
  for (int i = 0; (first + i) * step <= high; ++i) values.push_back((first + i) * step + 0.0);
  return values;
}

}  // namespace

Axis::Axis(Interval span, double from, double to, bool is_log)
    : from_(from), to_(to), is_log_(is_log) {
  if (span.low > span.high) {
    span = {0, 1};
  } else if (is_log) {
    constexpr double least = std::numeric_limits<double>::denorm_min();
    span = {std::log10(std::max(span.low, least)), std::log10(std::max(span.high, least))};
  }
  const double size = std::max(std::abs(span.low), std::abs(span.high));
  // Ticks must differ in the digits that a double has.
  double margin = std::max({0.04 * span.high - 0.04 * span.low, 1e-13 * size, 1e-305});
  if (span.low == span.high) margin = size > 0 ? std::max(0.1 * size, margin) : 1;
  constexpr double most = std::numeric_limits<double>::max();
  low_ = std::max(span.low - margin, -most);
  high_ = std::min(span.high + margin, most);
}

double Axis::pixel(double value) const {
  if (is_log_) value = std::log10(value);
  // In halves, whose differences cannot overflow.
  return from_ + (to_ - from_) * ((value / 2 - low_ / 2) / (high_ / 2 - low_ / 2));
}

std::vector<Tick> Axis::ticks(int count, io::Scale scale) const {
  if (is_log_) return log_ticks(count);
  const double least_step = high_ / count - low_ / count;
  if (scale == io::Scale::number) return number_ticks(least_step, {low_, high_});
  return least_step > 14 && scale != io::Scale::clock ? month_ticks(least_step)
                                                      : time_ticks(least_step, scale);
}

std::vector<Tick> Axis::number_ticks(double least_step, Interval span) const {
  const double step = round_step(least_step);
  const double size = std::max(std::abs(span.low), std::abs(span.high));
  const int digits = std::max(static_cast<int>(std::ceil(std::log10(size / step))) + 1, 6);
  std::vector<Tick> ticks;
  for (const double value : multiples(step, span.low, span.high))
    ticks.push_back({pixel(value), fmt::format("{:.{}g}", value, digits)});
  return ticks;
}

std::vector<Tick> Axis::log_ticks(int count) const {
  const double decades = high_ - low_;
  if (decades < 1) {
    const double low = std::pow(10.0, low_);
    const double high = std::min(std::pow(10.0, high_), std::numeric_limits<double>::max());
    return number_ticks(std::max({(high - low) / count, 1e-14 * high, 1e-305}), {low, high});
  }
  std::vector<Tick> ticks;
  const double step = round_step(std::max(decades / count, 1.0));
  for (const double power : multiples(step, low_ - 1, high_)) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, power);
      if ((factor == 1 || 3 * decades <= count) && std::log10(value) >= low_ &&
          std::log10(value) <= high_)
        ticks.push_back({pixel(value), fmt::format("{:g}", value)});
    }
  }
  return ticks;
}

std::vector<Tick> Axis::time_ticks(double least_step, io::Scale scale) const {
  constexpr auto steps =
      std::to_array<double>({1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10'800, 21'600,
                             43'200, 86'400, 172'800, 604'800});
  const double least = least_step * seconds_per_day;
  const auto* const found = std::ranges::lower_bound(steps, least);
  double step = found == steps.end() ? 2 * steps.back() : *found;
  if (least < 0.5) step = round_step(least);

  std::vector<Tick> ticks;
  std::string day;
  for (const double seconds : multiples(step, low_ * seconds_per_day, high_ * seconds_per_day)) {
    const double days = seconds / seconds_per_day;
    std::string label = io::format_date_time({days, scale});
    // A day is named once.
    const std::string own_day = label.substr(0, label.find('T'));
    if (own_day == day && own_day != label) label.erase(0, day.size() + 1);
    day = own_day;
    ticks.push_back({pixel(days), label});
  }
  return ticks;
}

std::vector<Tick> Axis::month_ticks(double least_step) const {
  using namespace std::chrono;
  const double least = least_step / days_per_month;
  double step = 12 * round_step(std::max(least / 12, 1.0));
  for (const double months : {6, 3, 2, 1}) step = months >= least ? months : step;

  std::vector<Tick> ticks;
  constexpr double months_to_1970 = 1970 * 12;
  for (const double count :
       multiples(step, std::max(low_ / days_per_month + months_to_1970 - 12, 0.0),
                 high_ / days_per_month + months_to_1970 + 12)) {
    const int whole = static_cast<int>(count);
    const sys_days first = year{whole / 12} / (whole % 12 + 1) / 1;
    const auto days = static_cast<double>(first.time_since_epoch().count());
    if (days < low_ || days > high_) continue;
    ticks.push_back({pixel(days), io::format_date_time({days}).substr(0, step >= 12 ? 4 : 7)});
  }
  return ticks;
}

}  // namespace holdform::cli::plot
