#include "host/io/text/columns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <unordered_set>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/number.hpp"

namespace holdform::io {
namespace {

using Column = std::size_t;

class ColumnSelector {
 public:
  ColumnSelector(std::string_view file, const Header& header, const InputOptions& options)
      : file_(file), header_(header), options_(options), is_taken_(header.names.size()) {}

  Columns long_table(Notes& notes) {
    Columns columns{named_keys(), {}, {}};
    for (std::size_t kind = 0; kind < extra_kinds; ++kind) {
      if (options_.extras[kind].column.empty()) continue;
      columns.extras[kind] = take(extra_flag(kind), options_.extras[kind].column);
    }
    auto x = options_.x.empty() ? std::nullopt : std::optional(take("--x", options_.x));
    columns.y = named_y();
    auto y = columns.y.empty() ? std::nullopt : std::optional(columns.y.front());
    if (!x) x = take_if_present("x");
    if (!y) y = take_if_present("y");
    if (const auto key = options_.curve ? std::nullopt : take_if_present("curve")) {
      columns.keys = {*key};
    }

    // What no name has settled goes by position: curve, x, y.
    std::vector<Column> rest = free_columns();
    const Column first = has_row_numbers() ? 1 : 0;
    if (first == 1) std::erase(rest, 0);
    const std::size_t wanted = (x ? 0 : 1) + (y ? 0 : 1);
    const bool both_given = !options_.x.empty() && !options_.y.empty();
    const bool lacks_key = !options_.curve && columns.keys.empty();
    const bool may_be_key = lacks_key && wanted == 0 && rest.size() == 1 && !has_gaps(rest.front());
    if (rest.size() > wanted && (!both_given || rest.size() == 1) && !may_be_key)
      std::erase_if(rest, [&](Column c) { return c != first && is_remarks(c); });
    if (lacks_key && rest.size() == wanted + 1 && !(first == 1 && is_taken_[0])) {
      columns.keys = take_spare(rest, first, x, notes);
    } else if (lacks_key && !both_given && rest.size() > wanted) {
      throw_unsettled();
    }
    if (wanted > 0 && rest.size() != wanted) throw_unsettled();
    columns.x = x ? *x : rest.front();
    if (columns.y.empty()) columns.y = {y ? *y : rest.back()};
    return columns;
  }

  Columns points_table() { return {named_keys(), take("--at-file", options_.x), {}}; }

  Columns wide_table() {
    Columns columns{named_keys(), {}, {}};
    const std::vector<Column> rest = free_columns();
    const auto first_y =
        rest.begin() + (options_.x_values.empty() ? count_labelled(rest) : count_spare(rest));
    if (!options_.curve) columns.keys.assign(rest.begin(), first_y);
    columns.y.assign(first_y, rest.end());
    return columns;
  }

 private:
  std::vector<Column> named_y() {
    if (options_.y.empty()) return {};
    if (!matches(options_.y).empty()) return {take("--y", options_.y)};
    std::vector<Column> y;
    for (const std::string& name : split(options_.y, ',')) y.push_back(take("--y", name));
    if (y.size() > 1 && options_.y_count == YCount::one)
      throw UsageError("this job takes one --y, not several");
    return y;
  }

  [[nodiscard]] std::string label(Column c) const {
    return "column " +
           (header_.names[c].empty() ? std::to_string(c + 1) : excerpt(header_.names[c]));
  }

  [[nodiscard]] bool any_cell(Column c, const std::function<bool(std::string_view)>& is_so) const {
    return std::ranges::any_of(header_.data,
                               [&](const Row& row) { return !row.is_comment() && is_so(row[c]); });
  }

  [[nodiscard]] bool has_values(Column c) const {
    return any_cell(c, [](std::string_view cell) { return classify(cell) == Cell::value; });
  }

  [[nodiscard]] bool has_gaps(Column c) const {
    return any_cell(c, [](std::string_view cell) { return classify(cell) == Cell::missing; });
  }

  /// Such a column cannot be x or y, as one with some marks of missing values can.
  [[nodiscard]] bool is_words(Column c) const {
    return header_.is_text[c] && !has_values(c) && any_cell(c, [&](std::string_view cell) {
             return classify(cell) == Cell::text &&
                    std::ranges::count(options_.missing, fold(cell), fold) == 0;
           });
  }

  [[nodiscard]] bool is_remarks(Column c) const {
    std::string name = fold(header_.names[c]);
    if (name.ends_with('s')) name.pop_back();
    return (name == "remark" || name == "comment" || name == "note") &&
           (header_.is_text[c] || !has_values(c));
  }

  /// The rows of a curve, on average, if this column were the key. 0 if a row would have no name,
  /// and infinite if too little of the input has been seen.
  [[nodiscard]] double rows_for_each_name(Column c) const {
    if (!header_.is_whole) return HUGE_VAL;
    std::unordered_set<std::string_view> names;
    double rows = 0;
    for (const Row& row : header_.data) {
      if (row.is_comment() || row.width() < 2) continue;
      if (row[c].empty()) return 0;
      names.insert(row[c]);
      ++rows;
    }
    return rows < 2 ? HUGE_VAL : rows / static_cast<double>(names.size());
  }

  /// `rest` has one column more than x and y need. Takes it out, and returns it if it is the key.
  std::vector<Column> take_spare(std::vector<Column>& rest, Column first, std::optional<Column> x,
                                 Notes& notes) const {
    const bool is_settled = rest.size() == 1;
    const auto words = std::ranges::find_if(rest, [&](Column c) { return is_words(c); });
    const auto place = header_.is_text[rest.front()] || words == rest.end() ? rest.begin() : words;
    const Column spare = *place;
    rest.erase(place);
    const auto note = [&](std::string_view text) {
      notes.push_back(fmt::format("{}: {} {}", file_, label(spare), text));
    };
    if (header_.is_text[spare]) {
      if (spare == first) return {spare};
      // Remarks are sparse or all different, and one curve has each x once.
      const bool repeats = rows_for_each_name(spare) >= 1.5;
      const bool x_repeats = rows_for_each_name(x ? *x : rest.front()) > 1;
      if (is_remarks(spare) ? repeats && x_repeats : repeats || x_repeats) {
        if (!is_settled) note("is taken as the key; --curve \"\" takes all rows as one curve");
        return {spare};
      }
    } else if (spare != first && !options_.x.empty() && !options_.y.empty()) {
      return {};
    } else if (rows_for_each_name(spare) != 1) {
      return {spare};
    } else if (!is_settled) {
      throw UsageError(
          "{} of {} would be the key, but each curve would then have one point; choose columns "
          "with --x and --y, or give --wide if each row is a curve. {}",
          label(spare), file_, listing());
    }
    note("is left out; if it names the curves, give it to --curve");
    return {};
  }

  /// pandas and R write the rows' numbers in a first column with no name.
  [[nodiscard]] bool has_row_numbers() const {
    if (header_.line == 0 || header_.names.size() < 3 || !header_.names[0].empty()) return false;
    double last = -1;
    return header_.data.size() > 1 && std::ranges::all_of(header_.data, [&](const Row& row) {
             const double before = std::exchange(last, parse_number(row[0]).value_or(-1));
             return last > before && std::ranges::all_of(row[0], is_digit);
           });
  }

  /// The columns before the first whose name is a value of x.
  [[nodiscard]] std::ptrdiff_t count_labelled(const std::vector<Column>& rest) const {
    const auto first =
        std::ranges::find(rest, Cell::value, [&](Column c) { return classify(header_.names[c]); });
    if (rest.end() - first < 2) {
      throw UsageError("{} has no values of x in its header; give them with --x-values. {}", file_,
                       listing());
    }
    return first - rest.begin();
  }

  /// The columns that --x-values leaves over. Any that holds numbers, but for a single key,
  /// suggests a value left out of the list, which would shift all the others.
  [[nodiscard]] std::ptrdiff_t count_spare(const std::vector<Column>& rest) const {
    const std::ptrdiff_t given = std::ranges::count(options_.x_values, ',') + 1;
    const std::ptrdiff_t spare = std::ssize(rest) - given;
    const std::ptrdiff_t trusted = std::min<std::ptrdiff_t>(spare, options_.curve ? 0 : 1);
    if (spare < 0 || !std::all_of(
                         rest.begin() + trusted, rest.begin() + spare,
                         [&](Column c) { return header_.is_text[c]; })) {
      throw UsageError(
          "--x-values has {} values, which does not fit the {} columns of {}; give one for each "
          "column of y, and name the others with --curve. {}",
          given, header_.names.size(), file_, listing());
    }
    return spare;
  }

  std::vector<Column> named_keys() {
    std::vector<Column> keys;
    if (!options_.curve) return keys;
    for (const std::string& name : *options_.curve) keys.push_back(take("--curve", name));
    return keys;
  }

  [[nodiscard]] std::vector<Column> matches(std::string_view name) const {
    for (const auto form : {clean_name, fold}) {
      std::vector<Column> found;
      const std::string wanted = form(name);
      for (Column c = 0; c < header_.names.size(); ++c) {
        if (form(header_.names[c]) == wanted) found.push_back(c);
      }
      if (!found.empty()) return found;
    }
    return {};
  }

  std::optional<Column> take_if_present(std::string_view name) {
    const std::vector<Column> found = matches(name);
    if (found.size() != 1 || is_taken_[found.front()]) return std::nullopt;
    is_taken_[found.front()] = true;
    return found.front();
  }

  Column take(std::string_view option, std::string_view name) {
    std::vector<Column> found = matches(name);
    const double position =
        std::ranges::all_of(name, is_digit) ? parse_number(name).value_or(0) : 0;
    if (found.empty() && position >= 1 && position <= static_cast<double>(is_taken_.size())) {
      found = {static_cast<Column>(position) - 1};
    }
    if (found.empty()) {
      throw UsageError("{}: {} has no column {}. {}", option, file_, excerpt(name), listing());
    }
    if (found.size() > 1) {
      throw UsageError("{}: columns {} and {} of {} are both called {}; give the number instead",
                       option, found[0] + 1, found[1] + 1, file_, excerpt(name));
    }
    if (is_taken_[found.front()]) {
      throw UsageError("{}: column {} is given twice", option, excerpt(name));
    }
    is_taken_[found.front()] = true;
    return found.front();
  }

  [[nodiscard]] std::vector<Column> free_columns() const {
    std::vector<Column> free;
    for (Column c = 0; c < is_taken_.size(); ++c) {
      if (!is_taken_[c]) free.push_back(c);
    }
    return free;
  }

  [[nodiscard]] std::string listing() const {
    if (header_.line == 0) {
      return fmt::format("No line reads as column names, so the columns go by number, 1 to {}",
                         is_taken_.size());
    }
    return fmt::format("The columns on line {} are {}", header_.line, excerpts(header_.names));
  }

  [[noreturn]] void throw_unsettled() const {
    if (header_.names.size() < 2) {
      throw FileError(
          "{} has one column, and a curve needs x and y; --separator names what "
          "divides the columns",
          file_);
    }
    throw UsageError(
        "choose columns of {} with --curve, --x and --y, or give --wide if each row "
        "is a curve. {}",
        file_, listing());
  }

  std::string_view file_;
  const Header& header_;
  const InputOptions& options_;
  std::vector<bool> is_taken_;
};

}  // namespace

Columns choose_columns(std::string_view file, const Header& header, const InputOptions& options,
                       Notes& notes) {
  ColumnSelector chooser(file, header, options);
  return options.wide ? chooser.wide_table() : chooser.long_table(notes);
}

Columns choose_keys_and_x(std::string_view file, const Header& header,
                          const InputOptions& options) {
  return ColumnSelector(file, header, options).points_table();
}

}  // namespace holdform::io
