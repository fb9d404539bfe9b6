// The groups of options that verbs share. Each struct must outlive the parsing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "holdform/options.hpp"
#include "host/cli/command.hpp"
#include "host/io/input_options.hpp"

namespace holdform::cli {

// For a Command::Setter. These throw std::invalid_argument.
double to_number(const std::string& word);
Index to_integer(const std::string& word, Index least, Index most);

/// "a|b|c"
std::string alternatives(std::span<const std::string_view> words);

/// The operands IN..., which columns to take, and how the text is written.
void declare_input(Command& command, io::InputOptions& input);

/// Only how the text is written.
void declare_text(Command& command, io::TextOptions& text);

/// Dirty data, the method and the shape criteria. --missing is part of the input.
void declare_method(Command& command, Options& options);

struct EvaluationArguments {
  std::optional<Index> points{};
  std::string at{};
  std::string at_file{};
  Query query{};
  bool fills_gaps = false;  ///< The points are each curve's own x. Only resample has these.
};

void declare_evaluation(Command& command, EvaluationArguments& evaluation);

/// Throws io::UsageError unless the options name one set of points, and suit each other.
void check_evaluation(const EvaluationArguments& evaluation);

struct RunArguments {
  std::string output = "-";
  std::string report{};
  Execution execution{};
};

void declare_output(Command& command, RunArguments& run, const std::string& help);
void declare_running(Command& command, RunArguments& run);

}  // namespace holdform::cli
