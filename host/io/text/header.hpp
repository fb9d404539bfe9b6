#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "host/io/input_options.hpp"
#include "host/io/text/preview.hpp"

namespace holdform::io {

/// Where a table begins among the titles, comments and units above it.
struct Header {
  Index line = 0;                  ///< 0 if the table has no header.
  std::vector<std::string> names;  ///< One for each column; empty where it has no name.
  std::span<const Row> data;       ///< The preview's rows of data. Never empty.
  std::vector<bool> is_text;       ///< Whether each column holds more words than values.
  bool is_whole = false;           ///< `data` is all of the input.
};

Header find_header(const Preview& preview, const InputOptions& options, Notes& notes);

}  // namespace holdform::io
