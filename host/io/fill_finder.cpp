#include "host/io/fill_finder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace holdform::io {
namespace {

constexpr double huge_fill = 1e20;

/// A row of nines, the null of well logs, the end of an integer type, or something huge.
bool is_customary_fill(double value) {
  constexpr std::array others{999.25,  9999.25, 32766.0,      32767.0,
                              32768.0, 65535.0, 2147483647.0, 2147483648.0};
  const double size = std::abs(value);
  if (!std::isfinite(size) || size < 99) return false;
  // float32 holds seven digits.
  const std::string digits = fmt::format("{:.{}g}", size, size < 1e6 ? 7 : 15);
  const bool is_nines = digits.find_first_not_of("9.") == std::string::npos;
  return (is_nines && value != 99) || size >= huge_fill || std::ranges::count(others, size) > 0;
}

/// From data that lie between `nearest` and `farthest`.
bool lies_apart(double fill, double nearest, double farthest) {
  if (!std::isfinite(nearest)) return false;
  if (std::abs(fill) >= huge_fill) return std::abs(fill) > 1e6 * std::abs(nearest);
  return (fill < 0 && nearest >= 0) || std::abs(fill - nearest) > std::abs(nearest - farthest);
}

}  // namespace

void FillFinder::add_extreme(double value) {
  if (!std::isfinite(value)) return;
  if (value < low_.next && value != low_.last)
    low_.next = value < low_.last ? std::exchange(low_.last, value) : value;
  if (value > high_.next && value != high_.last)
    high_.next = value > high_.last ? std::exchange(high_.last, value) : value;
}

void FillFinder::add_notes(std::string_view file, Notes& notes, bool is_float32) const {
  const auto note = [&](double fill) {
    std::string shown =
        is_float32 ? fmt::format("{}", static_cast<float>(fill)) : fmt::format("{}", fill);
    std::erase(shown, '+');
    const std::string text = fmt::format(
        "{0}: {1} is taken as data; if it marks a missing value, give --missing={1}", file, shown);
    if (std::ranges::count(notes, text) == 0) notes.push_back(text);
  };
  if (commonest_ != 0) note(commonest_);
  for (const auto& [end, other] : {std::pair(low_, high_), std::pair(high_, low_)}) {
    // One other value does not show how far the data spread.
    if (!is_customary_fill(end.last) || (end.next == other.last && end.last > 0 && end.last < 9999))
      continue;
    if (lies_apart(end.last, end.next, is_customary_fill(other.last) ? other.next : other.last))
      note(end.last);
  }
}

}  // namespace holdform::io
