#include "host/io/text/listing.hpp"

#include <algorithm>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"

namespace holdform::io {
namespace {

/// Writes a listing as delimited text. Each row keeps its line, so messages point into the file.
class Transcript {
 public:
  static constexpr char separator = '|';  // It suggests no decimal mark.

  Transcript(const std::string& file, Row names, const NextRow& next_row)
      : file_(file), width_(names.fields.size()), next_row_(next_row) {
    for (std::string& name : names.fields) name = clean_name(name);
    append(names.line, names.fields);
  }

  std::size_t read_some(std::span<char> out) {
    text_.erase(0, std::exchange(sent_, 0));
    while (text_.size() < out.size() && !has_ended_) {
      const Index line = next_row_(cells_);
      has_ended_ = line == 0;
      if (has_ended_) break;
      if (cells_.size() != width_ && !begins_comment(cells_.front())) {
        throw FileError("{}, line {}: the row has {} value{}, but the header names {} columns",
                        file_, line, cells_.size(), cells_.size() == 1 ? "" : "s", width_);
      }
      append(line, cells_);
    }
    sent_ = text_.copy(out.data(), out.size());
    return sent_;
  }

 private:
  void append(Index line, const std::vector<std::string>& cells) {
    text_.append(static_cast<std::size_t>(std::max<Index>(line - lines_ - 1, 0)), '\n');
    lines_ = line;
    for (const std::string& cell : cells) {
      if (std::ranges::none_of(cell, [](char c) { return c == separator || c == '"'; })) {
        text_ += cell;
      } else {
        text_ += '"' + join(split(cell, '"'), "\"\"") + '"';
      }
      text_ += separator;
    }
    text_.back() = '\n';
  }

  const std::string& file_;
  std::size_t width_;
  const NextRow& next_row_;
  std::vector<std::string> cells_;
  std::string text_;
  std::size_t sent_ = 0;
  Index lines_ = 0;
  bool has_ended_ = false;
};

}  // namespace

std::string head_of(InputFile& file, std::size_t count, const std::string& encoding) {
  const std::string_view bytes = file.peek(count);
  try {
    InputStream text = decode(InputStream::over("", bytes), encoding);
    return std::string(text.peek(4 * count));
  } catch (const FileError&) {
    return {};
  }
}

std::vector<std::string_view> lines_of(std::string_view text, bool is_whole) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::string_view line(
        text.begin(), std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }));
    if (line.size() < text.size() || is_whole) lines.push_back(line);
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  }
  return lines;
}

std::vector<std::string_view> words_of(std::string_view line) {
  // DOS ended a file with \x1A, and a web page may hold no-break spaces.
  const auto length_of_gap = [&]() -> std::size_t {
    if (line[0] == ' ' || line[0] == '\t' || line[0] == '\0' || line[0] == '\x1A') return 1;
    return line.starts_with("\u00A0") ? 2 : 0;
  };
  std::vector<std::string_view> words;
  while (!line.empty() && words.size() <= limits::columns) {
    const char* begin = line.data();
    while (!line.empty() && length_of_gap() == 0) line.remove_prefix(1);
    if (line.data() != begin) words.emplace_back(begin, line.data());
    if (!line.empty()) line.remove_prefix(length_of_gap());
  }
  return words;
}

RecordReader open_lines(InputFile file, const InputOptions& options) {
  return {decode(std::move(file).stream(), options.text.encoding), '\n'};
}

InputOptions for_one_cast(InputOptions options, std::string_view file, const std::string& missing) {
  if (options.wide) throw UsageError("--wide does not go with {}, whose rows are points", file);
  if (!options.curve) options.curve.emplace();
  if (!missing.empty()) options.missing.push_back(missing);
  return options;
}

Metadata read_listing(const std::string& file, const Row& names, const NextRow& next_row,
                      InputOptions options, CurveStore& store, Notes& notes) {
  if (names.fields.empty()) throw FileError("{}: the header names no columns", file);
  options.text.encoding.clear();
  options.text.separator = Transcript::separator;
  options.text.header_line = names.line;
  Transcript transcript(file, names, next_row);
  return read_table({file, [&](std::span<char> out) { return transcript.read_some(out); }}, options,
                    store, notes);
}

}  // namespace holdform::io
