// The syntax of PTX: text to functions and statements, with no regard to their meaning.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

namespace holdform::emulator {

/// The tokens of one instruction, declaration or label, or the brace of a scope.
using Statement = std::vector<std::string_view>;

/// A declaration such as `.shared .align 8 .b8 tile[256]`.
struct Variable {
  std::string_view space;
  std::string_view name;
  std::size_t element_bytes = 1;
  std::size_t alignment = 1;
  std::size_t bytes = 0;  ///< 0 for dynamic shared memory.
  Statement initial_values;
};

struct Function {
  bool is_kernel = false;
  std::vector<Variable> results;
  std::vector<Variable> parameters;
  std::uint64_t max_threads = 1024;
  std::string_view body;  ///< Split into statements only if the function is used.
};

/// Refers into the text that it was parsed from.
struct Module {
  int target = 0;  ///< 75 for sm_75.
  std::map<std::string_view, Function> functions;
  std::map<std::string_view, Variable> variables;
};

Module parse_module(std::string_view text);
std::vector<Statement> parse_body(std::string_view body);
Variable parse_variable(const Statement& declaration);

/// The bits of an integer, or of a floating-point number in PTX's hexadecimal form.
std::uint64_t parse_literal(std::string_view token);

}  // namespace holdform::emulator
