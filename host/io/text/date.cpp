#include "host/io/text/date.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <limits>
#include <span>

#include "host/io/strings.hpp"
#include "host/io/text/number.hpp"

namespace holdform::io {
namespace {

namespace chrono = std::chrono;

constexpr double seconds_per_day = 86400;
constexpr std::array orders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
constexpr auto months =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                     "august", "september", "october", "november", "december"});
constexpr auto weekdays = std::to_array<std::string_view>(
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});

/// Reads lower-case text from the left.
struct Scanner {
  std::string_view rest;

  bool take(std::string_view prefix) {
    const bool found = rest.starts_with(prefix);
    if (found) rest.remove_prefix(prefix.size());
    return found;
  }

  std::string_view take_while(bool (*belongs)(char), std::size_t most = 9) {
    const std::string_view head = rest.substr(0, most);
    const std::string_view run(head.begin(), std::ranges::find_if_not(head, belongs));
    rest.remove_prefix(run.size());
    return run;
  }
};

int value_of(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = (10 * value) + (digit - '0');
  return value;
}

/// The place, from 1, of the name that `word` spells or abbreviates; 0 if there is none.
int place_among(std::span<const std::string_view> names, std::string_view word) {
  const auto found = std::ranges::find_if(names, [&](auto name) { return name.starts_with(word); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

std::optional<int> day_number(std::string_view year, int month, std::string_view day) {
  if ((year.size() != 2 && year.size() != 4) || month > 12 || day.size() > 2) return std::nullopt;
  int full_year = value_of(year);
  if (year.size() == 2) full_year += full_year < 69 ? 2000 : 1900;  // As POSIX has it.
  const auto date = chrono::year(full_year) / month / value_of(day);
  if (!date.ok()) return std::nullopt;
  return static_cast<int>(chrono::sys_days(date).time_since_epoch().count());
}

/// 2024-046, the 46th day of the year.
std::optional<int> ordinal_date(std::string_view year, int day) {
  const auto first = day_number(year, 1, "1");
  const int length = chrono::year(value_of(year)).is_leap() ? 366 : 365;
  if (!first || day < 1 || day > length) return std::nullopt;
  return *first + day - 1;
}

/// 2024-W07-4. The first week is the one that holds 4 January.
std::optional<int> week_date(std::string_view year, int week, int day) {
  const auto fourth = day_number(year, 1, "4");
  if (!fourth || week < 1 || week > 53 || day < 1 || day > 7) return std::nullopt;
  const chrono::weekday weekday{chrono::sys_days(chrono::days(*fourth))};
  return *fourth - static_cast<int>(weekday.iso_encoding()) + (7 * (week - 1)) + day;
}

struct DateParts {
  std::array<std::string_view, 3> numbers{};
  std::size_t count = 0;
  int named_month = 0;
  bool by_week = false;
};

std::optional<DateParts> split_date(std::string_view text) {
  DateParts parts;
  for (Scanner in{text}; !in.rest.empty();) {
    if (is_digit(in.rest.front())) {
      if (parts.count == parts.numbers.size()) return std::nullopt;
      parts.numbers[parts.count++] = in.take_while(is_digit);
      if (!in.take("st") && !in.take("nd") && !in.take("rd")) in.take("th");
    } else if (const std::string_view word = in.take_while(is_letter); word == "w") {
      parts.by_week = true;
    } else if (const int month = place_among(months, word); month != 0 && parts.named_month == 0) {
      parts.named_month = month;
    } else if (place_among(weekdays, word) == 0) {
      return std::nullopt;
    }
    in.take_while([](char c) { return c == '-' || c == '/' || c == '.' || c == ',' || c == ' '; },
                  2);
  }
  return parts;
}

/// Six or eight digits with nothing between them.
std::optional<int> parse_compact_day(std::string_view digits, DateOrder order) {
  const auto part = [&](std::size_t first, std::size_t count) {
    return digits.substr(first, count);
  };
  if (digits.size() == 8) {
    if (const auto iso = day_number(part(0, 4), value_of(part(4, 2)), part(6, 2))) return iso;
  }
  if (order == DateOrder::dmy) return day_number(part(4, 4), value_of(part(2, 2)), part(0, 2));
  if (order == DateOrder::mdy) return day_number(part(4, 4), value_of(part(0, 2)), part(2, 2));
  if (order == DateOrder::unknown || digits.size() == 8) return std::nullopt;

  // 201011 may be November 2010, or 11 October 2020.
  const auto day = day_number(part(0, 2), value_of(part(2, 2)), part(4, 2));
  if (!digits.starts_with("19") && !digits.starts_with("20")) return day;
  const auto month = day_number(part(0, 4), value_of(part(4, 2)), "1");
  if (day && month) return std::nullopt;
  return day ? day : month;
}

bool is_compact_day(std::string_view text) {
  return (text.size() == 6 || text.size() == 8) && std::ranges::all_of(text, is_digit);
}

std::optional<int> parse_day(std::string_view text, DateOrder order) {
  if (is_compact_day(text)) return parse_compact_day(text, order);
  const auto parts = split_date(text);
  if (!parts) return std::nullopt;
  const auto [a, b, c] = parts->numbers;
  const bool year_first = a.size() == 4;

  if (parts->by_week) {
    if (!year_first || parts->named_month != 0) return std::nullopt;
    return week_date(a, value_of(b), c.empty() ? 1 : value_of(c));
  }
  if (const int month = parts->named_month; month != 0) {
    if (parts->count == 1 && year_first) return day_number(a, month, "1");
    if (parts->count != 2) return std::nullopt;
    const bool day_last = year_first || (order == DateOrder::ymd && b.size() != 4);
    return day_last ? day_number(a, month, b) : day_number(b, month, a);
  }
  if (parts->count == 1 && a.size() == 8) return parse_compact_day(a, DateOrder::unknown);
  if (parts->count == 2 && year_first && text[4] == '-') {
    if (b.size() == 3) return ordinal_date(a, value_of(b));
    return b.size() == 2 ? day_number(a, value_of(b), "1") : std::nullopt;
  }
  if (parts->count != 3) return std::nullopt;
  if (year_first || order == DateOrder::ymd) return day_number(a, value_of(b), c);
  return order == DateOrder::dmy ? day_number(c, value_of(b), a) : day_number(c, value_of(a), b);
}

/// The day in whichever order can read it, unless two orders disagree.
std::optional<int> parse_evident_day(std::string_view text) {
  if (is_compact_day(text)) return parse_compact_day(text, DateOrder::unknown);
  const bool is_iso = text.size() > 4 && std::ranges::all_of(text.substr(0, 4), is_digit);
  if (is_iso || std::ranges::any_of(text, is_letter)) return parse_day(text, DateOrder::dmy);
  std::optional<int> agreed;
  for (const DateOrder order : orders) {
    const auto day = parse_day(text, order);
    if (day && agreed && day != agreed) return std::nullopt;
    if (day) agreed = day;
  }
  return agreed;
}

struct Time {
  double seconds = 0;
  bool has_zone = false;
};

std::optional<Time> parse_time(std::string_view text) {
  Scanner in{text};
  const auto pair_after_colon = [&] {
    const bool promised = in.take(":");
    const std::string_view digits = in.take_while(is_digit, 2);
    return digits.size() == 2 || (digits.empty() && !promised) ? value_of(digits) : 99;
  };
  int hour = value_of(in.take_while(is_digit, 2));
  const int minute = pair_after_colon();
  const std::size_t before_seconds = in.rest.size();
  double second = pair_after_colon();
  if (in.rest.size() < before_seconds && (in.take(".") || in.take(","))) {
    second += parse_number("0." + std::string(in.take_while(is_digit, 18))).value_or(0);
  }
  in.take(" ");
  if (const bool afternoon = in.take("pm"); afternoon || in.take("am")) {
    if (hour < 1 || hour > 12) return std::nullopt;
    hour = (hour % 12) + (afternoon ? 12 : 0);
    in.take(" ");
  }
  Time time{(3600.0 * hour) + (60.0 * minute) + second,
            in.take("z") || in.take("utc") || in.take("gmt")};
  if (minute > 59 || second >= 61 || time.seconds >= seconds_per_day + 1) return std::nullopt;

  if (const bool east = in.take("+"); east || in.take("-")) {
    const std::string_view hours = in.take_while(is_digit, 2);
    const int minutes = pair_after_colon();
    if (hours.empty() || value_of(hours) > 23 || minutes > 59) return std::nullopt;
    time.seconds += (east ? -60.0 : 60.0) * ((60 * value_of(hours)) + minutes);
    time.has_zone = true;
  }
  return in.rest.empty() ? std::optional(time) : std::nullopt;
}

/// After a T between digits, or else at the digits before the first colon.
std::size_t start_of_time(std::string_view text) {
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (!is_digit(text[i - 1])) continue;
    if (text[i] == 't' && i + 1 < text.size() && is_digit(text[i + 1])) return i + 1;
    if (text[i] == ':') return i > 1 && is_digit(text[i - 2]) ? i - 2 : i - 1;
  }
  return text.size();
}

}  // namespace

std::optional<DateTime> parse_date_time(std::string_view text, DateOrder order) {
  constexpr std::size_t longest = 64;
  if (text.empty() || text.size() > longest) return std::nullopt;
  const std::string storage = lower_case(text);
  const std::string_view lower = storage;
  const std::size_t start = start_of_time(lower);
  const auto time = start == lower.size() ? Time{} : parse_time(lower.substr(start));
  if (!time) return std::nullopt;
  if (start == 0) {
    if (time->has_zone) return std::nullopt;
    return DateTime{time->seconds / seconds_per_day, Scale::clock};
  }

  std::string_view date = lower.substr(0, start);
  if (start < lower.size()) {
    if (!date.ends_with('t') && !date.ends_with(' ')) return std::nullopt;
    date = trim(date.substr(0, start - 1));
  }
  const auto day = order == DateOrder::unknown ? parse_evident_day(date) : parse_day(date, order);
  if (!day) return std::nullopt;
  return DateTime{((*day * seconds_per_day) + time->seconds) / seconds_per_day,
                  time->has_zone ? Scale::utc : Scale::date};
}

bool could_be_date_time(std::string_view text) {
  return std::ranges::any_of(orders,
                             [&](auto order) { return parse_date_time(text, order).has_value(); });
}

bool is_run_of_digits(std::string_view text) {
  return text.size() >= 6 && std::ranges::all_of(text, is_digit);
}

std::string format_date_time(DateTime date_time) {
  constexpr double year_0 = -719528;
  constexpr double year_10000 = 2932897;
  constexpr std::int64_t per_second = 1'000'000;
  constexpr std::int64_t per_day = 86400 * per_second;
  const bool is_clock = date_time.scale == Scale::clock;
  if (!(date_time.days >= (is_clock ? 0 : year_0) && date_time.days < year_10000)) return {};

  // Take the roundest time that lies within the rounding error of a count of days.
  const double midnight = std::floor(date_time.days);
  const double exact = (date_time.days - midnight) * per_day;
  const double error =
      2 * std::numeric_limits<double>::epsilon() * std::abs(date_time.days) * per_day;
  std::int64_t micro = 0;
  for (const std::int64_t unit : {per_second, per_second / 1000, std::int64_t{1}}) {
    micro = unit * std::llround(exact / static_cast<double>(unit));
    if (std::abs(static_cast<double>(micro) - exact) <= error) break;
  }
  micro += static_cast<std::int64_t>(midnight) * per_day;

  std::string text;
  if (!is_clock) {
    const auto day = chrono::floor<chrono::days>(chrono::microseconds(micro));
    const chrono::year_month_day date{chrono::sys_days(day)};
    text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    micro -= day.count() * per_day;
    if (micro == 0 && date_time.scale == Scale::date) return text;
    text += 'T';
  }
  const std::int64_t second = micro / per_second;
  text += fmt::format("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
  if (micro % per_second != 0) {
    text += fmt::format(".{:06}", micro % per_second);
    if (micro % 1000 == 0) text.resize(text.size() - 3);
  }
  return date_time.scale == Scale::utc ? text + 'Z' : text;
}

}  // namespace holdform::io
