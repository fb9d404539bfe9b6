#pragma once

#include <string>
#include <vector>

#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"
#include "host/io/text/cell_parser.hpp"
#include "host/io/text/columns.hpp"
#include "host/io/text/preview.hpp"

namespace holdform::io {

/// All that has to be decided before the rows of a table can be read.
struct TablePlan {
  char separator;
  Index header_line;  ///< 0 if there is none.
  Index first_line;   ///< Of data.
  std::vector<std::string> names;
  Columns columns;
  CellParser parser;
  std::vector<double> wide_x;
  Metadata metadata;
};

TablePlan plan_table(const Preview& preview, const InputOptions& options, Notes& notes);

/// For a table of points, which has no y. The options name the keys and x.
TablePlan plan_points(const Preview& preview, const InputOptions& options);

/// The remark that a file's names were not UTF-8.
std::string encoding_note(std::string_view file);

}  // namespace holdform::io
