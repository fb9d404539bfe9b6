#include "host/io/text/cell_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/number.hpp"

namespace holdform::io {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

std::string_view describe(Scale scale) {
  switch (scale) {
    case Scale::date:
      return "a date without a time zone";
    case Scale::utc:
      return "a date and time with a time zone";
    case Scale::clock:
      return "a time of day";
    default:
      return "a number";
  }
}

}  // namespace

CellParser::CellParser(Decimal decimal, Axis axis, std::span<const std::string> missing)
    : decimal_(decimal), axis_(axis) {
  for (const std::string& word : missing) {
    missing_words_.push_back(fold(word));
    if (const auto number = parse_number(word)) missing_numbers_.push_back(*number);
  }
}

bool CellParser::is_missing(std::string_view cell) const {
  if (is_missing_word(cell)) return true;
  if (missing_words_.empty()) return false;
  const auto number = parse_number(cell, decimal_);
  return (number && std::ranges::count(missing_numbers_, *number) > 0) ||
         std::ranges::count(missing_words_, fold(cell)) > 0;
}

std::optional<double> CellParser::y(std::string_view cell) const {
  if (const auto number = parse_number(cell, decimal_)) {
    return std::ranges::count(missing_numbers_, *number) > 0 ? not_a_number : *number;
  }
  return is_missing(cell) ? std::optional(not_a_number) : std::nullopt;
}

std::optional<double> CellParser::x(std::string_view cell) const {
  if (axis_.scale == Scale::number) return y(cell);
  if (!missing_words_.empty() && is_missing(cell)) return not_a_number;  // Such as 9999-12-31.
  const auto date_time = parse_date_time(cell, axis_.order);
  if (date_time && date_time->scale == axis_.scale) return date_time->days;
  return is_missing(cell) ? std::optional(not_a_number) : std::nullopt;
}

std::string CellParser::explain_error(std::string_view cell, bool is_x) const {
  const std::string shown = excerpt(cell);
  const Scale scale = is_x ? axis_.scale : Scale::number;
  if (scale == Scale::number && could_be_number(cell)) {
    if (decimal_ == Decimal::point || decimal_ == Decimal::comma) {
      return fmt::format(
          "{} is not a number with a decimal {}, which the file is read with; "
          "--decimal sets the mark",
          shown, decimal_ == Decimal::point ? "point" : "comma");
    }
    return fmt::format(
        "{} may hold a decimal mark or a thousands separator; give --decimal point "
        "or --decimal comma",
        shown);
  }
  if (scale == Scale::date && axis_.order != DateOrder::unknown && is_run_of_digits(cell)) {
    return fmt::format(
        "{} is not a date in this --date-order, or could be two; write it as 2024-01-31 or 2024-01",
        shown);
  }
  if (scale != Scale::number && could_be_date_time(cell) && !parse_date_time(cell, axis_.order)) {
    return fmt::format("{} {}; give --date-order dmy, mdy or ymd", shown,
                       axis_.order == DateOrder::unknown
                           ? "does not show which part is the day"
                           : "has its day and month in another order than the other dates");
  }
  if (is_x && (could_be_number(cell) || could_be_date_time(cell))) {
    return fmt::format("{} is not {}, as the first x is", shown, describe(scale));
  }
  return fmt::format("{} is not {}; if it marks a missing value, give it to --missing", shown,
                     scale == Scale::number ? "a number" : "a date or time");
}

std::optional<Decimal> evident_decimal(Cells cells) {
  for (const std::string_view cell : cells) {
    const bool by_point = parse_number(cell, Decimal::point).has_value();
    const bool by_comma = parse_number(cell, Decimal::comma).has_value();
    if (by_point != by_comma) return by_point ? Decimal::point : Decimal::comma;
  }
  return std::nullopt;
}

Axis find_axis(Cells x, DateOrder given, std::span<const std::string> missing) {
  std::vector<DateOrder> viable{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
  if (given != DateOrder::unknown) viable = {given};
  const CellParser numbers(Decimal::ungrouped, {}, missing);
  Axis axis{Scale::number, given};
  for (const std::string_view cell : x) {
    if (const auto value = numbers.y(cell); value && std::isnan(*value)) continue;
    // 20240131 is a number, unless the user has said that x holds dates.
    const bool is_compact_date = given != DateOrder::unknown && is_run_of_digits(cell);
    if (axis.scale == Scale::number && could_be_number(cell) && !is_compact_date) break;

    std::vector<DateOrder> fitting;
    for (const DateOrder order : viable) {
      const auto date_time = parse_date_time(cell, order);
      if (!date_time) continue;
      fitting.push_back(order);
      if (axis.scale == Scale::number) axis.scale = date_time->scale;
    }
    if (fitting.empty() && axis.scale == Scale::number &&
        (is_compact_date || could_be_date_time(cell))) {
      axis.scale = Scale::date;
    }
    if (fitting.size() == 1) return {axis.scale, fitting.front()};
    if (!fitting.empty()) viable = fitting;
  }
  return axis;
}

}  // namespace holdform::io
