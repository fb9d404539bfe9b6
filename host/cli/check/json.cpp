#include <fmt/format.h>

#include <cmath>

#include "host/cli/check/findings.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/date.hpp"

namespace holdform::cli {
namespace {

using Items = std::vector<std::string>;

std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c))
                                                  : std::string(1, c);
  }
  return result + '"';
}

/// JSON has no infinity.
std::string number(double value) {
  return std::isfinite(value) ? fmt::format("{}", value) : "null";
}

std::string position(double x, io::Scale scale) {
  const std::string date = scale == io::Scale::number ? "" : io::format_date_time({x, scale});
  return date.empty() ? number(x) : quoted(date);
}

std::string member(std::string_view key, std::string_view value) {
  return fmt::format("{}: {}", quoted(key), value);
}

/// One item on each line, `depth` levels in.
std::string block(std::string_view brackets, const Items& items, std::size_t depth) {
  if (items.empty()) return std::string(brackets);
  const std::string outer = '\n' + std::string(2 * depth, ' ');
  return fmt::format("{}{}  {}{}{}", brackets[0], outer, fmt::join(items, "," + outer + "  "),
                     outer, brackets[1]);
}

std::string strings(const Items& texts) {
  Items items;
  for (const std::string& text : texts) items.push_back(quoted(text));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string violation_object(const Violation& violation, const io::Metadata& metadata) {
  const Items keys =
      metadata.key_names.empty() ? Items{} : io::split(violation.curve, io::Names::separator);
  return fmt::format(R"({{"criterion": {}, "curve": {}, "from": {}, "to": {}}})",
                     quoted(name(violation.criterion)), strings(keys),
                     position(violation.from, metadata.axis.scale),
                     position(violation.to, metadata.axis.scale));
}

std::string rule_object(const Findings& found, const io::Metadata& metadata) {
  const Method& used = method(found.rule.options);
  Items members{member("family", quoted(name(used.family))), member("slopes", quoted(used.slopes)),
                member("failed", std::to_string(found.totals.summary.failed)),
                member("warned", std::to_string(found.totals.summary.warned))};
  for (const Measure& measure : measures())
    members.push_back(member(measure.name, number(found.totals[measure.name])));

  Items degrees;
  for (const auto& [degree, count] : found.totals.degrees)
    degrees.push_back(member(std::to_string(degree), std::to_string(count)));
  members.push_back(member("degrees", fmt::format("{{{}}}", fmt::join(degrees, ", "))));

  Items violations;
  for (const Violation& violation : found.violations)
    violations.push_back(violation_object(violation, metadata));
  members.push_back(member("first_breaks", block("[]", violations, 3)));
  return block("{}", members, 2);
}

std::string recommendation(const Findings* best) {
  if (best == nullptr) return "null";
  const Method& used = method(best->rule.options);
  return fmt::format(R"({{"family": {}, "slopes": {}, "flags": {}, "left_out_rms": {}}})",
                     quoted(name(used.family)), quoted(used.slopes), quoted(flags_of(best->rule)),
                     number(best->totals["left_out_rms"]));
}

}  // namespace

std::string as_json(std::span<const Findings> findings, const io::Metadata& metadata) {
  Items rules;
  for (const Findings& found : findings) rules.push_back(rule_object(found, metadata));
  const Items members{member("curves", std::to_string(metadata.curves)),
                      member("key_names", strings(metadata.key_names)),
                      member("recommended", recommendation(recommended(findings))),
                      member("rules", block("[]", rules, 1))};
  return block("{}", members, 0) + '\n';
}

}  // namespace holdform::cli
