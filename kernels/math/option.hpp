// A row of the table of options. host/engine/option_table.cpp has the general rows, and a rule with
// parameters has its own.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "holdform/options.hpp"

namespace holdform::math {

/// The values that a number may have, as in `ValueRange::at_least(0).below(1)`.
struct ValueRange {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  double low = -unbounded;
  double high = unbounded;
  bool includes_low = true;
  bool includes_high = true;
  bool has_only_ends = false;

  static constexpr ValueRange at_least(double bound) { return {.low = bound}; }
  static constexpr ValueRange above(double bound) { return {.low = bound, .includes_low = false}; }
  static constexpr ValueRange finite() { return above(-unbounded).below(unbounded); }
  static constexpr ValueRange either(double first, double second) {
    return {.low = first, .high = second, .has_only_ends = true};
  }
  [[nodiscard]] constexpr ValueRange at_most(double bound) const {
    return {low, bound, includes_low, true};
  }
  [[nodiscard]] constexpr ValueRange below(double bound) const {
    return {low, bound, includes_low, false};
  }

  /// NaN is in no range but the default one.
  [[nodiscard]] constexpr bool contains(double value) const {
    if (has_only_ends) return value == low || value == high;
    if (low == -unbounded && high == unbounded && includes_low && includes_high) return true;
    return (includes_low ? value >= low : value > low) &&
           (includes_high ? value <= high : value < high);
  }
};

/// A heading in the command line's help and in docs/options.md.
enum class OptionGroup : std::uint8_t {
  method,
  dirty_data,
  scales,
  shape,
  rule_parameters,
  energy,
  evaluation,
  running,
};

struct Option {
  template <class Struct, class T>
  using Member = T Struct::*;

  using Field =
      std::variant<Member<Options, bool>, Member<Options, std::int32_t>, Member<Options, double>,
                   Member<Options, std::optional<double>>, Member<Options, std::string>,
                   Member<Options, View>, Member<Options, Family>, Member<Options, Monotonicity>,
                   Member<Options, Duplicates>, Member<Options, Smoothing>, Member<Options, Loss>,
                   Member<Options, Precision>, Member<Query, Quantity>, Member<Query, Crossing>,
                   Member<Query, std::optional<Extrapolate>>, Member<Query, std::optional<double>>,
                   Member<Query, Extrapolate>, Member<Query, View>, Member<Execution, int>,
                   Member<Execution, std::vector<int>>, Member<Execution, Backend>,
                   Member<Execution, InstructionSet>>;

  /// For `command_line` and `python`: that interface does not have the option.
  static constexpr const char* absent = "";

  const char* name;
  Field field;  ///< Gives the type and the default.

  /// Its place among the fields of the C and Fortran structs, or 0 for none. A released one is
  /// fixed.
  int c_slot;
  OptionGroup group = OptionGroup::rule_parameters;

  /// The default is valid even if it lies outside.
  ValueRange range{};
  /// For a range that depends on other options. It lies within `range`.
  ValueRange (*range_for)(const Options&) = nullptr;

  const char* help;
  const char* default_text = nullptr;  ///< For a default that stands for something, such as 0.
  const char* placeholder = "N";       ///< For a number or a string, in the command line's help.

  // Set where an interface declares the option by hand, to how it is spelled there.
  const char* command_line = nullptr;
  const char* python = nullptr;

  /// Set where it has an effect only with a value of another option.
  struct Dependency {
    const char* option = nullptr;
    const char* value = nullptr;
    bool (*holds)(const Options&) = nullptr;
  } needs{};

  /// What a note calls the rules that take it, where their names will not do.
  const char* rules_text = nullptr;

  bool is_refused_elsewhere = false;  ///< A rule that does not take it throws, and does not note.
  bool is_audited = false;            ///< The audit judges every rule by it.
  bool is_saved = true;               ///< For a field of Options: a saved fit records it.
};

}  // namespace holdform::math
