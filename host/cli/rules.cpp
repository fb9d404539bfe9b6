#include "host/cli/rules.hpp"

#include <algorithm>
#include <optional>

#include "host/cli/arguments.hpp"
#include "host/cli/console.hpp"
#include "host/cli/method_check.hpp"
#include "host/io/error.hpp"
#include "host/io/strings.hpp"

namespace holdform::cli {
namespace {

/// Throws std::invalid_argument if there is no such method, or it refuses an option.
Rule rule_of(Options options, Family family, std::string_view slopes) {
  options.family = family;
  options.slopes = slopes;
  return {fmt::format("{}/{}", name(family), method(options).slopes), options};
}

/// A bare name is looked up in the chosen family, and then in the others.
Rule parse_rule(std::string_view word, const Options& options) {
  if (const std::size_t slash = word.find('/'); slash != std::string_view::npos)
    return rule_of(options, parse<Family>(word.substr(0, slash)), word.substr(slash + 1));
  std::optional<Family> found;
  for (const Method& method : methods()) {
    if (method.slopes == word && (!found || method.family == options.family)) found = method.family;
  }
  if (!found)
    throw io::UsageError("--slopes: {} is not a rule; `holdform info` lists them",
                         io::excerpt(word));
  return rule_of(options, *found, word);
}

}  // namespace

void declare_rules(Command& command, RuleArguments& rules, const std::string& otherwise) {
  declare_method(command, rules.options);
  command.watch("--family", [&rules] { rules.has_family = true; });
  command.reword("--slopes", "RULE,...",
                 "The rules to compare, such as opt,pchip,cubic/brodlie. A bare name is sought in "
                 "--family first (default: " +
                     otherwise + ")");
}

Options Rule::options_for(const io::Batch& batch) const {
  Options own = batch.with_extras(options);
  if (!takes(options, math::Extra::tension)) own.tension = {};
  return own;
}

std::vector<Rule> suited_to(const io::InputOptions& input, std::vector<Rule> rules) {
  if (!input.has(math::Extra::dydx)) return rules;
  const auto refusals = std::erase_if(
      rules, [](const Rule& rule) { return !takes(rule.options, math::Extra::dydx); });
  if (rules.empty()) throw io::UsageError("dydx is given, but none of these rules takes it");
  if (refusals > 0)
    say("note: leaving out " + counted(static_cast<Index>(refusals), "rule") +
        " that cannot take dydx");
  return rules;
}

std::vector<Rule> listed_rules(const RuleArguments& arguments) {
  const Options& options = arguments.options;
  if (options.slopes.empty()) return {rule_of(options, options.family, {})};
  std::vector<Rule> rules;
  for (const std::string& word : io::split(options.slopes, ',')) {
    Rule rule = parse_rule(io::trim(word), options);
    if (std::ranges::count(rules, rule.label, &Rule::label) == 0) rules.push_back(std::move(rule));
  }
  return rules;
}

std::vector<Rule> listed_or_all_rules(const RuleArguments& arguments) {
  if (!arguments.options.slopes.empty()) return listed_rules(arguments);
  std::vector<Rule> rules;
  Index refusals = 0;
  for (const Method& method : methods()) {
    if (arguments.has_family && method.family != arguments.options.family) continue;
    try {
      rules.push_back(rule_of(arguments.options, method.family, method.slopes));
    } catch (const std::invalid_argument&) {
      ++refusals;
    }
  }
  if (rules.empty()) return listed_rules(arguments);  // Which throws, with the reason.
  if (refusals > 0)
    say("note: leaving out " + counted(refusals, "rule") + " that these options do not suit");
  return rules;
}

std::vector<Options> options_of(const std::vector<Rule>& rules) {
  std::vector<Options> options(rules.size());
  std::ranges::transform(rules, options.begin(), &Rule::options);
  return options;
}

}  // namespace holdform::cli
