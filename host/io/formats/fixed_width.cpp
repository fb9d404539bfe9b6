// Listings in fixed columns, such as the University of Wyoming's soundings. A cell belongs to the
// name above it, so it may be blank.

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/formats/format.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/listing.hpp"

namespace holdform::io {
namespace {

/// The words of a line, and the characters that each covers.
class SpacedLine {
 public:
  /// Words with fewer than `gap` spaces between them are one.
  explicit SpacedLine(std::string_view line, std::size_t gap = 1) {
    const bool is_multibyte = !is_printable_ascii(line) && is_utf8(line);
    const char* counted = line.data();
    std::size_t place = 0;
    const auto place_of = [&](const char* byte) {
      for (; counted < byte; ++counted) place += is_multibyte && (*counted & 0xC0) == 0x80 ? 0 : 1;
      return place;
    };
    for (const std::string_view word : words_of(line)) {
      const std::size_t begin = place_of(word.data());
      const std::size_t end = place_of(word.data() + word.size());
      if (!words.empty() && begin - spans_.back().second < gap) {
        words.back() += ' ' + std::string(word);
        spans_.back().second = end;
      } else {
        words.emplace_back(word);
        spans_.emplace_back(begin, end);
      }
    }
  }

  [[nodiscard]] std::size_t count(Cell kind) const {
    return static_cast<std::size_t>(std::ranges::count(words, kind, classify));
  }

  [[nodiscard]] bool is_padded() const {
    const auto lie_apart = [](const auto& a, const auto& b) { return b.first - a.second > 1; };
    return std::ranges::adjacent_find(spans_, lie_apart) != spans_.end();
  }

  /// A row with marks of missing values for both x and y.
  [[nodiscard]] bool is_void() const {
    return classify(words.back()) == Cell::missing && count(Cell::value) == 0 &&
           count(Cell::missing) > count(Cell::text);
  }

  [[nodiscard]] bool is_rule() const {
    return !words.empty() && std::ranges::all_of(words, [](const std::string& word) {
      return word.size() >= 4 && word.find_first_not_of("-=_") == std::string::npos;
    });
  }

  /// A cell for each name, unless a word lies under no name, or two, or shares its name. A
  /// remark in the last column runs to the end of the line.
  [[nodiscard]] std::optional<std::vector<std::string>> under(const SpacedLine& names) const {
    std::vector<std::string> cells(names.words.size());
    std::size_t column = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (cells.size() > 2 && !cells.back().empty() && classify(cells.back()) == Cell::text &&
          std::ranges::count(cells, Cell::value, classify) > 0) {
        cells.back() += ' ' + words[i];
        continue;
      }
      const auto [begin, end] = spans_[i];
      while (column < cells.size() && names.spans_[column].second <= begin) ++column;
      const auto is_reached = [&, limit = end](std::size_t c) {
        return c < cells.size() && names.spans_[c].first < limit;
      };
      if (!is_reached(column) || is_reached(column + 1) || !cells[column].empty())
        return std::nullopt;
      cells[column] = words[i];
    }
    return cells;
  }

  /// As opposed to a title, or a line such as "Latitude: 35.2".
  [[nodiscard]] bool is_row(const SpacedLine& names) const {
    const auto is_value = [](const std::string& word) { return classify(word) == Cell::value; };
    return std::ranges::any_of(words, is_value) && !begins_comment(words.front()) &&
           std::ranges::none_of(words,
                                [](const std::string& word) { return word.ends_with(':'); }) &&
           (under(names) || count(Cell::value) >= count(Cell::text));
  }

  std::vector<std::string> words;

 private:
  std::vector<std::pair<std::size_t, std::size_t>> spans_;
};

struct FixedColumns {
  Index line;  ///< Of the names.
  SpacedLine names;
  std::vector<std::string> words;  ///< Of that line, by which it is known if it comes again.
  bool is_repeated = false;
};

/// Whether a listing that needs this format has its names on the first of these lines: it has
/// blank cells, or rules of dashes. Others are delimited by spaces.
bool heads_listing(std::span<const std::string_view> lines, const SpacedLine& names) {
  const bool is_prose = !SpacedLine(lines.front()).is_padded();
  const bool is_comment = trim(lines.front()).starts_with('#');
  if (is_comment && is_prose) return false;
  bool has_padding = !is_prose;
  bool has_rule = false;
  std::vector<std::size_t> units;  // The words on each such line.
  std::size_t widest = 0;
  std::size_t narrowest = names.words.size();
  for (const std::string_view text : lines.subspan(1)) {
    const SpacedLine line(text);
    if (line.words.empty() || line.words.front().starts_with('#')) continue;
    if (line.is_rule()) {
      has_rule = true;
    } else if (line.is_row(names)) {
      if (!line.under(names) || text.find_first_of("\t\"") != text.npos) {
        // Once it is plainly a listing, its reader names the fault best.
        if (has_rule && narrowest < widest) break;
        return false;
      }
      narrowest = std::min(narrowest, line.words.size());
      has_padding = has_padding || line.is_padded();
      widest = std::max(widest, line.words.size());
    } else if (widest > 0) {
      break;
    } else if (units.size() == 2 || line.count(Cell::value) > 1 || is_prose) {
      return false;
    } else {
      units.push_back(line.words.size());
    }
  }
  // A line below that suits the rows better holds the names, and this one is a title.
  if (widest < names.words.size() && std::ranges::count(units, widest) > 0) return false;
  // A comment is seldom the names, so it must be needed as such.
  if (is_comment && (!units.empty() || narrowest == widest)) return false;
  return widest >= 2 && has_padding && (has_rule || narrowest < names.words.size());
}

std::optional<FixedColumns> find_fixed_columns(InputFile& file, const std::string& encoding = {}) {
  constexpr std::size_t bytes = std::size_t{1} << 20;
  constexpr std::size_t lines_of_titles = 200;
  const std::string head = head_of(file, bytes, encoding);
  const std::vector<std::string_view> lines = lines_of(head, file.peek(bytes).size() < bytes);
  for (std::size_t i = 0; i < std::min(lines.size(), lines_of_titles); ++i) {
    if (lines[i].find_first_of("\t,;|\"") != std::string_view::npos) continue;
    const SpacedLine line(lines[i]);
    std::string text(lines[i]);
    if (text.starts_with('#')) text.front() = ' ';
    if (line.count(Cell::value) > 0 || line.is_rule()) continue;
    for (const std::size_t gap : {2, 1}) {
      const SpacedLine names(text, gap);
      if (names.words.size() < 2 || !heads_listing(std::span(lines).subspan(i), names)) continue;
      const bool is_repeated = std::ranges::any_of(
          std::span(lines).subspan(i + 1),
          [&](std::string_view other) { return std::ranges::equal(words_of(other), line.words); });
      return FixedColumns{static_cast<Index>(i) + 1, names, line.words, is_repeated};
    }
  }
  return std::nullopt;
}

/// A listing is often saved from a web page.
std::string without_tags(std::string_view line) {
  std::string text;
  bool is_in_tag = false;
  for (const char c : line) {
    if (c != '<' && !is_in_tag) text += c;
    is_in_tag = c == '<' || (is_in_tag && c != '>');
  }
  return std::string(trim(text));
}

/// Splits the rows. If the names come again, each listing's title is a last cell.
class FixedRows {
 public:
  FixedRows(RecordReader& lines, const FixedColumns& columns, Notes& notes)
      : lines_(lines), columns_(columns), notes_(notes) {}

  Index next(std::vector<std::string>& cells) {
    while (const auto text = lines_.next_line()) {
      const SpacedLine line(*text);
      if (line.words.empty() || line.is_rule() || (has_rows_ && line.is_void())) continue;
      if (lines_.lines_read() >= columns_.line && line.words == columns_.words) {
        begin_listing();
      } else if (has_begun_ && line.is_row(columns_.names) && take_row(line, cells)) {
        return lines_.lines_read();
      } else if (has_rows_ && line.words.front().starts_with('#')) {
        cells = line.words;
        cells.insert(cells.begin(), "#");
        return lines_.lines_read();
      } else {
        if (has_rows_ && end_line_ == 0) end_line_ = lines_.lines_read();
        if (std::string title = without_tags(*text); !title.empty() && (!has_begun_ || has_rows_))
          title_ = std::move(title);
      }
    }
    if (end_line_ != 0) {
      notes_.push_back(fmt::format("{}, line {}: skipped to the end, as text below the table",
                                   lines_.name(), end_line_));
    }
    return 0;
  }

 private:
  [[noreturn]] void throw_here(std::string_view fault) const {
    throw FileError("{}, line {}: {}", lines_.name(), lines_.lines_read(), fault);
  }

  void begin_listing() {
    if (has_begun_ && !columns_.is_repeated)
      throw_here("a second listing begins after the first megabyte; give each a file of its own");
    name_ = std::exchange(title_, {});
    if (name_.empty() || !titles_.insert(name_).second)
      name_ = fmt::format("{}:{}", lines_.name(), lines_.lines_read());
    has_begun_ = true;
    has_rows_ = false;
    end_line_ = 0;
  }

  bool take_row(const SpacedLine& line, std::vector<std::string>& cells) {
    auto placed = line.under(columns_.names);
    if (end_line_ != 0) {
      if (!placed) return false;
      throw_here(fmt::format("more rows follow the text on line {}", end_line_));
    }
    if (!placed && line.words.size() != columns_.names.words.size())
      throw_here(fmt::format("the cells do not each lie under one name of line {}", columns_.line));
    cells = std::move(placed).value_or(line.words);
    if (columns_.is_repeated) cells.push_back(name_);
    has_rows_ = true;
    return true;
  }

  RecordReader& lines_;
  const FixedColumns& columns_;
  Notes& notes_;
  bool has_begun_ = false;
  bool has_rows_ = false;  ///< In this listing.
  Index end_line_ = 0;     ///< Of the first text below them.
  std::string title_;      ///< The last text that could be one.
  std::string name_;
  std::set<std::string> titles_;
};

Metadata read_fixed_width(InputFile file, const InputOptions& given, CurveStore& store,
                          Notes& notes) {
  const std::optional<FixedColumns> found = find_fixed_columns(file, given.text.encoding);
  if (!found || given.text.separator || given.text.header_line.value_or(found->line) != found->line)
    return read_table(std::move(file).stream(), given, store, notes);

  const FixedColumns& columns = *found;
  InputOptions options = given;
  Row names{columns.line, columns.names.words};
  if (columns.is_repeated) {
    names.fields.emplace_back("listing");
    if (!options.curve) options.curve.emplace(1, "listing");
  }
  RecordReader lines = open_lines(std::move(file), options);
  FixedRows rows(lines, columns, notes);
  return read_listing(
      lines.name(), names, [&](std::vector<std::string>& cells) { return rows.next(cells); },
      options, store, notes);
}

}  // namespace

Format fixed_width_format() {
  return {.name = "fixed-width text",
          .detect = [](InputFile& file) { return find_fixed_columns(file).has_value(); },
          .read_table = read_fixed_width};
}

}  // namespace holdform::io
