#include "host/io/text/header.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <tuple>

#include "host/io/error.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/number.hpp"

namespace holdform::io {
namespace {

using RowIndex = std::size_t;  // Into the preview's rows.

/// Several y stand between commas, but so may the words of one name.
bool has_names(const Row& row, const std::string& names) {
  return row.has_name(names) ||
         std::ranges::all_of(split(names, ','), [&](const std::string& name) {
           return row.has_name(name) || std::ranges::all_of(name, is_digit);
         });
}

/// The columns that the options name in words. A number may be a column's position instead.
std::vector<std::string> named_columns(const InputOptions& options) {
  std::vector<std::string> names = options.curve.value_or(std::vector<std::string>{});
  names.insert(names.end(), {options.x, options.y});
  for (const ExtraSource& extra : options.extras) names.push_back(extra.column);
  std::erase_if(names, [](const std::string& name) {
    return name.find_first_not_of("0123456789,") == std::string::npos;
  });
  return names;
}

class HeaderFinder {
 public:
  HeaderFinder(const Preview& preview, const InputOptions& options)
      : file_(preview.name), rows_(preview.rows), options_(options) {
    find_body();
    count_cells();
  }

  Header find(Notes& notes) const {
    const std::optional<RowIndex> place = find_place();
    const RowIndex start = place ? skip_units(*place, notes) : start_without_header(notes);
    if (start == rows_.size()) throw FileError("{} has no rows of data", file_);

    Header header{.line = 0, .names = {}, .data = rows_.subspan(start), .is_text = is_text_};
    if (place) {
      const Row row = without_hash(rows_[*place]);
      header.line = row.line;
      for (const std::string& field : row.fields) header.names.push_back(clean_name(field));
      // An empty name at the end is a column only if the rows are no longer than the header.
      header.names.resize(row.fields.size() == is_text_.size() ? std::max(width_, row.width())
                                                               : row.width());
    } else {
      header.names.resize(width_);
    }
    header.is_text.resize(header.names.size());
    return header;
  }

 private:
  /// The body is the rows that hold two values and have the commonest number of fields.
  void find_body() {
    constexpr std::size_t enough_fields = 5000;
    for (const std::size_t least : {2, 1}) {
      std::map<std::size_t, std::vector<RowIndex>> by_length;
      std::size_t fields = 0;
      for (RowIndex i = 0; i < rows_.size() && (fields < enough_fields || body_.size() < 3); ++i) {
        if (rows_[i].is_comment() || rows_[i].count(Cell::value) < least) continue;
        std::vector<RowIndex>& alike = by_length[rows_[i].fields.size()];
        alike.push_back(i);
        if (alike.size() >= body_.size()) body_ = alike;
        fields += rows_[i].fields.size();
      }
      if (!body_.empty()) return;
    }
    if (rows_.empty()) throw FileError("{} is empty", file_);
    throw FileError("{} has no rows of numbers", file_);
  }

  void count_cells() {
    const std::size_t length = rows_[body_.front()].fields.size();
    for (std::size_t column = 0; column < length; ++column) {
      std::array<std::size_t, 3> counts{};
      std::size_t filled = 0;
      for (const RowIndex i : body_) {
        ++counts[static_cast<std::size_t>(classify(rows_[i][column]))];
        filled += rows_[i][column].empty() ? 0 : 1;
      }
      const auto [missing, values, words] = counts;
      is_text_.push_back(words > values);
      if (filled > 0) width_ = column + 1;
    }
  }

  /// "# x y" and "#x,y" are headers written as comments.
  [[nodiscard]] Row without_hash(Row row) const {
    if (row[0] == "#" && row.width() > width_) {
      row.fields.erase(row.fields.begin());
    } else if (row[0].size() > 1 && row[0].starts_with('#')) {
      row.fields[0] = trim(row[0].substr(1));
    }
    return row;
  }

  [[nodiscard]] bool fits(const Row& row) const {
    return row.width() >= width_ && row.width() <= is_text_.size();
  }

  /// Whether the row has mostly words where the body has values.
  [[nodiscard]] bool is_labels(const Row& row) const {
    int lead = 0;
    for (std::size_t column = 0; column < std::min(row.fields.size(), is_text_.size()); ++column) {
      const Cell cell = is_text_[column] ? Cell::missing : classify(row[column]);
      lead += (cell == Cell::text ? 1 : 0) - (cell == Cell::value ? 1 : 0);
    }
    return lead > 0;
  }

  [[nodiscard]] std::optional<RowIndex> find_place() const {
    if (const auto line = options_.text.header_line) {
      if (*line == 0) return std::nullopt;
      const auto found = std::ranges::find(rows_, *line, &Row::line);
      if (found != rows_.end()) return static_cast<RowIndex>(found - rows_.begin());
      throw UsageError("--header {}: no row begins on that line near the top of {}", *line, file_);
    }
    if (const auto place = by_names()) return place;
    const auto labels = by_labels();
    if (options_.wide && !(labels && fits(rows_[*labels]))) {
      if (const auto place = by_x_values()) return place;
    }
    return labels ? labels : by_comment();
  }

  [[nodiscard]] std::optional<RowIndex> by_names() const {
    const std::vector<std::string> names = named_columns(options_);
    for (RowIndex i = 0; !names.empty() && i <= body_.back(); ++i) {
      const Row row = without_hash(rows_[i]);
      const auto is_there = [&](const std::string& name) { return has_names(row, name); };
      if (fits(row) && std::ranges::all_of(names, is_there)) return i;
    }
    return std::nullopt;
  }

  /// The best of the last few adjacent rows of labels: group names, column names and units.
  [[nodiscard]] std::optional<RowIndex> by_labels() const {
    const auto merit = [&](const Row& row) {
      return std::tuple(fits(row), row.has_name("x") && row.has_name("y"), row.count(Cell::text));
    };
    std::optional<RowIndex> best;
    Index line_below = 0;
    for (RowIndex i = body_.front(), seen = 0; i-- > 0 && seen < 3;) {
      const Row& row = rows_[i];
      if (best && row.line + 1 != line_below) break;
      const bool is_remark = row[0].starts_with('#') || row[0] == "%" || row[0] == "!";
      if (is_remark || row.width() < 2 || !is_labels(row)) continue;
      if (!best || merit(row) >= merit(rows_[*best])) best = i;
      line_below = row.line;
      ++seen;
    }
    return best;
  }

  [[nodiscard]] std::optional<RowIndex> by_comment() const {
    for (RowIndex i = body_.front(); i-- > 0;) {
      const Row row = without_hash(rows_[i]);
      if (rows_[i][0].starts_with('#') && fits(row) && row.count(Cell::value) == 0) return i;
    }
    return std::nullopt;
  }

  /// A wide table's header may be values itself, and then looks much like a curve.
  [[nodiscard]] std::optional<RowIndex> by_x_values() const {
    if (options_.x_values.empty()) {
      for (RowIndex i = 0; i < body_.front(); ++i) {
        const Row row = without_hash(rows_[i]);
        const bool is_title = rows_[i][0].starts_with('#') ? !fits(row) : row.count(Cell::text) > 1;
        if (!is_title && row.count(Cell::value) >= 2) return i;
      }
      return body_.front();
    }
    constexpr auto corners = std::to_array<std::string_view>(
        {"curve", "id", "name", "key", "label", "series", "date", "time", "x"});
    const Row& row = rows_[body_.front()];
    const std::vector<std::string> x = split(options_.x_values, ',');
    const auto same = [](std::string_view a, std::string_view b) {
      return a == b || (parse_number(a) && parse_number(a) == parse_number(b));
    };
    const bool repeats_x =
        row.width() >= x.size() &&
        std::ranges::equal(std::span(row.fields).first(row.width()).last(x.size()), x, same);
    const bool names_keys =
        width_ > x.size() &&
        (row[0].empty() || std::ranges::find(corners, fold(row[0])) != corners.end() ||
         (classify(row[0]) == Cell::text && !is_text_[0]));
    return (repeats_x || names_keys) && body_.size() > 1 ? std::optional(body_.front())
                                                         : std::nullopt;
  }

  /// Returns the first row of data. A row that shares its name with the next one is not units.
  RowIndex skip_units(RowIndex header, Notes& notes) const {
    RowIndex i = header + 1;
    for (int units = 0; i < rows_.size(); ++i) {
      const Row& row = rows_[i];
      if (row.is_comment()) continue;
      const bool is_named = is_text_[0] && i + 1 < rows_.size() && row[0] == rows_[i + 1][0];
      if (++units > 2 || is_named || !is_labels(row)) break;
      if (classify(row[0]) != Cell::missing) {
        notes.push_back(fmt::format("{}, line {}: skipped as a row of units", file_, row.line));
      }
    }
    return i;
  }

  RowIndex start_without_header(Notes& notes) const {
    RowIndex start = body_.front();
    while (start > 0 && !rows_[start - 1].is_comment() &&
           rows_[start - 1].fields.size() == is_text_.size()) {
      --start;
    }
    const auto above = rows_.first(start);
    const auto title = std::ranges::find_if(above, [](auto& r) { return !r[0].starts_with('#'); });
    if (title != above.end()) {
      notes.push_back(fmt::format("{}: no header; the data are taken to begin on line {}", file_,
                                  rows_[start].line));
    }
    return start;
  }

  std::string_view file_;
  std::span<const Row> rows_;
  const InputOptions& options_;
  std::vector<RowIndex> body_;
  std::vector<bool> is_text_;  ///< One for each field of a row of the body.
  std::size_t width_ = 0;      ///< Of the body, without trailing separators.
};

}  // namespace

Header find_header(const Preview& preview, const InputOptions& options, Notes& notes) {
  Header header = HeaderFinder(preview, options).find(notes);
  header.is_whole = preview.is_whole && options.paths.size() == 1;
  return header;
}

}  // namespace holdform::io
