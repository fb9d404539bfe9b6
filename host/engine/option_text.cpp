#include "host/engine/option_text.hpp"

#include <algorithm>
#include <cmath>

#include "host/engine/refuse.hpp"

namespace holdform::engine {

std::string join(std::span<const std::string> words, std::string_view separator,
                 std::string_view last_separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0)
      text += i + 1 == words.size() && !last_separator.empty() ? last_separator : separator;
    text += words[i];
  }
  return text;
}

std::vector<std::string> rule_names(std::span<const Method> methods) {
  std::vector<std::string> words;
  for (const Method& method : methods) words.emplace_back(method.slopes);
  return words;
}

std::string_view heading(math::OptionGroup group) {
  switch (group) {
    case math::OptionGroup::method:
      return "Method";
    case math::OptionGroup::dirty_data:
      return "Dirty data";
    case math::OptionGroup::scales:
      return "Scales";
    case math::OptionGroup::shape:
      return "Shape";
    case math::OptionGroup::rule_parameters:
      return "Parameters of single rules";
    case math::OptionGroup::energy:
      return "Rules that minimise an energy";
    case math::OptionGroup::evaluation:
      return "Evaluation";
    case math::OptionGroup::running:
      return "Running";
  }
  return {};
}

std::string describe(const math::ValueRange& range) {
  if (range.has_only_ends) return concatenate(range.low, " or ", range.high);
  const bool has_low = std::isfinite(range.low);
  const bool has_high = std::isfinite(range.high);
  if (has_low && has_high && range.includes_low && range.includes_high)
    return concatenate("from ", range.low, " to ", range.high);
  std::vector<std::string> parts;
  if (has_low) parts.push_back(concatenate(range.includes_low ? "at least " : "above ", range.low));
  if (has_high)
    parts.push_back(concatenate(range.includes_high ? "at most " : "below ", range.high));
  if ((!has_low && !range.includes_low) || (!has_high && !range.includes_high))
    parts.emplace_back("finite");
  return join(parts, " and ");
}

std::string default_text(const math::Option& option) {
  if (option.default_text != nullptr) return option.default_text;
  return std::visit(
      []<class T, class Struct>([[maybe_unused]] T Struct::* member) -> std::string {
        [[maybe_unused]] const Struct defaults;
        if constexpr (std::is_enum_v<T>) {
          return std::string(name(defaults.*member));
        } else if constexpr (std::is_same_v<T, bool>) {
          return defaults.*member ? "on" : "off";
        } else if constexpr (std::is_arithmetic_v<T>) {
          return concatenate(defaults.*member);
        } else {
          return {};
        }
      },
      option.field);
}

std::string flag(const math::Option& option) {
  std::string word = option.name;
  std::ranges::replace(word, '_', '-');
  return (default_text(option) == "on" ? "--no-" : "--") + word;
}

std::string python_keyword(const math::Option& option) {
  const std::string word = option.name;
  return word == "lambda" ? word + "_" : word;
}

}  // namespace holdform::engine
