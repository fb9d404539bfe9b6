// Resolves a kernel's names to registers, addresses and branch targets.
#include <algorithm>
#include <cstring>
#include <map>
#include <span>
#include <unordered_map>

#include "tests/cuda/emulator/fault.hpp"
#include "tests/cuda/emulator/kernel.hpp"
#include "tests/cuda/emulator/opcode.hpp"

namespace holdform::emulator {
namespace {

using Words = std::span<const std::string_view>;
using Scope = std::unordered_map<std::string, Register>;

constexpr int deepest_call = 32;

Scope special_registers() {
  Scope scope{{"_", discard},
              {"%laneid", lane_index},
              {"%lanemask_lt", lanes_below},
              {"%lanemask_le", lanes_up_to},
              {"%lanemask_gt", lanes_above},
              {"%lanemask_ge", lanes_from}};
  for (Register axis = 0; axis < 3; ++axis) {
    const std::string suffix{'.', "xyz"[axis]};
    scope["%tid" + suffix] = thread_index + axis;
    scope["%ntid" + suffix] = block_size + axis;
    scope["%ctaid" + suffix] = block_index + axis;
    scope["%nctaid" + suffix] = grid_size + axis;
  }
  return scope;
}

/// Makes room for a variable at the end of a space that holds `size` bytes, and returns its offset.
std::size_t place(const Variable& variable, std::size_t& size) {
  const std::size_t offset =
      (size + variable.alignment - 1) / variable.alignment * variable.alignment;
  size = offset + variable.bytes;
  return offset;
}

bool is_punctuation(std::string_view word) { return word.find_first_of(",{}()|") == 0; }

class Decoder {
 public:
  explicit Decoder(const Module& module) : module_(module), scopes_{special_registers()} {
    scopes_[0]["WARP_SZ"] = literal(32);
  }

  Kernel decode_kernel(std::string_view name) && {
    const Function& function = function_named(name);
    kernel_.name = name;
    kernel_.max_threads = function.max_threads;
    Scope parameters;
    for (const Variable& parameter : function.parameters) {
      const std::size_t offset = place(parameter, kernel_.parameter_bytes);
      kernel_.parameters.push_back({offset, parameter.bytes});
      parameters[std::string(parameter.name)] = literal(window(Space::parameter) + offset);
    }
    inline_function(function, std::move(parameters));
    kernel_.code.emplace_back().flow = Flow::exit;
    place({.space = "", .name = "", .alignment = 16, .initial_values = {}}, kernel_.shared_bytes);
    rank_for_convergence(kernel_.code);
    return std::move(kernel_);
  }

 private:
  /// The labels of one inlined copy of a function. A `ret` branches to the label "".
  struct Labels {
    std::map<std::string_view, std::uint32_t> places;
    std::map<std::string_view, Words> tables;
    std::vector<std::pair<std::uint32_t, std::string_view>> uses;
  };

  [[nodiscard]] std::uint32_t here() const {
    return static_cast<std::uint32_t>(kernel_.code.size());
  }

  [[nodiscard]] const Function& function_named(std::string_view name) const {
    const auto found = module_.functions.find(name);
    if (found == module_.functions.end()) throw Fault("no PTX for " + std::string(name));
    return found->second;
  }

  Register literal(std::uint64_t value) {
    const auto [entry, is_new] = literals_.try_emplace(value, kernel_.registers);
    if (is_new) kernel_.literals.emplace_back(kernel_.registers++, value);
    return entry->second;
  }

  /// The register that holds the variable's address. A call's arguments live in local memory.
  Register allocate(const Variable& variable) {
    if (variable.space == ".shared") {
      if (variable.bytes == 0) return dynamic_shared;
      return literal(place(variable, kernel_.shared_bytes));
    }
    if (variable.space == ".local" || variable.space == ".param") {
      return literal(window(Space::local) + place(variable, kernel_.local_bytes));
    }
    std::size_t size = kernel_.constants.size();
    const std::size_t offset = place(variable, size);
    kernel_.constants.resize(size);
    for (std::size_t i = 0; i < variable.initial_values.size(); ++i) {
      const std::uint64_t value = parse_literal(variable.initial_values[i]);
      std::memcpy(&kernel_.constants.at(offset + i * variable.element_bytes), &value,
                  variable.element_bytes);
    }
    return literal(window(Space::constant) + offset);
  }

  Register resolve(std::string_view word) {
    const std::string name(word);
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      if (const auto found = scope->find(name); found != scope->end()) return found->second;
    }
    if (const auto found = module_.variables.find(word); found != module_.variables.end()) {
      return scopes_[0][name] = allocate(found->second);
    }
    return literal(parse_literal(word));
  }

  /// Reads `.b32 a, b` or `.b32 %r<5>`.
  void declare_registers(Words words) {
    for (std::size_t i = 1; i < words.size(); i += 2) {
      const std::string name(words[i]);
      if (i + 1 < words.size() && words[i + 1] == "<") {
        for (std::uint64_t number = parse_literal(words[i + 2]); number-- > 0;) {
          scopes_.back()[name + std::to_string(number)] = kernel_.registers++;
        }
        i += 3;
      } else {
        scopes_.back()[name] = kernel_.registers++;
      }
    }
  }

  void inline_function(const Function& function, Scope parameters) {
    if (++depth_ > deepest_call) throw Fault("recursion in " + kernel_.name);
    scopes_.push_back(std::move(parameters));
    const std::vector<Statement> statements = parse_body(function.body);
    Labels labels;
    std::string_view last_label;
    for (const Statement& statement : statements) {
      const std::string_view first = statement.front();
      if (first == "{") {
        scopes_.emplace_back();
      } else if (first == "}") {
        scopes_.pop_back();
      } else if (statement.back() == ":") {
        labels.places[last_label = first] = here();
      } else if (first == ".branchtargets") {
        labels.tables[last_label] = Words(statement).subspan(1);
      } else if (first == ".reg") {
        declare_registers(Words(statement).subspan(1));
      } else if (first == ".shared" || first == ".local" || first == ".param") {
        const Variable variable = parse_variable(statement);
        scopes_.back()[std::string(variable.name)] = allocate(variable);
      } else if (first == "call" || first == "call.uni") {
        inline_call(Words(statement).subspan(1));
      } else if (first != ".pragma") {
        add_instruction(statement, labels);
      }
    }
    labels.places[""] = here();
    for (const auto& [user, label] : labels.uses) {
      kernel_.code[user].targets.push_back(labels.places.at(label));
    }
    scopes_.pop_back();
    --depth_;
  }

  /// Reads `(result), name, (arguments)`, where the result is optional.
  void inline_call(Words words) {
    const std::size_t name_at = words[0] == "(" ? 4 : 0;
    const Function& callee = function_named(words[name_at]);
    Scope parameters;
    if (name_at > 0) parameters[std::string(callee.results.at(0).name)] = resolve(words[1]);
    std::size_t count = 0;
    for (const std::string_view word : words.subspan(name_at + 1)) {
      if (is_punctuation(word)) continue;
      parameters[std::string(callee.parameters.at(count++).name)] = resolve(word);
    }
    inline_function(callee, std::move(parameters));
  }

  void read_operands(Words words, Instruction& instruction) {
    bool in_braces = false;
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (words[i] == "[") {
        instruction.base = resolve(words[++i]);
        if (words[++i] == "+") {
          instruction.offset = parse_literal(words[i + 1]);
          i += 2;
        }
      } else if (words[i] == "{" || words[i] == "}") {
        in_braces = words[i] == "{";
      } else if (words[i] == "," && !in_braces && instruction.result_count == 0) {
        instruction.result_count = instruction.operand_count;
      } else if (!is_punctuation(words[i])) {
        instruction.operands.at(instruction.operand_count++) = resolve(words[i]);
      }
    }
  }

  /// Whether this is a branch or the like, which has no handler.
  bool read_control(Opcode& opcode, Words operands, Instruction& instruction, Labels& labels) {
    if (opcode.is("bra") || opcode.is("ret")) {
      labels.uses.emplace_back(here(), operands.empty() ? "" : operands[0]);
    } else if (opcode.is("brx") && opcode.take("idx")) {
      read_operands(operands.first(1), instruction);
      for (const std::string_view label : labels.tables.at(operands.back())) {
        if (label != ",") labels.uses.emplace_back(here(), label);
      }
    } else if (!opcode.is("exit")) {
      return false;
    }
    opcode.ignore({"uni"});
    instruction.flow = opcode.is("exit") ? Flow::exit : Flow::branch;
    return true;
  }

  void add_instruction(Words words, Labels& labels) {
    Instruction instruction;
    instruction.text = {words.front().begin(), words.back().end()};
    if (words[0] == "@") {
      instruction.negated = words[1] == "!";
      words = words.subspan(instruction.negated ? 2 : 1);
      instruction.guard = resolve(words[0]);
      words = words.subspan(1);
    }
    Opcode opcode(words[0]);
    const bool is_control = read_control(opcode, words.subspan(1), instruction, labels);
    if (!is_control) {
      read_operands(words.subspan(1), instruction);
      if (polls_global_memory(opcode)) kernel_.waits_for_earlier_blocks = true;
      for (const auto kind :
           {decode_access, decode_collective, decode_conversion, decode_arithmetic}) {
        if (instruction.run == nullptr) instruction.run = kind(opcode, instruction);
      }
    }
    if ((!is_control && instruction.run == nullptr) || !opcode.is_understood()) {
      throw Fault("unknown PTX instruction `" + std::string(instruction.text) + "` in " +
                  kernel_.name);
    }
    kernel_.code.push_back(std::move(instruction));
  }

  static bool polls_global_memory(Opcode opcode) {
    return opcode.is("ld") && !opcode.take("shared") &&
           (opcode.take("volatile") || opcode.take("relaxed") || opcode.take("acquire"));
  }

  const Module& module_;
  Kernel kernel_;
  std::vector<Scope> scopes_;
  std::unordered_map<std::uint64_t, Register> literals_;
  int depth_ = 0;
};

}  // namespace

Kernel decode(const Module& module, std::string_view name) {
  return Decoder(module).decode_kernel(name);
}

}  // namespace holdform::emulator
