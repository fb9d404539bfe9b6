#include "host/io/text/preview.hpp"

#include <algorithm>
#include <array>

#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/number.hpp"
#include "host/io/text/records.hpp"

namespace holdform::io {
namespace {

/// Rarer in names and numbers first: a semicolon file is full of commas, but not the reverse.
constexpr std::array separators{'\t', ';', '|', ',', ' '};

struct Head {
  std::string_view text;
  bool is_whole_file;
};

Head peek_lines(InputStream& stream) {
  constexpr std::ptrdiff_t enough_lines = 8;
  for (std::size_t size = std::size_t{1} << 20;; size *= 2) {
    const std::string_view text = stream.peek(size);
    if (text.size() < size) return {text, true};
    const auto lines = std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r'));
    if (lines >= enough_lines || size > limits::line_bytes) {
      const std::size_t last_end = text.find_last_of("\r\n");
      if (last_end == std::string_view::npos) return {text, true};  // Refused as too long.
      return {text.substr(0, last_end), false};
    }
  }
}

/// Stops after `most_fields` fields, but not within the first few rows. Returns whether it
/// reached the end.
bool read_rows(RecordReader& reader, std::size_t most_fields, std::vector<Row>& rows) {
  for (std::size_t fields = 0; fields < most_fields || rows.size() < 3;) {
    if (!reader.next()) return true;
    rows.push_back(
        {reader.line(), {reader.fields().begin(), reader.fields().end()}, reader.is_quoted()});
    fields += rows.back().is_comment() ? 0 : reader.fields().size();
  }
  return false;
}

/// How well a separator splits the text.
struct SeparatorScore {
  std::size_t value = 0;  ///< Rows of two or more values count far more than rows merely split.
  bool splits_header = false;
};

SeparatorScore score_separator(std::string_view text, char separator) {
  constexpr std::size_t most_fields = 3000;
  std::vector<Row> rows;
  try {
    RecordReader reader(InputStream::over("", text), separator);
    read_rows(reader, most_fields, rows);
  } catch (const FileError&) {
    // The rows before the fault still count.
  }
  SeparatorScore score;
  std::size_t labels = 0;
  for (const Row& row : rows) {
    if (row.fields.size() < 2 || row.is_comment()) continue;
    const std::size_t values = row.count(Cell::value);
    score.value += values >= 2 ? most_fields * most_fields : (values * most_fields) + 1;
    if (values == 0) labels = row.width();
    if (values >= 2 && (labels == row.width() || labels == row.fields.size()))
      score.splits_header = true;
  }
  // A separator that makes more fields reads fewer rows, so it is their share that counts.
  if (!rows.empty()) score.value = score.value * most_fields / rows.size();
  return score;
}

char find_separator(std::string_view text) {
  const std::string_view first_line = text.substr(0, text.find_first_of("\r\n"));
  for (const std::string_view hint : {"sep=", "\"sep="}) {
    if (first_line.size() > hint.size() && lower_case(first_line.substr(0, hint.size())) == hint) {
      return first_line[hint.size()];
    }
  }
  std::array<SeparatorScore, separators.size()> scores{};
  std::ranges::transform(separators, scores.begin(),
                         [&](char c) { return score_separator(text, c); });
  const std::size_t best = std::ranges::max(scores, {}, &SeparatorScore::value).value;
  for (const bool needs_header : {true, false}) {
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (2 * scores[i].value > best && (scores[i].splits_header || !needs_header))
        return separators[i];
    }
  }
  return ',';
}

}  // namespace

Cell classify(std::string_view field) {
  if (is_missing_word(field)) return Cell::missing;
  return could_be_number(field) || could_be_date_time(field) ? Cell::value : Cell::text;
}

bool begins_comment(std::string_view field) {
  return field == "#" || field.starts_with("# ") || field.starts_with("#\t") ||
         (field.starts_with("##") && !field.starts_with("####"));  // A cell too narrow to show.
}

std::size_t Row::count(Cell kind) const {
  return static_cast<std::size_t>(std::ranges::count(fields, kind, classify));
}

bool Row::has_name(std::string_view name) const {
  return std::ranges::find(fields, fold(name), fold) != fields.end();
}

std::size_t Row::width() const {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

Preview read_preview(InputStream& stream, std::optional<char> separator) {
  const Head head = peek_lines(stream);
  Preview preview{stream.name(), separator ? *separator : find_separator(head.text), {}};
  RecordReader reader(InputStream::over(stream.name(), head.text), preview.separator);
  try {
    preview.is_whole = read_rows(reader, limits::columns / 2, preview.rows) && head.is_whole_file;
  } catch (const FileError&) {
    // The preview may end inside a quoted field. A real fault is met again in the full reading.
    if (head.is_whole_file || preview.rows.size() < 2) throw;
  }
  if (!preview.rows.empty() && lower_case(preview.rows.front()[0]).starts_with("sep=")) {
    preview.rows.erase(preview.rows.begin());
  }
  return preview;
}

}  // namespace holdform::io
