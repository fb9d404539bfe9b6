#include "tests/cuda/emulator/ptx.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <string>

#include "tests/cuda/emulator/fault.hpp"

namespace holdform::emulator {
namespace {

class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) {}

  /// A word, number or punctuation mark; empty at the end of the text.
  std::string_view next() {
    skip_blanks();
    std::size_t length = 0;
    while (length < rest_.size() && is_word(rest_[length])) {
      ++length;
      if (rest_.substr(length).starts_with("::")) length += 2;
    }
    return take(std::max<std::size_t>(length, 1));
  }

  /// The text up to the brace that closes the one just read.
  std::string_view braced() {
    std::size_t length = 0;
    for (int depth = 1; depth > 0; ++length) {
      const char letter = rest_.at(length);
      depth += static_cast<int>(letter == '{') - static_cast<int>(letter == '}');
    }
    return take(length).substr(0, length - 1);
  }

  void skip_line() { take(rest_.find('\n')); }

 private:
  static bool is_word(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view("_$%.-").find(letter) != std::string_view::npos;
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks() {
    take(rest_.find_first_not_of(" \t\r\n"));
    while (rest_.starts_with("//")) {
      skip_line();
      take(rest_.find_first_not_of(" \t\r\n"));
    }
  }

  std::string_view rest_;
};

/// Unlike all else, these end with the line and not with a semicolon.
bool is_line_directive(std::string_view token) {
  return token == ".version" || token == ".target" || token == ".address_size" ||
         token == ".file" || token == ".loc";
}

/// Reads `a, b, c)`.
std::vector<Variable> parse_parameters(Tokens& tokens) {
  std::vector<Variable> parameters;
  Statement declaration;
  for (std::string_view token; token != ")";) {
    token = tokens.next();
    if (token.empty()) throw Fault("PTX ends inside a parameter list");
    if (token != "," && token != ")") {
      declaration.push_back(token);
    } else if (!declaration.empty()) {
      parameters.push_back(parse_variable(declaration));
      declaration.clear();
    }
  }
  return parameters;
}

void parse_function(Tokens& tokens, bool is_kernel, Module& module) {
  Function function;
  function.is_kernel = is_kernel;
  std::string_view name = tokens.next();
  if (name == "(") {
    function.results = parse_parameters(tokens);
    name = tokens.next();
  }
  for (auto token = tokens.next(); !token.empty() && token != ";"; token = tokens.next()) {
    if (token == "(") function.parameters = parse_parameters(tokens);
    if (token == ".maxntid") function.max_threads = parse_literal(tokens.next());
    if (token == "{") {
      function.body = tokens.braced();
      module.functions[name] = function;
      return;
    }
  }
}

}  // namespace

std::uint64_t parse_literal(std::string_view token) {
  std::string_view digits = token;
  const bool negative = digits.starts_with('-');
  if (negative) digits.remove_prefix(1);
  if (digits.ends_with('U')) digits.remove_suffix(1);
  const bool hexadecimal = digits.size() > 2 && digits[0] == '0' && digits[1] > '9';
  if (hexadecimal) digits.remove_prefix(2);

  std::uint64_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto result = std::from_chars(digits.data(), end, value, hexadecimal ? 16 : 10);
  if (result.ec != std::errc{} || result.ptr != end) {
    throw Fault("unknown PTX name or number: " + std::string(token));
  }
  return negative ? 0 - value : value;
}

Variable parse_variable(const Statement& declaration) {
  Variable variable;
  auto token = declaration.begin();
  for (; token->starts_with('.'); ++token) {
    if (*token == ".align") {
      variable.alignment = parse_literal(*++token);
    } else if (std::isdigit(token->back()) != 0) {
      variable.element_bytes = parse_literal(token->substr(2)) / 8;
    } else if (variable.space.empty() && *token != ".extern" && *token != ".visible" &&
               *token != ".weak") {
      variable.space = *token;
    }
  }
  variable.name = *token++;
  variable.alignment = std::max(variable.alignment, variable.element_bytes);
  variable.bytes = variable.element_bytes;
  if (token != declaration.end() && *token == "[") {
    variable.bytes *= token[1] == "]" ? 0 : parse_literal(token[1]);
  }
  std::copy_if(std::find(token, declaration.end(), "="), declaration.end(),
               std::back_inserter(variable.initial_values),
               [](std::string_view word) { return word.find_first_of("={},") != 0; });
  return variable;
}

Module parse_module(std::string_view text) {
  Module module;
  Tokens tokens(text);
  Statement declaration;
  for (auto token = tokens.next(); !token.empty(); token = tokens.next()) {
    if (is_line_directive(token)) {
      if (token == ".target") module.target = std::stoi(std::string(tokens.next().substr(3)));
      tokens.skip_line();
    } else if (token == ".entry" || token == ".func") {
      parse_function(tokens, token == ".entry", module);
      declaration.clear();
    } else if (token == ";") {
      const Variable variable = parse_variable(declaration);
      module.variables[variable.name] = variable;
      declaration.clear();
    } else {
      declaration.push_back(token);
    }
  }
  return module;
}

std::vector<Statement> parse_body(std::string_view body) {
  std::vector<Statement> statements;
  Tokens tokens(body);
  Statement statement;
  for (auto token = tokens.next(); !token.empty(); token = tokens.next()) {
    if (is_line_directive(token)) {
      tokens.skip_line();
      continue;
    }
    const bool is_scope = statement.empty() && (token == "{" || token == "}");
    if (token != ";") statement.push_back(token);
    if (!statement.empty() && (is_scope || token == ";" || token == ":")) {
      statements.push_back(std::move(statement));
      statement.clear();
    }
  }
  return statements;
}

}  // namespace holdform::emulator
