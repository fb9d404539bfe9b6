// Well logs in LAS 1.2 and 2.0: sections of lines such as "DEPT.M  : depth", and the data after ~A.

#include <algorithm>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/formats/format.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/listing.hpp"

namespace holdform::io {
namespace {

bool is_las_content(std::string_view line) { return !line.empty() && !line.starts_with('#'); }

bool is_las(InputFile& file) {
  const std::string head = head_of(file, std::size_t{1} << 16);
  int sections = 0;
  bool is_in_title = false;
  for (const std::string_view text : lines_of(head)) {
    const std::string_view line = trim(text);
    if (line.starts_with('~') && (!is_in_title || lower_case(line.substr(0, 8)) == "~version"))
      ++sections;
    is_in_title = sections == 0 && (is_in_title || is_las_content(line));
  }
  return sections >= 2;
}

struct LasHeader {
  Row names;
  std::string null;
  bool is_wrapped = false;
};

LasHeader read_las_header(RecordReader& lines) {
  LasHeader header;
  std::string section;
  while (section != "~a") {
    const auto next = lines.next_line();
    if (!next) throw FileError("{} has no section ~A, which holds the data", lines.name());
    const std::string_view line = trim(*next);
    if (line.starts_with('~')) section = lower_case(line.substr(0, 2));
    if (line.starts_with('~') || !is_las_content(line)) continue;

    const std::size_t dot = std::min(line.find_first_of(".:"), line.size() - 1);
    const std::string name = lower_case(trim(line.substr(0, dot)));
    const std::string_view rest = line.substr(dot + 1);
    const std::vector<std::string_view> words = words_of(rest.substr(0, rest.find(':')));
    const std::string value = words.empty() ? "" : lower_case(words.back());
    if (section == "~c") header.names.fields.emplace_back(line.substr(0, dot));
    if (section == "~w" && name == "null") header.null = value;
    if (section == "~v" && name == "wrap") header.is_wrapped = value == "yes";
    if (section == "~v" && name == "vers" && value.starts_with('3'))
      throw FileError("{} is LAS 3; holdform reads LAS 1.2 and 2.0", lines.name());
  }
  std::ranges::replace(header.null, ',', '.');
  header.names.line = lines.lines_read();
  return header;
}

/// Columns that are too narrow run together, as in 2.31-999.25.
void append_las_values(std::string_view line, std::vector<std::string>& cells) {
  for (std::string_view word : words_of(line)) {
    for (std::size_t sign = 0; (sign = word.find('-', word.find('.'))) != std::string_view::npos &&
                               parse_number(word.substr(0, sign));) {
      cells.emplace_back(word.substr(0, sign));
      word.remove_prefix(sign);
    }
    cells.emplace_back(word);
  }
}

Metadata read_las(InputFile file, const InputOptions& given, CurveStore& store, Notes& notes) {
  RecordReader lines = open_lines(std::move(file), given);
  const LasHeader header = read_las_header(lines);
  InputOptions options = for_one_cast(given, lines.name(), header.null);
  if (options.x.empty()) options.x = std::string("1");  // The index: depth or time.

  // Where the index stands alone on its line, a step that lacks a value cannot shift the next.
  bool index_is_alone = false;
  const auto next_row = [&](std::vector<std::string>& cells) {
    cells.clear();
    Index first_line = 0;
    while (const auto next = lines.next_line()) {
      const std::string_view line = trim(*next);
      if (line.starts_with('~')) {
        throw FileError("{}, line {}: a section follows ~A, which must be the last", lines.name(),
                        lines.lines_read());
      }
      if (is_las_content(line)) append_las_values(line, cells);
      if (cells.empty()) continue;
      if (first_line == 0) {
        first_line = lines.lines_read();
        if (index_is_alone && cells.size() > 1) {
          throw FileError("{}, line {}: expected the index alone; the step above lacks a value",
                          lines.name(), first_line);
        }
        index_is_alone = header.is_wrapped && cells.size() == 1;
      }
      if (!header.is_wrapped || cells.size() >= header.names.fields.size()) break;
    }
    return first_line;
  };
  return read_listing(lines.name(), header.names, next_row, options, store, notes);
}

}  // namespace

Format las_format() { return {.name = "LAS", .detect = is_las, .read_table = read_las}; }

}  // namespace holdform::io
