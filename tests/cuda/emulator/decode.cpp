// Resolves a kernel's names to registers, addresses and branch targets.
#include <algorithm>
#include <cstring>
#include <map>
#include <ranges>
#include <span>
#include <unordered_map>

#include "tests/cuda/emulator/fault.hpp"
#include "tests/cuda/emulator/kernel.hpp"
#include "tests/cuda/emulator/opcode.hpp"

namespace holdform::emulator {
namespace {

using Words = std::span<const std::string_view>;
using Scope = std::unordered_map<std::string, Register>;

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
    kernel_.entry = add_function(function, std::move(parameters), discard);
    place({.space = "", .name = "", .alignment = 16, .initial_values = {}}, kernel_.shared_bytes);
    return std::move(kernel_);
  }

 private:
  /// A device function. Without recursion, one set of registers serves all its calls.
  struct Callee {
    std::vector<Register> addresses;  ///< Of its result, if any, and then of its arguments.
    Register caller = discard;        ///< The number of the call to return from.
    std::uint32_t calls = 0;
    std::uint32_t entry = 0;
    std::uint32_t exit = 0;  ///< 0 until it is decoded.
  };

  /// A function being decoded. Places count from its start, and a `ret` branches to the label "".
  struct Body {
    struct Call {
      std::uint32_t place;
      const Callee* callee;
      std::uint32_t number;
    };

    std::vector<Instruction> code;
    std::map<std::string_view, std::uint32_t> labels;
    std::map<std::string_view, Words> tables;
    std::vector<std::pair<std::uint32_t, std::string_view>> branches;
    std::vector<Call> calls;

    [[nodiscard]] std::uint32_t here() const { return static_cast<std::uint32_t>(code.size()); }
  };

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
    for (const Scope& scope : std::views::reverse(scopes_)) {
      if (const auto found = scope.find(name); found != scope.end()) return found->second;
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

  /// Returns where the function starts. It returns by the register `caller`, or else exits.
  std::uint32_t add_function(const Function& function, Scope parameters, Register caller) {
    scopes_.push_back(std::move(parameters));
    const std::vector<Statement> statements = parse_body(function.body);
    Body body;
    std::string_view last_label;
    for (const Statement& statement : statements) {
      const std::string_view first = statement.front();
      if (first == "{") {
        scopes_.emplace_back();
      } else if (first == "}") {
        scopes_.pop_back();
      } else if (statement.back() == ":") {
        body.labels[last_label = first] = body.here();
      } else if (first == ".branchtargets") {
        body.tables[last_label] = Words(statement).subspan(1);
      } else if (first == ".reg") {
        declare_registers(Words(statement).subspan(1));
      } else if (first == ".shared" || first == ".local" || first == ".param") {
        const Variable variable = parse_variable(statement);
        scopes_.back()[std::string(variable.name)] = allocate(variable);
      } else if (first == "call" || first == "call.uni") {
        add_call(Words(statement).subspan(1), body);
      } else if (first != ".pragma") {
        add_instruction(statement, body);
      }
    }
    scopes_.pop_back();

    body.labels[""] = body.here();
    Instruction& last = body.code.emplace_back();
    last.flow = caller == discard ? Flow::exit : Flow::branch;
    if (caller != discard) last.operands[last.operand_count++] = caller;
    return link(std::move(body));
  }

  /// A function follows all that it calls, so lanes inside a call rank before those that wait for
  /// it.
  std::uint32_t link(Body body) {
    for (const auto& [place, label] : body.branches)
      body.code[place].targets.push_back(body.labels.at(label));
    rank_for_convergence(body.code);
    const auto start = static_cast<std::uint32_t>(kernel_.code.size());
    for (Instruction& instruction : body.code) {
      instruction.rank += start;
      for (std::uint32_t& target : instruction.targets) target += start;
      kernel_.code.push_back(std::move(instruction));
    }
    for (const auto& [place, callee, number] : body.calls) {
      kernel_.code[start + place].flow = Flow::branch;
      kernel_.code[start + place].targets = {callee->entry};
      std::vector<std::uint32_t>& returns = kernel_.code[callee->exit].targets;
      returns.resize(callee->calls);
      returns[number] = start + place + 1;
    }
    return start;
  }

  Callee& callee_named(std::string_view name) {
    const auto [entry, is_new] = callees_.try_emplace(name);
    Callee& callee = entry->second;
    if (is_new) {
      const Function& function = function_named(name);
      Scope parameters;
      for (const auto* list : {&function.results, &function.parameters}) {
        for (const Variable& variable : *list) {
          callee.addresses.push_back(parameters[std::string(variable.name)] = kernel_.registers++);
        }
      }
      callee.caller = kernel_.registers++;
      callee.entry = add_function(function, std::move(parameters), callee.caller);
      callee.exit = static_cast<std::uint32_t>(kernel_.code.size()) - 1;
    }
    if (callee.exit == 0) throw Fault("recursion in " + kernel_.name);
    return callee;
  }

  /// Reads `(result), name, (arguments)`, where the result is optional.
  void add_call(Words words, Body& body) {
    const std::string_view name = words[words[0] == "(" ? 4 : 0];
    Callee& callee = callee_named(name);
    const auto assign = [&](Register target, Register source) {
      Instruction& move = body.code.emplace_back();
      move.run = copy_handler();
      move.operands = {target, source};
    };
    std::size_t count = 0;
    for (const std::string_view word : words) {
      if (!is_punctuation(word) && word != name)
        assign(callee.addresses.at(count++), resolve(word));
    }
    assign(callee.caller, literal(callee.calls));
    body.calls.push_back({body.here(), &callee, callee.calls++});
    body.code.emplace_back();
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
  bool read_control(Opcode& opcode, Words operands, Instruction& instruction, Body& body) {
    if (opcode.is("bra") || opcode.is("ret")) {
      body.branches.emplace_back(body.here(), operands.empty() ? "" : operands[0]);
    } else if (opcode.is("brx") && opcode.take("idx")) {
      read_operands(operands.first(1), instruction);
      for (const std::string_view label : body.tables.at(operands.back())) {
        if (label != ",") body.branches.emplace_back(body.here(), label);
      }
    } else if (!opcode.is("exit")) {
      return false;
    }
    opcode.ignore({"uni"});
    instruction.flow = opcode.is("exit") ? Flow::exit : Flow::branch;
    return true;
  }

  void add_instruction(Words words, Body& body) {
    Instruction instruction;
    instruction.text = {words.front().begin(), words.back().end()};
    if (words[0] == "@") {
      instruction.negated = words[1] == "!";
      words = words.subspan(instruction.negated ? 2 : 1);
      instruction.guard = resolve(words[0]);
      words = words.subspan(1);
    }
    Opcode opcode(words[0]);
    const bool is_control = read_control(opcode, words.subspan(1), instruction, body);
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
    body.code.push_back(std::move(instruction));
  }

  static bool polls_global_memory(Opcode opcode) {
    return opcode.is("ld") && !opcode.take("shared") &&
           (opcode.take("volatile") || opcode.take("relaxed") || opcode.take("acquire"));
  }

  const Module& module_;
  Kernel kernel_;
  std::vector<Scope> scopes_;
  std::unordered_map<std::uint64_t, Register> literals_;
  std::map<std::string_view, Callee> callees_;
};

}  // namespace

Kernel decode(const Module& module, std::string_view name) {
  return Decoder(module).decode_kernel(name);
}

}  // namespace holdform::emulator
