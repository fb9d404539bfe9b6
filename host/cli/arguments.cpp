#include "host/cli/arguments.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "host/cli/scales.hpp"
#include "host/engine/option_text.hpp"
#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/number.hpp"

namespace holdform::cli {
namespace {

using Word = const std::string&;

/// The place of `word` among `words`.
std::size_t choose(Word word, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    throw io::UsageError("{} is not one of {}", io::excerpt(word), alternatives(words));
  }
  return static_cast<std::size_t>(found - words.begin());
}

char to_separator(Word word) {
  constexpr auto words = std::to_array<std::string_view>({"comma", "semicolon", "tab", "space"});
  if (word == "\\t") return '\t';
  if (word.size() == 1 && !io::is_digit(word[0]) && word.find_first_of("\"\r\n") != 0)
    return word[0];
  return ",;\t "[choose(word, words)];
}

void set_end_slopes(Word word, Options& options) {
  const std::vector<std::string> ends = io::split(word, ',');
  if (ends.size() != 2)
    throw io::UsageError("{} is not two slopes, such as 0,1.5", io::excerpt(word));
  if (!ends[0].empty()) options.left_slope = to_number(ends[0]);
  if (!ends[1].empty()) options.right_slope = to_number(ends[1]);
}

std::string list_of_rules() {
  std::string text = "Slope rules (* is the family's default):";
  std::optional<Family> family;
  for (const Method& method : methods()) {
    if (family != method.family) text += fmt::format("\n  --family {}", name(method.family));
    family = method.family;
    text +=
        fmt::format("\n    {:26}{}", std::string(method.slopes) + (method.is_default ? " *" : ""),
                    method.summary);
  }
  return text;
}

/// The row's line, with the rules that take it if they are few, its range and its default.
std::string help_of(const engine::OptionRow& option, bool is_switch) {
  constexpr std::size_t few = 3;
  std::string text = option.help;
  if (engine::flag(option).starts_with("--no-")) {
    text.front() = static_cast<char>(std::tolower(text.front()));
    text = "Do not " + text;
  }
  if (const auto able = engine::methods_taking(option); able.size() <= few)
    text = fmt::format("{}: {}", engine::join(engine::rule_names(able), ", "), text);
  std::vector<std::string> remarks;
  if (const auto range = engine::describe(option.range); !range.empty()) remarks.push_back(range);
  if (const auto usual = engine::default_text(option); !usual.empty() && !is_switch)
    remarks.push_back("default: " + usual);
  return remarks.empty() ? text : fmt::format("{} ({})", text, engine::join(remarks, "; "));
}

template <class T>
T parse_value(Word word, const math::ValueRange& range) {
  if constexpr (std::is_enum_v<T>) {
    return parse<T>(word);
  } else if constexpr (std::is_integral_v<T>) {
    const auto bound = [](double value) {
      using Limits = std::numeric_limits<T>;
      return static_cast<Index>(std::clamp<double>(value, Limits::min(), Limits::max()));
    };
    return static_cast<T>(to_integer(word, bound(range.low), bound(range.high)));
  } else {
    return to_number(word);  // The library checks the range.
  }
}

template <class T>
void declare_option(Command& command, const engine::OptionRow& option, T& value) {
  const std::string flag = engine::flag(option);
  const std::string help = help_of(option, std::is_same_v<T, bool>);
  if constexpr (std::is_same_v<T, bool>) {
    command.flag(flag, help, [&value, other = !value] { value = other; });
  } else if constexpr (std::is_same_v<T, std::string>) {
    command.option(flag, option.placeholder, help, value);
  } else if constexpr (std::is_enum_v<T> || std::is_assignable_v<T&, double>) {
    std::string placeholder = option.placeholder;
    if constexpr (std::is_enum_v<T>) placeholder = alternatives(names<T>());
    command.option(flag, placeholder, help,
                   [&value, &option](Word word) { value = parse_value<T>(word, option.range); });
  } else {
    throw std::logic_error(flag + " has a type that must be declared by hand");
  }
}

/// Starts a group of the help, and declares those of its options that the table can.
template <class Struct>
void declare_group(Command& command, math::OptionGroup group, Struct& arguments) {
  command.group(std::string(engine::heading(group)));
  engine::for_each_option(arguments, [&](const engine::OptionRow& option, auto& value) {
    if (option.group == group && option.command_line == nullptr)
      declare_option(command, option, value);
  });
}

}  // namespace

double to_number(Word word) {
  const auto value = io::parse_number(word);
  if (!value) throw io::UsageError("{} is not a number", io::excerpt(word));
  return *value;
}

Index to_integer(Word word, Index least, Index most) {
  const double value = to_number(word);
  if (value != std::floor(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most)) {
    throw io::UsageError("{} is not a whole number from {} to the limit of {}", io::excerpt(word),
                         least, most);
  }
  return static_cast<Index>(value);
}

std::string alternatives(std::span<const std::string_view> words) {
  std::string text;
  for (const std::string_view word : words)
    text += fmt::format("{}{}", text.empty() ? "" : "|", word);
  return text;
}

void declare_input(Command& command, io::InputOptions& input) {
  command.operands("IN",
                   "Tables in text (CSV, fixed-width, Sea-Bird .cnv, LAS), or NetCDF, "
                   ".npy or HDF5 files; - is standard input",
                   input.paths);
  command.group("Input");
  command.option(
      "--curve", "COL[,COL]",
      "The columns that name a curve, by name or by number from 1. Unless told otherwise, "
      "three columns are curve, x, y, and two are one curve",
      [&](Word word) {
        input.curve = word.empty() ? std::vector<std::string>{} : io::split(word, ',');
      });
  command.option("--x", "COL", "The column, NetCDF variable or HDF5 dataset of x: numbers or dates",
                 input.x);
  command.option("--y", "COL[,COL]",
                 "The same for y. resample takes several, and by default "
                 "every NetCDF variable on the dimension",
                 input.y);
  command.option("--dim", "NAME",
                 "For NetCDF: the dimension that a curve runs along (default: found from x)",
                 input.dimension);
  command.flag("--formula",
               "For NetCDF: x is the pressure or height that the formula_terms of --x define",
               [&] { input.formula = true; });
  command.option(
      "--axis", "N",
      "For .npy and HDF5: the axis that a curve runs along, from 0 (default: -1, the last)",
      [&](Word word) { input.axis = to_integer(word, -64, 63); });
  command.flag("--wide", "Each row is a curve, and x is in the header", [&] { input.wide = true; });
  command.option("--x-values", "V,V,...", "The x that all curves share, for --wide or an array",
                 input.x_values);
  command.option("--x-file", "FILE", "For an array of y: x of the same shape, or one row for all",
                 input.x_file);
  command.option("--offsets-file", "FILE",
                 "For ragged arrays: where each curve begins, then the total length",
                 input.offsets_file);
  const io::ForEachExtra<std::string> extra_help{
      "For the rules that take one: the column, variable or dataset of each point's tension",
      "The column, variable or dataset of each point's slope; a missing one is left to the rule"};
  for (std::size_t kind = 0; kind < io::extra_kinds; ++kind) {
    command.option(io::extra_flag(kind), "COL", extra_help[kind], input.extras[kind].column);
    command.option(io::extra_flag(kind) + "-file", "FILE",
                   "The same for an array or --wide: shaped like y, or one row for all",
                   input.extras[kind].file);
  }
  command.repeatable("--missing", "V",
                     "A number or word that marks a missing x or y; may be repeated",
                     input.missing);
  declare_text(command, input.text);
}

void declare_text(Command& command, io::TextOptions& text) {
  static constexpr auto marks = std::to_array<std::string_view>({"point", "comma"});
  static constexpr auto orders = std::to_array<std::string_view>({"dmy", "mdy", "ymd"});
  command.group("Text files (found from the file unless given)");
  command.option("--separator", "CHAR", "One character, or comma, semicolon, tab or space",
                 [&](Word word) { text.separator = to_separator(word); });
  command.option("--header", "LINE", "The line of the column names, or 0 if there is none",
                 [&](Word word) { text.header_line = to_integer(word, 0, 1'000'000); });
  command.option("--decimal", alternatives(marks), "The decimal mark", [&](Word word) {
    text.decimal = std::array{io::Decimal::point, io::Decimal::comma}[choose(word, marks)];
  });
  command.option("--date-order", alternatives(orders), "The order of day, month and year",
                 [&](Word word) {
                   text.date_order = std::array{io::DateOrder::dmy, io::DateOrder::mdy,
                                                io::DateOrder::ymd}[choose(word, orders)];
                 });
  command.option("--encoding", "NAME", "Such as latin2 or shift_jis", text.encoding);
}

void declare_method(Command& command, Options& options) {
  declare_group(command, math::OptionGroup::dirty_data, options);
  declare_group(command, math::OptionGroup::method, options);
  command.option("--end-slopes", "A,B",
                 "The slopes at the smallest and largest x; one left empty is estimated",
                 [&](Word word) { set_end_slopes(word, options); });
  command.epilogue(list_of_rules());
  declare_group(command, math::OptionGroup::scales, options);
  declare_group(command, math::OptionGroup::shape, options);
  declare_group(command, math::OptionGroup::rule_parameters, options);
  declare_group(command, math::OptionGroup::energy, options);
}

void declare_evaluation(Command& command, EvaluationArguments& evaluation) {
  command.group("Points (give one)");
  command.option(
      "--points", "N", "N points in equal steps from each curve's first x to its last",
      [&](Word word) { evaluation.points = to_integer(word, 2, io::limits::points_asked); });
  command.option("--at", "V,V,...", "These numbers or dates", evaluation.at);
  command.option("--at-file", "FILE",
                 "A list in a text file; a table with the key columns and x, for each curve's own "
                 "points; or an array: one row, or one for each curve",
                 evaluation.at_file);

  const auto ask_for = [&query = evaluation.query](Quantity quantity) {
    if (query.quantity != Quantity::value) {
      throw io::UsageError("give only one of --derivative, --integral and --inverse");
    }
    query.quantity = quantity;
  };
  declare_group(command, math::OptionGroup::evaluation, evaluation.query);
  command.option("--extrapolate", "BELOW[,ABOVE]",
                 "What a curve is outside its range, at both ends or at each: nan (the default), "
                 "clamp, linear, a number, or error, which fails the curve",
                 [&query = evaluation.query](Word word) { set_ends(word, query); });
  command.option("--derivative", "1|2", "The first or second derivative", [=](Word word) {
    constexpr auto orders = std::to_array<std::string_view>({"0", "1", "2"});
    ask_for(std::array{Quantity::value, Quantity::first_derivative,
                       Quantity::second_derivative}[choose(word, orders)]);
  });
  command.flag("--integral", "The integral from the first knot",
               [=] { ask_for(Quantity::integral); });
  command.flag("--inverse",
               "The points are values of y; find the smallest x that reaches each, or with "
               "--crossing last the largest",
               [=] { ask_for(Quantity::inverse); });
}

void check_evaluation(const EvaluationArguments& evaluation) {
  const std::array given{evaluation.points.has_value(), !evaluation.at.empty(),
                         !evaluation.at_file.empty()};
  if (evaluation.fills_gaps) {
    if (std::ranges::count(given, true) > 0 || evaluation.query.quantity == Quantity::inverse) {
      throw io::UsageError(
          "--fill-gaps takes its points from the input's x, and does not go with --points, --at, "
          "--at-file or --inverse");
    }
  } else if (std::ranges::count(given, true) != 1) {
    throw io::UsageError("give exactly one of --points N, --at V,V,... and --at-file FILE");
  }
  if (evaluation.query.quantity != Quantity::inverse) return;
  if (evaluation.points)
    throw io::UsageError("--inverse takes values of y from --at or --at-file, not --points");
  if (evaluation.query.extrapolate_above || !fills_of(evaluation.query).empty())
    throw io::UsageError("--inverse takes one --extrapolate for both ends: nan or error");
  const Extrapolate extrapolate = evaluation.query.extrapolate;
  if (extrapolate != Extrapolate::nan && extrapolate != Extrapolate::error) {
    throw io::UsageError("--inverse takes --extrapolate nan or error, not {}", name(extrapolate));
  }
}

void declare_output(Command& command, RunArguments& run, Word help) {
  command.group("Output");
  command.option("-o,--output", "OUT", help, run.output);
  command.option("--report", "FILE", "Write each curve's status and warnings as CSV", run.report);
}

void declare_running(Command& command, RunArguments& run) {
  declare_group(command, math::OptionGroup::running, run.execution);
}

}  // namespace holdform::cli
