#include "host/io/text/table_plan.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/text/header.hpp"
#include "host/io/text/strings.hpp"
#include "host/io/text/value_list.hpp"

namespace holdform::io {
namespace {

std::vector<std::string_view> cells_of(std::span<const Row> rows,
                                       std::span<const std::size_t> columns) {
  std::vector<std::string_view> cells;
  for (const Row& row : rows) {
    if (begins_comment(row[0])) continue;
    for (const std::size_t column : columns) {
      if (column < row.fields.size()) cells.push_back(row[column]);
    }
  }
  return cells;
}

Layout name_columns(const Header& header, const Columns& columns, const InputOptions& options) {
  const auto name_or = [&](std::size_t column, const std::string& fallback) {
    return header.names[column].empty() ? fallback : header.names[column];
  };
  Layout layout;
  for (const std::size_t key : columns.keys) {
    layout.key_names.push_back(
        name_or(key, columns.keys.size() == 1 ? "curve" : fmt::format("column {}", key + 1)));
  }
  if (columns.x) {
    layout.x_name = name_or(*columns.x, "x");
    layout.y_name = name_or(columns.y.front(), "y");
  }
  if (columns.keys.empty() && options.wide) layout.key_names = {"curve"};
  if (layout.key_names.empty() && options.paths.size() > 1) layout.key_names = {"file"};
  layout.is_named = !layout.key_names.empty();
  return layout;
}

std::vector<double> x_from_header(const Sample& sample, const TablePlan& plan) {
  std::vector<double> x;
  for (const std::size_t column : plan.columns.y) {
    const std::string& cell = plan.names[column];
    const auto value = plan.spelling.x(cell);
    if (!value || std::isnan(*value)) {
      throw FileError("{}, line {}, column {}: {}", sample.name, plan.header_line, column + 1,
                      classify(cell) == Cell::value && !value
                          ? plan.spelling.complaint(cell, true)
                          : excerpt(cell) +
                                " is not a value of x; give those with --x-values, "
                                "or name this column with --curve");
    }
    x.push_back(*value);
  }
  return x;
}

bool is_monotone(std::span<const double> x) {
  return std::ranges::is_sorted(x) || std::ranges::is_sorted(x, std::greater{});
}

/// Points out what is read by the rules, but may well not be what the user meant.
void note_doubts(const Sample& sample, const TablePlan& plan, const InputOptions& options, Cells x,
                 Cells numbers, Notes& notes) {
  const auto note = [&](const std::string& text) { notes.push_back(sample.name + ": " + text); };
  const auto is_fill = [](std::string_view cell) {
    if (!cell.starts_with("-999")) return false;
    const double value = parse_number(cell).value_or(0);
    return value == -999 || value == -9999 || value == -99999;
  };
  const auto fill = std::ranges::find_if(numbers, is_fill);
  if (options.missing.empty() && fill != numbers.end()) {
    note(fmt::format("{0} is taken as data; if it marks a missing value, give --missing={0}",
                     *fill));
  }

  const auto is_grouped = [](auto cell) {
    return !parse_number(cell, Decimal::unknown) && parse_number(cell);
  };
  if (sample.separator == '\t' && !options.text.decimal && !evident_decimal(numbers)) {
    if (const auto cell = std::ranges::find_if(numbers, is_grouped); cell != numbers.end()) {
      note(excerpt(*cell) +
           " is read with a decimal point; if that groups thousands, give --decimal comma");
    }
  }

  const auto is_compact_date = [](std::string_view cell) {
    return (cell.starts_with("19") || cell.starts_with("20")) && cell.size() == 8 &&
           could_be_moment(cell);
  };
  if (plan.layout.axis.scale == Scale::number && !x.empty() &&
      std::ranges::all_of(x, is_compact_date)) {
    note("x is read as numbers; if " + excerpt(x.front()) + " is a date, give --date-order ymd");
  }

  if (options.wide && options.x_values.empty() && !is_monotone(plan.wide_x)) {
    note(
        fmt::format("line {} is taken as x, though it is not in order; if it is a curve, give "
                    "--x-values",
                    plan.header_line));
  }
  if (!options.wide && !options.curve && plan.columns.keys.empty() && plan.names.size() > 2) {
    std::vector<double> values;
    for (const std::string_view cell : x) {
      if (const auto v = plan.spelling.x(cell); v && !std::isnan(*v)) values.push_back(*v);
    }
    if (!is_monotone(values))
      note("all rows are taken as one curve; --curve names the key columns");
  }
}

}  // namespace

std::string encoding_note(std::string_view file) {
  return fmt::format("{} is not UTF-8, and is read as Windows-1252; --encoding names another",
                     file);
}

TablePlan plan_table(const Sample& sample, const InputOptions& options, Notes& notes) {
  const Header header = find_header(sample, options, notes);
  const Columns columns = choose_columns(sample.name, header, options);

  std::vector<std::string_view> x;
  if (columns.x) {
    x = cells_of(header.data, {&*columns.x, 1});
  } else if (options.x_values.empty()) {
    for (const std::size_t column : columns.y) x.emplace_back(header.names[column]);
  }
  ValueList given{{}, find_axis(x, options.text.date_order, options.missing)};
  if (!options.x_values.empty()) {
    given = parse_value_list("--x-values", options.x_values, options.text.date_order);
  }

  std::vector<std::string_view> numbers = cells_of(header.data, columns.y);
  if (given.axis.scale == Scale::number) numbers.insert(numbers.end(), x.begin(), x.end());
  const Decimal decimal = options.text.decimal.value_or(
      evident_decimal(numbers).value_or(default_decimal(sample.separator)));

  TablePlan plan{.separator = sample.separator,
                 .header_line = header.line,
                 .first_line = header.data.front().line,
                 .names = header.names,
                 .columns = columns,
                 .spelling = Spelling(decimal, given.axis, options.missing),
                 .wide_x = std::move(given.values),
                 .layout = name_columns(header, columns, options)};
  plan.layout.axis = given.axis;
  if (options.wide && options.x_values.empty()) plan.wide_x = x_from_header(sample, plan);

  const auto row = std::ranges::find(sample.rows, header.line, &Row::line);
  if (row != sample.rows.end() && !std::ranges::all_of(row->fields, is_utf8)) {
    notes.push_back(encoding_note(sample.name));
  }
  note_doubts(sample, plan, options, x, numbers, notes);
  if (options.wide && !options.curve && columns.keys.size() > 1 &&
      !header.is_text[columns.keys.back()]) {
    notes.push_back(fmt::format(
        "{}: column {} holds numbers, but is taken as a key, as {} is no value of x", sample.name,
        columns.keys.back() + 1, excerpt(header.names[columns.keys.back()])));
  }
  return plan;
}

}  // namespace holdform::io
