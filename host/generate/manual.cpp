// The tables of docs/options.md and docs/methods.md.
#include <algorithm>
#include <map>

#include "host/engine/methods.hpp"
#include "host/generate/generate.hpp"

namespace holdform::generate {
namespace {

using Cells = std::vector<std::string>;

std::string table_row(const Cells& cells) {
  std::string text = "|";
  for (const std::string& cell : cells) {
    text += ' ';
    for (const char letter : cell) text += letter == '|' ? "\\|" : std::string(1, letter);
    text += " |";
  }
  return text + "\n";
}

std::string table_head(const Cells& cells) {
  std::string text = table_row(cells) + "|";
  for (std::size_t i = 0; i < cells.size(); ++i) text += "---|";
  return text + "\n";
}

std::string code(std::string_view text) { return concatenate('`', text, '`'); }

/// The name, and its spelling in each interface that does not follow the general pattern.
std::string names_cell(const OptionRow& option) {
  Cells lines{code(option.name)};
  const auto add = [&](const char* interface, std::string_view spelling) {
    lines.push_back(spelling.empty() ? concatenate("not in ", interface)
                                     : concatenate(interface, ": ", code(spelling)));
  };
  const std::string flag =
      option.command_line != nullptr ? option.command_line : engine::flag(option);
  lines.push_back(flag.empty() ? "no flag" : code(flag));
  const std::string keyword =
      option.python != nullptr ? option.python : engine::python_keyword(option);
  if (keyword != option.name) add("Python", keyword);
  if (option.c_slot == 0) add("C or Fortran", "");
  return join(lines, "<br>");
}

std::string values_cell(const OptionRow& option) {
  const FieldType field = type_of(option);
  const std::string range = engine::describe(option.range);
  if (option.range.has_only_ends) return range;
  const std::string suffix = range.empty() ? "" : ", " + range;
  switch (field.type) {
    case Type::boolean:
      return "switch";
    case Type::integer:
      return "integer" + suffix;
    case Type::number:
    case Type::optional_number:
      return "number" + suffix;
    case Type::word:
      return field.words.empty() ? "word" : join(enclosed(field.words, '`'), ", ");
    case Type::array:
      return "array";
    case Type::integer_list:
      return "list of integers";
  }
  return {};
}

std::string default_cell(const OptionRow& option) {
  const std::string text = engine::default_text(option);
  if (text.empty()) return "none";
  return type_of(option).words.empty() || option.default_text != nullptr ? text : code(text);
}

/// For each family, the rules that take the option, or those that do not if they are fewer.
std::string rules_cell(const OptionRow& option) {
  std::map<Family, Cells> taking;
  std::map<Family, Cells> others;
  for (int i = 0; i < std::ssize(methods()); ++i)
    (option.is_taken_by(i) ? taking : others)[methods()[i].family].push_back(
        code(methods()[i].slopes));
  if (others.empty()) return "all";
  Cells parts;
  for (const auto& [family, rules] : taking) {
    const Cells& rest = others[family];
    if (2 * rest.size() >= rules.size()) {
      parts.push_back(concatenate(name(family), " ", join(rules, ", ")));
    } else {
      parts.push_back(concatenate("the ", name(family), " family", rest.empty() ? "" : ", except ",
                                  join(rest, ", ")));
    }
  }
  if (option.is_refused_elsewhere) parts.emplace_back("others refuse it");
  return join(parts, "; ");
}

std::string keeps_cell(const engine::MethodRow& row) {
  switch (row.keeps) {
    case math::Keeps::nothing:
      return "nothing";
    case math::Keeps::monotonicity:
      return row.takes_require_convexity ? "monotonicity; convexity on request" : "monotonicity";
    case math::Keeps::strict_convexity:
      return "monotonicity, strict convexity";
    case math::Keeps::convexity:
      return "sign, monotonicity, convexity";
  }
  return {};
}

std::string continuity_cell(math::Continuity continuity) {
  switch (continuity) {
    case math::Continuity::none:
      return "none";
    case math::Continuity::c0:
      return "C⁰";
    case math::Continuity::c1:
      return "C¹";
    case math::Continuity::c2_if_possible:
      return "C² if possible, else C¹";
    case math::Continuity::c2_or_failure:
      return "C², or the curve fails";
    case math::Continuity::c2:
      return "C²";
  }
  return {};
}

std::string rule_cell(const engine::MethodRow& row) {
  switch (row.variant) {
    case math::Variant::base:
      return code(row.name);
    case math::Variant::inserts_knots:
      return code(row.name) + " with `insert_knots`";
    case math::Variant::smooths:
      return code(row.name) + " with `smoothing`";
  }
  return {};
}

}  // namespace

std::string options_tables() {
  std::map<math::OptionGroup, std::vector<const OptionRow*>> groups;
  for (const OptionRow& option : engine::option_table()) groups[option.group].push_back(&option);
  Cells sections;
  for (const auto& [group, options] : groups) {
    const bool has_rules = std::ranges::any_of(
        options, [](const OptionRow* option) { return rules_cell(*option) != "all"; });
    Cells head{"Option", "Meaning", "Values", "Default"};
    if (has_rules) head.emplace_back("Rules");
    std::string text = concatenate("## ", engine::heading(group), "\n\n", table_head(head));
    for (const OptionRow* option : options) {
      Cells cells{names_cell(*option), option->help, values_cell(*option), default_cell(*option)};
      if (has_rules) cells.push_back(rules_cell(*option));
      text += table_row(cells);
    }
    sections.push_back(text);
  }
  return join(sections, "\n");
}

std::string methods_table() {
  std::vector<engine::MethodRow> rows(engine::method_rows().begin(), engine::method_rows().end());
  std::ranges::stable_sort(rows, {}, &engine::MethodRow::family);
  // Rules that differ only in name share a line.
  std::vector<Cells> lines;
  for (const engine::MethodRow& row : rows) {
    const int added = row.traits.growth - 1;
    const Cells cells{std::string(name(row.family)),
                      rule_cell(row),
                      keeps_cell(row),
                      continuity_cell(row.continuity),
                      concatenate(row.order),
                      added == 0 ? "none" : concatenate("up to ", added),
                      std::string(row.cost),
                      std::string(row.source)};
    const auto alike = std::ranges::find_if(lines, [&](const Cells& line) {
      return line[0] == cells[0] && std::equal(line.begin() + 2, line.end(), cells.begin() + 2);
    });
    if (alike == lines.end()) {
      lines.push_back(cells);
    } else {
      (*alike)[1] += ", " + cells[1];
    }
  }
  std::string text = table_head(
      {"Family", "Rule", "Keeps", "Continuity", "Order", "Knots added", "Cost", "Source"});
  for (const Cells& line : lines) text += table_row(line);
  return text;
}

}  // namespace holdform::generate
