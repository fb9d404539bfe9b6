// Tables that are not delimited text, such as the files of instruments. Their format finds the
// names and splits the rows. The cells are then read as those of any table.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "host/io/input_file.hpp"
#include "host/io/text/records.hpp"
#include "host/io/text/table.hpp"

namespace holdform::io {

/// The first `count` bytes of a file, decoded. Empty if they cannot be.
std::string head_of(InputFile& file, std::size_t count, const std::string& encoding = {});

/// The lines of a text that end in it, which is all of them if `is_whole`.
std::vector<std::string_view> lines_of(std::string_view text, bool is_whole = true);

/// What stands between runs of blanks.
std::vector<std::string_view> words_of(std::string_view line);

/// For RecordReader::next_line().
RecordReader open_lines(InputFile file, const InputOptions& options);

/// The options for a file that is one curve, and whose header may name its missing value.
InputOptions for_one_cast(InputOptions options, std::string_view file, const std::string& missing);

/// Replaces `cells` with those of the next row, and returns its line, or 0 at the end.
using NextRow = std::function<Index(std::vector<std::string>& cells)>;

/// As read_table(). `names` are those of the columns, and every row must have as many cells.
Metadata read_listing(const std::string& file, const Row& names, const NextRow& next_row,
                      InputOptions options, CurveStore& store, Notes& notes);

}  // namespace holdform::io
