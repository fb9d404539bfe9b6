#include "host/io/text/value_list.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "host/io/cf/time_axis.hpp"
#include "host/io/cf/units.hpp"
#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/cell_parser.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/number.hpp"
#include "host/io/text/preview.hpp"
#include "host/io/text/records.hpp"
#include "host/io/text/table.hpp"

namespace holdform::io {
namespace {

/// `own` is what the list itself seems to hold.
Axis axis_for(const Axis& own, std::optional<Axis> wanted) {
  if (!wanted) return own;
  if (wanted->scale == Scale::number) return *wanted;
  // Against times in UTC, a date with no zone is taken to be in UTC too.
  const Scale scale =
      wanted->scale == Scale::utc && own.scale == Scale::date ? own.scale : wanted->scale;
  return {scale, wanted->order == DateOrder::unknown ? own.order : wanted->order};
}

/// In a list, "10 200" is more likely two numbers than one.
bool is_two_numbers(std::string_view cell) {
  return cell.find(' ') != std::string_view::npos && could_be_number(cell);
}

/// Adds cells to a list. Throws UsageError, which says only what is wrong with the cell.
class ValueReader {
 public:
  ValueReader(ValueList& list, Decimal decimal, DateOrder order)
      : list_(list),
        parser_(decimal, list.axis),
        order_(order),
        takes_cf_dates_(cf::is_time(list.axis.units)) {}

  void add(std::string_view cell) {
    if (takes_cf_dates_ && add_cf_date(cell)) return;
    const auto value = is_two_numbers(cell) ? std::nullopt : parser_.x(cell);
    if (!value && (is_two_numbers(cell) || classify(cell) == Cell::text))
      throw UsageError("{} is not one number or date", excerpt(cell));
    if (!value) throw UsageError("{}", parser_.explain_error(cell, true));
    list_.values.push_back(*value);
    if (takes_cf_dates_) list_.dates.emplace_back();
  }

 private:
  bool add_cf_date(std::string_view cell) {
    const auto everyday = parse_date_time(cell, order_);
    const bool is_compact = order_ != DateOrder::unknown && is_run_of_digits(cell);
    if (could_be_number(cell) && !is_compact) return false;
    // With a short year, 01-02-03 could be in any order.
    const bool has_full_year = cell.find('-', 1) >= 4;
    auto date = has_full_year ? cf::Date::parse(cell) : std::nullopt;
    if (!date && !is_compact && !could_be_date_time(cell)) return false;
    try {
      if (!time_) time_.emplace(list_.axis.units);
    } catch (const UsageError& error) {
      throw UsageError("x is in {}, where {}; give numbers, not dates",
                       cf::describe(list_.axis.units), error.what());
    }
    if (!date && everyday && everyday->scale != Scale::clock && time_->calendar().is_gregorian())
      date = cf::Date::parse(format_date_time(*everyday));
    if (!date) throw UsageError("write {} as year-month-day", excerpt(cell));
    list_.values.push_back(time_->number_of(*date));
    list_.dates.push_back(date->text());
    return true;
  }

  ValueList& list_;
  CellParser parser_;
  DateOrder order_;
  bool takes_cf_dates_;
  std::optional<cf::TimeAxis> time_;
};

/// In a single column, a comma or a space belongs to the value.
bool is_one_column(const Preview& whole_lines) {
  const auto is_data = [](const Row& row) {
    return !row[0].ends_with(',') && (classify(row[0]) == Cell::value ||
                                      (row[0].find(':') != row[0].npos && cf::Date::parse(row[0])));
  };
  return std::ranges::count_if(whole_lines.rows, is_data) > 1;
}

/// A title, a name or a unit. "about 5" and "5x" are values gone wrong.
bool is_label(std::string_view cell) {
  if (cell == "-") return true;
  return classify(cell) == Cell::text && !is_digit(cell.front()) &&
         !could_be_number(cell.substr(cell.find_last_of(" ~<>") + 1));
}

std::vector<std::string> names_of(const KeyedColumns& columns) {
  std::vector<std::string> names = columns.keys;
  names.push_back(columns.values);
  return names;
}

/// Returns nothing, and leaves the stream as it is, unless the file has those columns.
std::optional<ValueList> read_keyed_list(InputStream& stream, const TextOptions& text,
                                         const std::optional<Axis>& wanted,
                                         const KeyedColumns& columns) {
  if (columns.keys.empty()) return std::nullopt;
  const Preview preview = read_preview(stream, std::nullopt);
  const std::vector<std::string> names = names_of(columns);
  const auto header = std::ranges::find_if(preview.rows, [&](const Row& row) {
    return row.width() >= names.size() && !row.is_comment() &&
           std::ranges::all_of(names, [&](const std::string& name) { return row.has_name(name); });
  });
  if (header == preview.rows.end()) return std::nullopt;

  InputOptions options{.curve = columns.keys, .x = columns.values, .text = text};
  options.text.header_line = header->line;
  const TablePlan plan = plan_points(preview, options);
  ValueList list{{}, axis_for(plan.parser.axis(), wanted), {}, {.offsets = {0}}};
  ValueReader values(list, plan.parser.decimal(), text.date_order);
  const auto add = [&](std::string_view name, std::string_view cell) {
    if (std::ssize(list.values) == limits::points_asked)
      throw UsageError("more than the limit of {} values", limits::points_asked);
    values.add(cell);
    list.keys.text += name;
    list.keys.offsets.push_back(std::ssize(list.keys.text));
  };
  read_points(std::move(stream), plan, add, list.notes);
  return list;
}

}  // namespace

ValueList parse_value_list(std::string_view option, std::string_view text, DateOrder order,
                           std::optional<Axis> wanted) {
  const std::vector<std::string> words = split(text, ',');
  std::vector<std::string_view> cells(words.size());
  std::ranges::transform(words, cells.begin(), trim);
  ValueList list{{}, axis_for(find_axis(cells, order), wanted)};
  ValueReader values(list, Decimal::ungrouped, order);
  for (const std::string_view cell : cells) {
    if (cell.empty()) throw UsageError("{}: {} has an empty value", option, excerpt(text));
    try {
      values.add(cell);
    } catch (const UsageError& error) {
      throw UsageError("{}: {}", option, error.what());
    }
  }
  return list;
}

ValueList read_value_list(InputStream stream, const TextOptions& options,
                          std::optional<Axis> wanted, const KeyedColumns& columns) {
  stream = decode(std::move(stream), options.encoding);
  if (auto list = read_keyed_list(stream, options, wanted, columns)) return std::move(*list);
  const std::string or_keyed = columns.keys.empty() ? ""
                                                    : "; points for each curve need the columns " +
                                                          excerpts(names_of(columns));
  Preview preview = read_preview(stream, '\n');
  if (!is_one_column(preview)) preview = read_preview(stream, std::nullopt);
  std::vector<std::string_view> cells;
  for (const Row& row : preview.rows)
    cells.insert(cells.end(), row.fields.begin(), row.fields.end());

  // Lines such as 1,5 may as well be two columns, so a decimal comma has to be asked for.
  ValueList list{{}, axis_for(find_axis(cells, options.date_order), wanted)};
  const bool has_comma =
      options.decimal == Decimal::comma && evident_decimal(cells) != Decimal::point;
  ValueReader values(list, has_comma ? Decimal::comma : Decimal::ungrouped, options.date_order);

  RecordReader reader(std::move(stream), preview.separator);
  Index rows = 0;
  std::size_t widest = 0;
  while (reader.next()) {
    Cells fields = reader.fields();
    if (fields.front().starts_with('#') && !is_missing_word(fields.front())) continue;
    if (list.values.empty() && is_label(fields.front())) fields = fields.subspan(1);
    while (!fields.empty() && fields.back().empty()) fields = fields.first(fields.size() - 1);
    rows += fields.empty() ? 0 : 1;
    widest = std::max(widest, fields.size());
    if (rows > 1 && widest > 1) {
      throw FileError("{}, line {}: expected one column or one row of values{}", reader.name(),
                      reader.line(), or_keyed);
    }
    for (const std::string_view field : fields) {
      try {
        values.add(field);
      } catch (const UsageError& error) {
        throw FileError("{}, line {}: {}{}", reader.name(), reader.line(), error.what(),
                        reader.fields().size() > 1 && list.values.empty() ? or_keyed : "");
      }
    }
    if (std::ssize(list.values) > limits::points_asked) {
      throw FileError("{} has more than the limit of {} values", reader.name(),
                      limits::points_asked);
    }
  }
  if (list.values.empty()) throw FileError("{} has no values", reader.name());
  return list;
}

}  // namespace holdform::io
