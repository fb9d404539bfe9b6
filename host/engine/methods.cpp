// The table of methods, as run-time data.
#include "kernels/math/methods.hpp"

#include <algorithm>
#include <array>

#include "kernels/math/traits.hpp"

namespace holdform {
namespace {

template <class... Entry>
constexpr auto describe_all(math::MethodList<Entry...> /*list*/) {
  std::array<Method, sizeof...(Entry)> table{
      Method{Entry::family, Entry::name, Entry::summary, true, Entry::takes_tension}...};
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      if (table[earlier].family == table[i].family) table[i].is_default = false;
    }
  }
  return table;
}

template <class... Entry>
constexpr auto traits_of_all(math::MethodList<Entry...> /*list*/) {
  return std::array{math::Traits{Entry::reach, Entry::scratch_columns, Entry::growth,
                                 Entry::polygon, Entry::variant, Entry::name}...};
}

constexpr auto descriptions = describe_all(math::Methods{});
constexpr auto traits = traits_of_all(math::Methods{});

constexpr bool is_plain(const math::Traits& row) { return row.variant == math::Variant::plain; }
static_assert(std::ranges::is_partitioned(traits, is_plain), "variants come last in the table");
constexpr auto listed = static_cast<std::size_t>(std::ranges::count_if(traits, is_plain));

}  // namespace

std::span<const Method> methods() { return {descriptions.data(), listed}; }
std::span<const math::Traits> math::method_traits() { return traits; }

}  // namespace holdform
