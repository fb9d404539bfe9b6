// The text of each generated file, without the notice at its top.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "host/engine/option_text.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::generate {

using engine::concatenate;
using engine::join;
using engine::OptionRow;

enum class Type : std::uint8_t {
  boolean,
  integer,
  number,
  optional_number,
  word,
  array,
  integer_list,
};

/// What an option's field is, without templates.
struct FieldType {
  Type type;
  std::string owner;                 ///< "options", "query" or "execution".
  std::vector<std::string> words{};  ///< Those of an enumeration.
};

inline FieldType type_of(const math::Option& option) {
  return std::visit(
      []<class T, class Struct>(T Struct::*) -> FieldType {
        const char* const owner = std::is_same_v<Struct, Options> ? "options"
                                  : std::is_same_v<Struct, Query> ? "query"
                                                                  : "execution";
        using Value = engine::ValueOf<T>;
        if constexpr (std::is_enum_v<Value>) {
          return {Type::word, owner, {names<Value>().begin(), names<Value>().end()}};
        }
        if (std::is_same_v<T, bool>) return {Type::boolean, owner};
        if (std::is_integral_v<T>) return {Type::integer, owner};
        if (std::is_same_v<T, double>) return {Type::number, owner};
        if (std::is_same_v<T, std::optional<double>>) return {Type::optional_number, owner};
        if (std::is_same_v<T, std::string>) return {Type::word, owner};
        return {std::is_same_v<T, View> ? Type::array : Type::integer_list, owner};
      },
      option.field);
}

/// Each word between two marks, such as quotes.
inline std::vector<std::string> enclosed(std::vector<std::string> words, char mark) {
  for (std::string& word : words) word = concatenate(mark, word, mark);
  return words;
}

std::string c_struct();
std::string c_conversion();
std::string fortran_types();
std::string fortran_copies();
std::string python_keywords();
std::string options_tables();
std::string methods_table();

}  // namespace holdform::generate
