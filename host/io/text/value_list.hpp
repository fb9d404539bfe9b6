// Lists of x or y, from an option or a text file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"
#include "host/io/input_stream.hpp"

namespace holdform::io {

struct ValueList {
  std::vector<double> values;
  Axis axis;

  /// For an axis in CF's time units: each value in ISO 8601 if it was a date, or else empty.
  std::vector<std::string> dates{};

  Names keys{};  ///< The curve that each value is for. No offsets if they are for all curves.
  Notes notes{};
};

/// The names of the columns of a table that has values for each curve.
struct KeyedColumns {
  std::vector<std::string> keys{};
  std::string values{};
};

// If `wanted` is given, the values must be of its kind: dates for dates, numbers for numbers.

/// The values between the commas of an option's argument.
ValueList parse_value_list(std::string_view option, std::string_view text, DateOrder order,
                           std::optional<Axis> wanted = {});

/// One row or one column of values, with or without labels before them; or a table that has all of
/// `columns`.
ValueList read_value_list(InputStream stream, const TextOptions& options,
                          std::optional<Axis> wanted = {}, const KeyedColumns& columns = {});

}  // namespace holdform::io
