// For the verbs that compare methods: --slopes as a list.
#pragma once

#include <string>
#include <vector>

#include "holdform/options.hpp"
#include "host/cli/command.hpp"
#include "host/io/batch.hpp"
#include "host/io/input_options.hpp"

namespace holdform::cli {

struct RuleArguments {
  Options options{};  ///< Its `slopes` holds the list.
  bool has_family = false;
};

/// As declare_method(). `otherwise` says what an empty list stands for.
void declare_rules(Command& command, RuleArguments& rules, const std::string& otherwise);

struct Rule {
  std::string label;  ///< "cubic/pchip"
  Options options;

  /// With the batch's given slopes, and its tensions if this rule takes any.
  [[nodiscard]] Options options_for(const io::Batch& batch) const;
};

/// Those in the list, or else the family's default.
std::vector<Rule> listed_rules(const RuleArguments& arguments);

/// Those in the list; or else all that take these options, within the family if one was given.
std::vector<Rule> listed_or_all_rules(const RuleArguments& arguments);

/// Less those that would ignore the input's given slopes.
std::vector<Rule> suited_to(const io::InputOptions& input, std::vector<Rule> rules);

std::vector<Options> options_of(const std::vector<Rule>& rules);

}  // namespace holdform::cli
