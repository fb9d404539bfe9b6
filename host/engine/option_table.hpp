// The one table of options. The checks, the command line, Python and saved fits read it, and
// host/generate writes from it what cannot.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

#include "holdform/options.hpp"
#include "kernels/math/option.hpp"

namespace holdform::engine {

template <class T>
struct Unwrapped : std::type_identity<T> {};

template <class T>
struct Unwrapped<std::optional<T>> : std::type_identity<T> {};

/// The type of a field's value, whether or not it may be left out.
template <class T>
using ValueOf = typename Unwrapped<T>::type;

struct OptionRow : math::Option {
  std::uint64_t methods = 0;      ///< Those that take it: a bit for each of method_rows().
  std::uint32_t ignored_bit = 0;  ///< In Summary::ignored; 0 if no fit can ignore it.

  [[nodiscard]] constexpr bool is_taken_by(int method) const {
    return (methods >> method & 1) != 0;
  }
};

/// A row for each field of Options, Query and Execution.
std::span<const OptionRow> option_table();

/// Those of methods() that take the option.
std::vector<Method> methods_taking(const OptionRow& option);

/// Calls visit(pointer to member) if the option is a field of Struct.
template <class Struct, class Visit>
void visit_member(const math::Option& option, Visit visit) {
  std::visit(
      [&]<class T, class Owner>(T Owner::* member) {
        if constexpr (std::is_same_v<Owner, std::remove_const_t<Struct>>) visit(member);
      },
      option.field);
}

/// Calls visit(field) if the option is a field of these arguments.
template <class Struct, class Visit>
void visit_field(const math::Option& option, Struct& arguments, Visit visit) {
  visit_member<Struct>(option, [&](auto member) { visit(arguments.*member); });
}

/// Calls visit(option, field) for each field of an Options, a Query or an Execution.
template <class Struct, class Visit>
void for_each_option(Struct& arguments, Visit visit) {
  for (const OptionRow& option : option_table())
    visit_field(option, arguments, [&](auto& field) { visit(option, field); });
}

/// Likewise, for the fields that differ from their defaults.
template <class Struct, class Visit>
void for_each_option_set(const Struct& arguments, Visit visit) {
  const Struct defaults;
  for (const OptionRow& option : option_table()) {
    visit_member<Struct>(option, [&]<class T>(T Struct::* member) {
      if constexpr (std::is_same_v<T, View>) {
        if ((arguments.*member).data != nullptr) visit(option, arguments.*member);
      } else {
        if (arguments.*member != defaults.*member) visit(option, arguments.*member);
      }
    });
  }
}

}  // namespace holdform::engine
