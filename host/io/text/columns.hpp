#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "host/io/input_options.hpp"
#include "host/io/text/header.hpp"

namespace holdform::io {

/// What each column of a table is for.
struct Columns {
  std::vector<std::size_t> keys;
  std::optional<std::size_t> x;  ///< A wide table has none.
  std::vector<std::size_t> y;    ///< In a long table, each is a variable.
  ForEachExtra<std::optional<std::size_t>> extras{};
};

Columns choose_columns(std::string_view file, const Header& header, const InputOptions& options,
                       Notes& notes);

/// For a table of points, which has no y. The options name the keys and x.
Columns choose_keys_and_x(std::string_view file, const Header& header, const InputOptions& options);

}  // namespace holdform::io
