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
  std::vector<std::size_t> y;    ///< A long table has one.
  ForEachExtra<std::optional<std::size_t>> extras{};
};

Columns choose_columns(std::string_view file, const Header& header, const InputOptions& options);

}  // namespace holdform::io
