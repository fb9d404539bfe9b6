#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "holdform/segment.hpp"
#include "host/cli/check/findings.hpp"
#include "host/io/text/date.hpp"

namespace holdform::cli {
namespace {

using All = std::span<const Findings>;

/// A heading, then a cell for each rule. Each ends in a space, or in the mark of the best.
using Column = std::vector<std::string>;

template <class Value>
Column column_of(std::string_view heading, All findings, Value value) {
  Column column{fmt::format("{} ", heading)};
  for (const Findings& found : findings)
    column.push_back(shown(static_cast<double>(value(found.totals))) + ' ');
  return column;
}

/// Only the rules that fitted the most curves compete, and a tie among all is no distinction.
void mark_best(Column& column, All findings, std::string_view measure) {
  const auto rank = [&](const Findings& found) {
    return std::pair{found.totals.summary.failed, found.totals[measure]};
  };
  const Findings& best = *std::ranges::min_element(findings, {}, rank);
  const std::string lowest = shown(best.totals[measure]) + ' ';
  if (std::ranges::count(column, lowest) == std::ssize(findings)) return;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    if (column[i + 1] == lowest && findings[i].totals.summary.failed == best.totals.summary.failed)
      column[i + 1].back() = '*';
  }
}

std::string table(std::string_view title, All findings, const std::vector<Column>& columns) {
  Column lines{std::string(title)};
  for (const Findings& found : findings) lines.push_back("  " + found.rule.label);
  const auto widest = [](const Column& cells) {
    return std::ranges::max(cells, {}, &std::string::size).size();
  };
  const std::size_t label_width = std::max<std::size_t>(widest(lines), 20);
  for (std::string& line : lines) line.resize(label_width, ' ');
  for (const Column& column : columns) {
    const std::size_t width = widest(column) + 1;
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i] += fmt::format("{:>{}}", column[i], width);
  }
  std::string text;
  for (const std::string& line : lines)
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text;
}

std::string topic_table(std::string_view topic, All findings) {
  std::vector<Column> columns;
  std::string legend;
  for (const Measure& measure : measures()) {
    if (measure.topic != topic) continue;
    columns.push_back(column_of(measure.name, findings,
                                [&](const AuditTotals& totals) { return totals[measure.name]; }));
    if (measure.lower_is_better) mark_best(columns.back(), findings, measure.name);
    legend += fmt::format("    {}: {}\n", measure.name, measure.summary);
  }
  return table(topic, findings, columns) + legend + '\n';
}

std::string degree_table(All findings) {
  struct Bin {
    std::string_view heading;
    std::int32_t least;
    std::int32_t most;
  };
  std::vector<Column> columns;
  const bool has_steps = std::ranges::any_of(findings, [](const Findings& found) {
    return !found.totals.degrees.empty() && found.totals.degrees.begin()->first < 0;
  });
  for (const Bin& bin : {Bin{"step", step_code::nearest, step_code::previous},
                         {"1", 1, 1},
                         {"2", 2, 2},
                         {"3", 3, 3},
                         {"4", 4, 4},
                         {"5-9", 5, 9},
                         {"10-99", 10, 99},
                         {"100-999", 100, 999},
                         {"1000+", 1000, std::numeric_limits<std::int32_t>::max()}}) {
    if (bin.most < 0 && !has_steps) continue;
    columns.push_back(
        column_of(fmt::format("{:>5}", bin.heading), findings, [&](const AuditTotals& totals) {
          Index segments = 0;
          for (const auto& [degree, count] : totals.degrees)
            segments += degree >= bin.least && degree <= bin.most ? count : 0;
          return segments;
        }));
  }
  return table("segments of degree", findings, columns) + '\n';
}

std::string status_table(All findings) {
  const auto is_clean = [](const Findings& found) {
    return found.totals.summary.failed + found.totals.summary.warned == 0;
  };
  if (std::ranges::all_of(findings, is_clean)) return {};
  return table("curves", findings,
               {column_of("failed", findings,
                          [](const AuditTotals& all) { return all.summary.failed; }),
                column_of("warned", findings,
                          [](const AuditTotals& all) { return all.summary.warned; })}) +
         "    A rule's measures leave out the curves on which it failed.\n\n";
}

std::string first_breaks(All findings, const io::Metadata& metadata) {
  const auto position = [&](double x) {
    const io::Scale scale = metadata.axis.scale;
    return scale == io::Scale::number ? fmt::format("{:.9g}", x) : io::format_date_time({x, scale});
  };
  std::string text;
  for (const Findings& found : findings) {
    for (const Criterion criterion : criteria) {
      const auto violation = std::ranges::find(found.violations, criterion, &Violation::criterion);
      if (violation == found.violations.end()) continue;
      text += fmt::format("  {} loses {} on {}, from {} to {}\n", found.rule.label, name(criterion),
                          io::describe_curve(metadata, violation->curve), position(violation->from),
                          position(violation->to));
    }
  }
  return text.empty() ? "" : "first breaks\n" + text + '\n';
}

}  // namespace

std::string shown(double value) {
  const bool is_count = value == std::floor(value) && value < 1e12;
  if (is_count || (value >= 1000 && value < 1e6)) return fmt::format("{:.0f}", value);
  return fmt::format("{:.4g}", value);
}

std::string as_tables(All findings, const io::Metadata& metadata) {
  std::string text = advice(findings) + status_table(findings);
  std::string_view topic;
  for (const Measure& measure : measures()) {
    if (measure.topic == topic) continue;
    topic = measure.topic;
    text += topic_table(topic, findings);
    if (topic == "shape") text += first_breaks(findings, metadata);
    if (topic == "degrees") text += degree_table(findings);
  }
  return text + (findings.size() > 1 ? "* the lowest in its column\n" : "");
}

}  // namespace holdform::cli
