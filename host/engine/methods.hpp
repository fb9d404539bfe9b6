// The table of methods, as run-time data.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "kernels/math/traits.hpp"
#include "kernels/math/type_list.hpp"

namespace holdform::engine {

/// What a method declares; see RuleDefaults.
struct MethodRow {
  math::Traits traits;
  Family family;
  std::string_view name;
  math::Variant variant;

  math::Keeps keeps;
  math::Continuity continuity;
  double order;
  bool minimises_energy;
  std::string_view cost;
  std::string_view source;

  std::span<const math::Option> options;
  math::RuleParameters (*parameters)(const Options&);
  math::Extras takes;
  bool takes_as_published;
  bool takes_require_convexity;
  int polygon;

  template <class Entry>
  static constexpr MethodRow of() {
    return {.traits = math::Traits::of<Entry>(),
            .family = Entry::family,
            .name = Entry::name,
            .variant = Entry::variant,
            .keeps = Entry::keeps,
            .continuity = Entry::continuity,
            .order = Entry::order,
            .minimises_energy = Entry::minimises_energy,
            .cost = Entry::cost,
            .source = Entry::source,
            .options = Entry::options,
            .parameters = &Entry::parameters,
            .takes = Entry::takes,
            .takes_as_published = Entry::takes_as_published,
            .takes_require_convexity = Entry::takes_require_convexity,
            .polygon = Entry::polygon};
  }

  template <class... Entry>
  static constexpr auto of_all(math::TypeList<Entry...> /*list*/) {
    return std::array{of<Entry>()...};
  }
};

/// Indexed by Settings::method. Those that methods() lists come first, and then the variants.
std::span<const MethodRow> method_rows();

}  // namespace holdform::engine
