// Sea-Bird's .cnv: a header of lines such as "# name 0 = prDM: Pressure [db]" down to *END*, and
// then a scan on each line.

#include <algorithm>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/formats/format.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/listing.hpp"

namespace holdform::io {
namespace {

bool ends_cnv_header(std::string_view line) { return trim(line).starts_with("*END*"); }

bool is_cnv(InputFile& file) {
  const std::string start = head_of(file, 256);
  const std::size_t first = start.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || (start[first] != '*' && start[first] != '#')) return false;
  const std::string head = head_of(file, std::size_t{1} << 20);
  return head.find("# name 0") != std::string::npos &&
         std::ranges::any_of(lines_of(head), ends_cnv_header);
}

struct CnvHeader {
  Row names;
  std::string bad_flag;
};

CnvHeader read_cnv_header(RecordReader& lines) {
  CnvHeader header;
  for (auto line = lines.next_line(); line && !ends_cnv_header(*line); line = lines.next_line()) {
    const std::size_t equals = line->find('=');
    const std::vector<std::string_view> key = words_of(line->substr(0, equals));
    if (equals == std::string_view::npos || key.size() < 2 || key[0] != "#") continue;
    const std::string_view value = trim(line->substr(equals + 1));
    if (key[1] == "name" && key.size() == 3) {
      if (key[2] != std::to_string(header.names.fields.size())) {
        throw FileError("{}, line {}: expected the name of column {}", lines.name(),
                        lines.lines_read(), header.names.fields.size());
      }
      header.names.fields.emplace_back(value.substr(0, value.find(':')));
    } else if (key[1] == "bad_flag") {
      header.bad_flag = value;
    } else if (key[1] == "file_type" && lower_case(value) == "binary") {
      throw FileError("{} is a binary .cnv; convert it to ASCII with Sea-Bird's Translate",
                      lines.name());
    }
  }
  header.names.line = lines.lines_read();
  return header;
}

/// A value that fills its 11 characters touches the one before.
std::vector<std::string_view> split_scan(std::string_view line, std::size_t columns) {
  constexpr std::size_t width = 11;
  std::vector<std::string_view> words = words_of(line);
  if (words.size() >= columns || line.find_last_not_of(' ') + 1 != width * columns) return words;
  std::vector<std::string_view> cells;
  for (std::size_t column = 0; column < columns; ++column)
    cells.push_back(trim(line.substr(width * column, width)));
  return cells;
}

Metadata read_cnv(InputFile file, const InputOptions& options, CurveStore& store, Notes& notes) {
  RecordReader lines = open_lines(std::move(file), options);
  const CnvHeader header = read_cnv_header(lines);
  const std::vector<std::string>& names = header.names.fields;
  Index flagged = 0;
  const auto next_row = [&](std::vector<std::string>& cells) -> Index {
    while (const auto line = lines.next_line()) {
      const std::vector<std::string_view> words = split_scan(*line, names.size());
      if (words.empty()) continue;
      if (names.back() == "flag" && words.back() == header.bad_flag) ++flagged;
      cells.assign(words.begin(), words.end());
      return lines.lines_read();
    }
    return 0;
  };
  Metadata metadata =
      read_listing(lines.name(), header.names, next_row,
                   for_one_cast(options, lines.name(), header.bad_flag), store, notes);
  if (flagged > 0) {
    notes.push_back(fmt::format("{}: scans marked bad in the column 'flag' are kept: {} in all",
                                lines.name(), flagged));
  }
  return metadata;
}

}  // namespace

Format seabird_format() {
  return {.name = "Sea-Bird .cnv", .detect = is_cnv, .read_table = read_cnv};
}

}  // namespace holdform::io
