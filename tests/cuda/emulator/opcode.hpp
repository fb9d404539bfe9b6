// A PTX opcode such as `mul.wide.s32`, and the C++ types that its suffixes stand for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "tests/cuda/emulator/kernel.hpp"

namespace holdform::emulator {

/// A decoder takes each modifier that it honours. One left over makes the instruction unknown.
class Opcode {
 public:
  explicit Opcode(std::string_view text) {
    for (std::size_t start = 0; start < text.size();) {
      const std::string_view part = text.substr(start, text.find('.', start) - start);
      if (start == 0) {
        name_ = part;
      } else {
        (is_type(part) ? types_ : modifiers_).push_back(part);
      }
      start += part.size() + 1;
    }
  }

  [[nodiscard]] bool is(std::string_view name) const { return name_ == name; }
  [[nodiscard]] std::string_view type() const { return types_.empty() ? "" : types_.back(); }
  [[nodiscard]] std::string_view result_type() const { return types_.empty() ? "" : types_[0]; }
  [[nodiscard]] bool is_understood() const { return modifiers_.empty(); }

  bool take(std::string_view modifier) { return std::erase(modifiers_, modifier) > 0; }

  /// For modifiers that make no difference here, such as cache hints.
  void ignore(std::initializer_list<std::string_view> modifiers) {
    for (const std::string_view modifier : modifiers) take(modifier);
  }

 private:
  static bool is_type(std::string_view part) {
    return part == "pred" || (part.find_first_of("bsuf") == 0 && part.size() > 1 &&
                              part.find_first_not_of("0123456789", 1) == std::string_view::npos);
  }

  std::string_view name_;
  std::vector<std::string_view> types_;
  std::vector<std::string_view> modifiers_;
};

// Each calls `choose` with a value of the type named, and yields null for any other type.

template <class Choose>
Handler for_integer(std::string_view type, Choose choose) {
  if (type == "s16") return choose(std::int16_t{});
  if (type == "s32") return choose(std::int32_t{});
  if (type == "s64") return choose(std::int64_t{});
  if (type == "u16" || type == "b16") return choose(std::uint16_t{});
  if (type == "u32" || type == "b32") return choose(std::uint32_t{});
  if (type == "u64" || type == "b64") return choose(std::uint64_t{});
  return nullptr;
}

template <class Choose>
Handler for_real(std::string_view type, Choose choose) {
  if (type == "f32") return choose(float{});
  if (type == "f64") return choose(double{});
  return nullptr;
}

template <class Choose>
Handler for_number(std::string_view type, Choose choose) {
  return type.starts_with('f') ? for_real(type, choose) : for_integer(type, choose);
}

/// Bytes too, which only loads, stores and conversions take.
template <class Choose>
Handler for_storable(std::string_view type, Choose choose) {
  if (type == "s8") return choose(std::int8_t{});
  if (type == "u8" || type == "b8") return choose(std::uint8_t{});
  return for_number(type, choose);
}

/// For `mov`.
Handler copy_handler();

// The instruction set, by kind. Each yields null for an opcode that is not of its kind.

Handler decode_arithmetic(Opcode& opcode, Instruction& instruction);
Handler decode_conversion(Opcode& opcode, Instruction& instruction);
Handler decode_access(Opcode& opcode, Instruction& instruction);
Handler decode_collective(Opcode& opcode, Instruction& instruction);

}  // namespace holdform::emulator
