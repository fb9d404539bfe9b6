// How one file writes its numbers and dates: settled from a preview, then held to throughout.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/io/input_options.hpp"
#include "host/io/text/number.hpp"

namespace holdform::io {

using Cells = std::span<const std::string_view>;

class CellParser {
 public:
  CellParser(Decimal decimal, Axis axis, std::span<const std::string> missing = {});

  /// NaN for a missing value; empty if the cell cannot be read.
  [[nodiscard]] std::optional<double> y(std::string_view cell) const;
  [[nodiscard]] std::optional<double> x(std::string_view cell) const;

  /// The same for most cells, in half the time. NaN means that x() or y() must be asked.
  [[nodiscard]] double parse_fast(std::string_view cell, bool is_x) const {
    constexpr double ask = std::numeric_limits<double>::quiet_NaN();
    if (is_x && axis_.scale != Scale::number) return ask;
    const double value = parse_common_number(cell, decimal_);
    for (const double fill : missing_numbers_) {
      if (value == fill) return ask;
    }
    return value;
  }

  /// Why a cell cannot be read, and which option would settle it.
  [[nodiscard]] std::string explain_error(std::string_view cell, bool is_x) const;

  [[nodiscard]] Axis axis() const { return axis_; }
  [[nodiscard]] Decimal decimal() const { return decimal_; }

 private:
  [[nodiscard]] bool is_missing(std::string_view cell) const;

  Decimal decimal_;
  Axis axis_;
  std::vector<std::string> missing_words_;
  std::vector<double> missing_numbers_;
};

/// The mark shown by the first cell that only one mark can read.
std::optional<Decimal> evident_decimal(Cells cells);

/// What to assume when no cell shows the mark. Semicolons hint at a decimal comma, so with them
/// nothing is assumed.
inline Decimal default_decimal(char separator) {
  return separator == ';' ? Decimal::unknown : Decimal::ungrouped;
}

/// Numbers or dates, and the one order of day and month that reads all the cells, if there is one.
Axis find_axis(Cells x, DateOrder given, std::span<const std::string> missing = {});

}  // namespace holdform::io
