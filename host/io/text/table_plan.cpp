#include "host/io/text/table_plan.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "host/io/error.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"
#include "host/io/text/header.hpp"
#include "host/io/text/number.hpp"
#include "host/io/text/value_list.hpp"

namespace holdform::io {
namespace {

std::vector<std::string_view> cells_of(std::span<const Row> rows,
                                       std::span<const std::size_t> columns) {
  std::vector<std::string_view> cells;
  for (const Row& row : rows) {
    if (row.is_comment()) continue;
    for (const std::size_t column : columns) {
      if (column < row.fields.size()) cells.push_back(row[column]);
    }
  }
  return cells;
}

Metadata name_columns(const Header& header, const Columns& columns, const InputOptions& options) {
  const auto name_or = [&](std::size_t column, const std::string& fallback) {
    return header.names[column].empty() ? fallback : header.names[column];
  };
  Metadata metadata;
  for (const std::size_t key : columns.keys) {
    metadata.key_names.push_back(
        name_or(key, columns.keys.size() == 1 ? "curve" : fmt::format("column {}", key + 1)));
  }
  if (columns.x) {
    metadata.x_name = name_or(*columns.x, "x");
    metadata.y_names.clear();
    for (const std::size_t y : columns.y) {
      metadata.y_names.push_back(
          name_or(y, columns.y.size() == 1 ? "y" : fmt::format("column {}", y + 1)));
    }
  }
  if (columns.keys.empty() && options.wide) metadata.key_names = {"curve"};
  if (metadata.key_names.empty() && options.paths.size() > 1) metadata.key_names = {"file"};
  metadata.is_named = !metadata.key_names.empty();
  return metadata;
}

std::vector<double> x_from_header(const Preview& preview, const TablePlan& plan) {
  std::vector<double> x;
  for (const std::size_t column : plan.columns.y) {
    const std::string& cell = plan.names[column];
    const auto value = plan.parser.x(cell);
    if (!value || std::isnan(*value)) {
      throw FileError("{}, line {}, column {}: {}", preview.name, plan.header_line, column + 1,
                      classify(cell) == Cell::value && !value
                          ? plan.parser.explain_error(cell, true)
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
void note_doubts(const Preview& preview, const TablePlan& plan, const InputOptions& options,
                 Cells x, Cells numbers, Notes& notes) {
  const auto note = [&](const std::string& text) { notes.push_back(preview.name + ": " + text); };
  const auto is_grouped = [](auto cell) {
    return !parse_number(cell, Decimal::unknown) && parse_number(cell);
  };
  if (preview.separator == '\t' && !options.text.decimal && !evident_decimal(numbers)) {
    if (const auto cell = std::ranges::find_if(numbers, is_grouped); cell != numbers.end()) {
      note(excerpt(*cell) +
           " is read with a decimal point; if that groups thousands, give --decimal comma");
    }
  }

  const auto is_compact_date = [](std::string_view cell) {
    const bool has_century = cell.starts_with("19") || cell.starts_with("20");
    return cell.size() == 6 ? parse_date_time(cell, DateOrder::ymd).has_value()
                            : has_century && cell.size() == 8 && could_be_date_time(cell);
  };
  if (plan.metadata.axis.scale == Scale::number && !x.empty() &&
      std::ranges::all_of(x, is_compact_date)) {
    note("x is read as numbers; if " + excerpt(x.front()) + " is a date, give --date-order ymd");
  } else if (plan.metadata.axis.scale == Scale::number &&
             options.text.date_order != DateOrder::unknown) {
    note("x is read as numbers, so --date-order has no effect");
  }

  if (options.wide && options.x_values.empty() && !is_monotone(plan.wide_x)) {
    note(
        fmt::format("line {} is taken as x, though it is not in order; if it is a curve, give "
                    "--x-values",
                    plan.header_line));
  }
  if (!options.wide && !options.curve && plan.columns.keys.empty() &&
      plan.names.size() > 1 + plan.columns.y.size()) {
    std::vector<double> values;
    for (const std::string_view cell : x) {
      if (const auto v = plan.parser.x(cell); v && !std::isnan(*v)) values.push_back(*v);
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

TablePlan plan_points(const Preview& preview, const InputOptions& options) {
  Notes on_units;
  const Header header = find_header(preview, options, on_units);
  const Columns columns = choose_keys_and_x(preview.name, header, options);
  // With x as the only number, a row that has a key is more likely a bad point than units.
  const auto first = std::ranges::find_if(preview.rows, [&](const Row& row) {
    return row.line == header.data.front().line ||
           (row.line > header.line && classify(row[columns.keys.front()]) != Cell::missing);
  });
  const std::vector<std::string_view> x = cells_of(header.data, {&*columns.x, 1});
  const Decimal decimal = evident_decimal(x).value_or(
      options.text.decimal.value_or(default_decimal(preview.separator)));
  return {.separator = preview.separator,
          .header_line = header.line,
          .first_line = first->line,
          .names = header.names,
          .columns = columns,
          .parser = CellParser(decimal, find_axis(x, options.text.date_order)),
          .wide_x = {},
          .metadata = {}};
}

TablePlan plan_table(const Preview& preview, const InputOptions& options, Notes& notes) {
  const Header header = find_header(preview, options, notes);
  const Columns columns = choose_columns(preview.name, header, options, notes);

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
      evident_decimal(numbers).value_or(default_decimal(preview.separator)));

  TablePlan plan{.separator = preview.separator,
                 .header_line = header.line,
                 .first_line = header.data.front().line,
                 .names = header.names,
                 .columns = columns,
                 .parser = CellParser(decimal, given.axis, options.missing),
                 .wide_x = std::move(given.values),
                 .metadata = name_columns(header, columns, options)};
  plan.metadata.axis = given.axis;
  if (options.wide && options.x_values.empty()) plan.wide_x = x_from_header(preview, plan);

  const auto row = std::ranges::find(preview.rows, header.line, &Row::line);
  if (row != preview.rows.end() && !std::ranges::all_of(row->fields, is_utf8)) {
    notes.push_back(encoding_note(preview.name));
  }
  note_doubts(preview, plan, options, x, numbers, notes);
  if (options.wide && !options.curve && columns.keys.size() > 1 &&
      !header.is_text[columns.keys.back()]) {
    notes.push_back(fmt::format(
        "{}: column {} holds numbers, but is taken as a key, as {} is no value of x", preview.name,
        columns.keys.back() + 1, excerpt(header.names[columns.keys.back()])));
  }
  return plan;
}

}  // namespace holdform::io
