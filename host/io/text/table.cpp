#include "host/io/text/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/fill_finder.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/records.hpp"

namespace holdform::io {
namespace {

bool is_end_marker(Cells fields) {
  constexpr auto markers = std::to_array<std::string_view>(
      {"end", "enddata", "endofdata", "endoffile", "eof", "//", "```", "\x1A"});
  std::string word = lower_case(fields.front());
  for (const std::string_view field : fields.subspan(1)) word += lower_case(field);
  std::erase_if(word, [](char c) { return c == '_' || c == ' ' || c == '*' || c == '-'; });
  return std::ranges::find(markers, word) != markers.end();
}

/// The rows of data in a table, without what stands above, between and below them.
class RowReader {
 public:
  RowReader(InputStream stream, const TablePlan& plan, Notes& notes)
      : records_(std::move(stream), plan.separator), plan_(plan), notes_(notes) {}

  void read_points(const VisitPoint& visit) {
    while (next_row()) {
      name_from_keys();
      has_begun_ = true;
      try {
        visit(name_, records_.fields()[*plan_.columns.x]);
      } catch (const UsageError& error) {
        throw_at(*plan_.columns.x, error.what());
      }
    }
  }

 protected:
  bool next_row() {
    while (records_.next()) {
      if (records_.line() >= plan_.first_line) {
        if (is_data()) return true;
      } else if (plan_.header_line != 0 && records_.line() > plan_.header_line && is_comment() &&
                 has_right_width()) {
        count_comment();
      }
    }
    if (!has_begun_) throw FileError("{} has no rows of data", records_.name());
    if (comments_ > 0) {
      notes_.push_back(
          fmt::format("{}, line {}: skipped as a comment{}", records_.name(), first_comment_,
                      comments_ > 1 ? fmt::format(", as were {} more", comments_ - 1) : ""));
    }
    return false;
  }

  [[nodiscard]] bool has_right_width() const {
    const Cells fields = records_.fields();
    return fields.size() >= plan_.names.size() && are_empty(fields.subspan(plan_.names.size()));
  }

  /// "#7" in a key column is a name, and "#N/A" is a cell, but "#7" in place of x is a comment.
  /// "# 7" is one too, unless it is quoted, stands where text may, and values follow.
  [[nodiscard]] bool is_comment() const {
    const std::string_view first = records_.fields().front();
    if (!first.starts_with('#')) return false;
    if (!has_right_width()) return true;
    const bool is_key = std::ranges::count(plan_.columns.keys, 0) > 0;
    const bool is_number =
        plan_.columns.x == std::size_t{0} || std::ranges::count(plan_.columns.y, 0) > 0;
    if (begins_comment(first)) return is_number || !(records_.is_quoted() && has_value());
    return !is_key && classify(first.substr(1)) == Cell::value;
  }

  [[nodiscard]] bool has_value() const {
    return std::ranges::count(records_.fields(), Cell::value, classify) > 0;
  }

  /// Only a comment that could pass for a row is worth a remark.
  void count_comment() {
    if (has_value() && comments_++ == 0) first_comment_ = records_.line();
  }

  bool is_data() {
    const Cells fields = records_.fields();
    if (is_comment()) {
      count_comment();
      return false;
    }
    const bool is_whole = has_right_width();
    if ((!is_whole || are_empty(fields.subspan(1))) && is_end_marker(fields)) {
      end_line_ = records_.line();
      return false;
    }
    if (end_line_ != 0) {
      throw FileError("{}, line {}: more rows follow the end marker on line {}", records_.name(),
                      records_.line(), end_line_);
    }
    if (!is_whole) throw_wrong_width();
    return true;
  }

  [[noreturn]] void throw_wrong_width() const {
    const Cells fields = records_.fields();
    const std::string where = plan_.header_line == 0
                                  ? "the other rows have"
                                  : fmt::format("the header on line {} has", plan_.header_line);
    throw FileError("{}, line {}: the row that begins {} has {} field{}, but {} {}{}",
                    records_.name(), records_.line(), excerpt(fields.front()), fields.size(),
                    fields.size() == 1 ? "" : "s", where, plan_.names.size(),
                    has_begun_ ? "" : "; --header and --separator settle how the file is split");
  }

  [[noreturn]] void throw_at(std::size_t column, std::string_view fault) const {
    const std::string& name = plan_.names[column];
    throw FileError("{}, line {}, column {}{}: {}", records_.name(), records_.line(), column + 1,
                    name.empty() ? "" : " (" + excerpt(name) + ")", fault);
  }

  void name_from_keys() {
    name_.clear();
    for (const std::size_t column : plan_.columns.keys) {
      const std::string_view text = records_.fields()[column];
      if (column != plan_.columns.keys.front()) name_ += Names::separator;
      if (is_printable_ascii(text)) {
        name_ += text;
        continue;
      }
      if (!is_legacy_ && !is_utf8(text)) {
        is_legacy_ = true;
        notes_.push_back(encoding_note(records_.name()));
      }
      name_ += clean_name(text);
    }
  }

  RecordReader records_;
  const TablePlan& plan_;
  Notes& notes_;
  std::string name_;
  bool has_begun_ = false;

 private:
  bool is_legacy_ = false;
  Index end_line_ = 0;
  Index comments_ = 0;
  Index first_comment_ = 0;
};

class TableReader : RowReader {
 public:
  TableReader(InputStream stream, const TablePlan& plan, CurveStore& store, Notes& notes)
      : RowReader(std::move(stream), plan, notes),
        store_(store),
        last_key_(plan.columns.keys.size()),
        fills_(1 + plan.metadata.y_names.size()) {}

  void read() {
    store_.begin_file();
    while (next_row()) {
      if (plan_.columns.x) {
        read_point(*plan_.columns.x);
      } else {
        read_curve();
      }
    }
    const std::string last = fold(name_.substr(0, name_.find(Names::separator)));
    if (last == "total" || last == "totals" || last == "grand total" || last == "sum") {
      notes_.push_back(fmt::format("{}: the last row, {}, is taken as a curve", records_.name(),
                                   excerpt_of_name(name_)));
    }
    if (plan_.metadata.axis.scale != Scale::number) fills_.front() = {};
    for (const FillFinder& fill : fills_) fill.add_notes(records_.name(), notes_);
  }

 private:
  [[nodiscard]] double cell(std::size_t column, bool is_x) const {
    const double value = plan_.parser.parse_fast(records_.fields()[column], is_x);
    return std::isnan(value) ? unusual_cell(column, is_x) : value;
  }

  [[nodiscard, gnu::noinline]] double unusual_cell(std::size_t column, bool is_x) const {
    const std::string_view text = records_.fields()[column];
    const auto value = is_x ? plan_.parser.x(text) : plan_.parser.y(text);
    if (!value) throw_at(column, plan_.parser.explain_error(text, is_x));
    return *value;
  }

  void read_point(std::size_t x_column) {
    const double x = cell(x_column, true);
    const double y = cell(plan_.columns.y.front(), false);
    const auto& keys = plan_.columns.keys;
    const auto field = [&](std::size_t column) { return records_.fields()[column]; };
    if (!has_begun_ || !std::ranges::equal(keys, last_key_, {}, field)) {
      // Sheets with merged cells name a curve once, and the rest must not become one nameless
      // curve.
      if (!keys.empty() &&
          std::ranges::all_of(keys, [&](std::size_t key) { return field(key).empty(); })) {
        if (std::isnan(x) && std::isnan(y)) return;
        throw_at(keys.front(), "the curve's name is empty; every row needs one");
      }
      std::ranges::transform(keys, last_key_.begin(), field);
      name_from_keys();
      if (keys.empty()) name_ = clean_name(records_.name());
      begin_run();
    }
    store_.add(x, y);
    fills_[0].add(x);
    fills_[1].add(y);
    for (std::size_t variable = 1; variable < plan_.columns.y.size(); ++variable) {
      const double value = cell(plan_.columns.y[variable], false);
      store_.add_y(variable, value);
      fills_[1 + variable].add(value);
    }
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      if (const auto column = plan_.columns.extras[kind])
        store_.add_extra(kind, cell(*column, false));
    }
  }

  void read_curve() {
    name_from_keys();
    if (plan_.columns.keys.empty()) name_ = std::to_string(store_.runs());
    begin_run();
    for (std::size_t j = 0; j < plan_.wide_x.size(); ++j) {
      const double y = cell(plan_.columns.y[j], false);
      store_.add(plan_.wide_x[j], y);
      fills_[1].add(y);
    }
  }

  void begin_run() {
    store_.begin_run(name_);
    has_begun_ = true;
  }

  CurveStore& store_;
  std::vector<std::string> last_key_;  ///< As the file spells it.
  std::vector<FillFinder> fills_;      ///< For x, then for each y.
};

}  // namespace

Metadata read_table(InputStream stream, const InputOptions& options, CurveStore& store,
                    Notes& notes) {
  stream = decode(std::move(stream), options.text.encoding);
  const TablePlan plan = plan_table(read_preview(stream, options.text.separator), options, notes);
  TableReader(std::move(stream), plan, store, notes).read();
  return plan.metadata;
}

void read_points(InputStream stream, const TablePlan& plan, const VisitPoint& visit, Notes& notes) {
  RowReader(std::move(stream), plan, notes).read_points(visit);
}

}  // namespace holdform::io
