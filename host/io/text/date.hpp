// Dates and times as x. They count in days from 1970-01-01, so slopes are per day.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "host/io/notation.hpp"

namespace holdform::io {

struct DateTime {
  double days = 0;
  Scale scale = Scale::date;
};

/// With DateOrder::unknown, a date that two orders would read differently is refused.
std::optional<DateTime> parse_date_time(std::string_view text, DateOrder order);

/// Whether some order of day and month makes a date or time of it.
bool could_be_date_time(std::string_view text);

/// Whether it is digits alone, and enough for a date. With --date-order, it must then be one.
bool is_run_of_digits(std::string_view text);

/// ISO 8601, to the day, second, millisecond or microsecond, whichever holds the value.
/// Empty outside the years 0 to 9999.
std::string format_date_time(DateTime date_time);

}  // namespace holdform::io
