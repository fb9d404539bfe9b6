#include "host/engine/option_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>
#include <utility>

#include "host/engine/methods.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::engine {

/// Initialises a field of any type, to count the fields of a struct. With internal linkage,
/// Clang would ask for a definition.
struct AnyField {
  template <class T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

namespace {

using math::Option;
using math::OptionGroup;
using math::ValueRange;

constexpr auto all_methods = MethodRow::of_all(math::Methods{});
static_assert(all_methods.size() <= 64, "OptionRow::methods has a bit for each");

template <class Test>
constexpr std::uint64_t methods_where(Test test) {
  std::uint64_t found = 0;
  for (std::size_t i = 0; i < all_methods.size(); ++i) {
    if (test(all_methods[i])) found |= std::uint64_t{1} << i;
  }
  return found;
}

constexpr std::uint64_t rules_with_variant(math::Variant variant) {
  const auto name = std::ranges::find(all_methods, variant, &MethodRow::variant)->name;
  return methods_where([&](const MethodRow& row) { return row.name == name; });
}

constexpr std::uint64_t rules_taking(math::Extra extra) {
  return methods_where([&](const MethodRow& row) { return row.takes.has(extra); });
}

constexpr auto every_rule = methods_where([](const MethodRow&) { return true; });
constexpr auto variable_family =
    methods_where([](const MethodRow& row) { return row.family == Family::variable; });
constexpr auto rules_with_slopes =
    methods_where([](const MethodRow& row) { return row.family != Family::linear; });
constexpr auto rules_that_clamp_slopes = methods_where([](const MethodRow& row) {
  return row.family == Family::variable && row.traits.locality != math::Locality::global;
});
constexpr auto rules_with_corrections =
    methods_where([](const MethodRow& row) { return row.takes_as_published; });
constexpr auto rules_with_polygon =
    methods_where([](const MethodRow& row) { return row.polygon > 0; });
constexpr auto rules_convex_on_request =
    methods_where([](const MethodRow& row) { return row.takes_require_convexity; });

constexpr ValueRange period = ValueRange::above(0).below(ValueRange::unbounded);
constexpr ValueRange tolerance = ValueRange::at_least(0).below(ValueRange::unbounded);

// clang-format off
constexpr OptionRow general_options[] = {
    {{.name = "family", .field = &Options::family, .c_slot = 1, .group = OptionGroup::method,
      .help = "The kind of segment",
      .python = "family"},
     every_rule},
    {{.name = "slopes", .field = &Options::slopes, .c_slot = 2, .group = OptionGroup::method,
      .help = "The rule that chooses the slopes, among those of the family",
      .default_text = "the family's first", .placeholder = "RULE",
      .python = "slopes"},
     every_rule},
    {{.name = "left_slope", .field = &Options::left_slope, .c_slot = 3,
      .group = OptionGroup::method, .range = ValueRange::finite(),
      .help = "The slope at the smallest x",
      .default_text = "estimated",
      .command_line = "--end-slopes A,",
      .is_refused_elsewhere = true},
     rules_with_slopes},
    {{.name = "right_slope", .field = &Options::right_slope, .c_slot = 4,
      .group = OptionGroup::method, .range = ValueRange::finite(),
      .help = "The slope at the largest x",
      .default_text = "estimated",
      .command_line = "--end-slopes ,B",
      .is_refused_elsewhere = true},
     rules_with_slopes},
    {{.name = "dydx", .field = &Options::dydx, .c_slot = 47, .group = OptionGroup::method,
      .help = "Each point's slope. NaN leaves it to the end slopes above, or to the rule",
      .command_line = "--dydx COL", .python = "dydx",
      .is_refused_elsewhere = true, .is_saved = false},
     rules_taking(math::Extra::dydx)},
    {{.name = "precision", .field = &Options::precision, .c_slot = 49,
      .group = OptionGroup::method,
      .help = "Of the arithmetic; single is for float32 data, under opt and the local rules"},
     every_rule},

    {{.name = "missing", .field = &Options::missing, .c_slot = 11, .group = OptionGroup::dirty_data,
      .help = "A fill value in x or y. Its point is skipped, as one with NaN is",
      .command_line = "--missing V",
      .is_saved = false},
     every_rule},
    {{.name = "duplicates", .field = &Options::duplicates, .c_slot = 12,
      .group = OptionGroup::dirty_data,
      .help = "What to do with points that share an x but not a y; first is in the input's order"},
     every_rule},
    {{.name = "max_gap", .field = &Options::max_gap, .c_slot = 13, .group = OptionGroup::dirty_data,
      .range = ValueRange::above(0),
      .help = "Results are NaN between points further apart than this",
      .placeholder = "DX"},
     every_rule},
    {{.name = "lone_sample", .field = &Options::lone_sample, .c_slot = 42,
      .group = OptionGroup::dirty_data,
      .help = "A curve with one usable point keeps it, and does not fail"},
     every_rule},

    {{.name = "log_x", .field = &Options::log_x, .c_slot = 38, .group = OptionGroup::scales,
      .help = "Interpolate in the logarithm of x"},
     every_rule},
    {{.name = "log_y", .field = &Options::log_y, .c_slot = 39, .group = OptionGroup::scales,
      .help = "Interpolate the logarithm of y"},
     every_rule},
    {{.name = "x_period", .field = &Options::x_period, .c_slot = 40, .group = OptionGroup::scales,
      .range = period,
      .help = "The curve repeats after this much x",
      .placeholder = "P"},
     every_rule},
    {{.name = "y_period", .field = &Options::y_period, .c_slot = 41, .group = OptionGroup::scales,
      .range = period,
      .help = "y is an angle with this full turn, and takes the short way round",
      .placeholder = "P"},
     every_rule},

    {{.name = "monotonicity", .field = &Options::monotonicity, .c_slot = 15,
      .group = OptionGroup::shape,
      .help = "Keep monotonicity: strict puts extrema on data points, and weak lets them lie beside",
      .is_audited = true},
     variable_family},
    {{.name = "lambda", .field = &Options::lambda, .c_slot = 16, .group = OptionGroup::shape,
      .range = ValueRange::above(0).below(0.5),
      .help = "With weak monotonicity, the share of a segment beside an extremum that may run the "
              "other way",
      .placeholder = "SHARE",
      .needs = {"monotonicity", "weak",
                [](const Options& given) { return given.monotonicity == Monotonicity::weak; }},
      .is_audited = true},
     variable_family},
    {{.name = "sign", .field = &Options::sign, .c_slot = 14, .group = OptionGroup::shape,
      .help = "Keep the sign of the data"},
     variable_family},
    {{.name = "convexity", .field = &Options::convexity, .c_slot = 17, .group = OptionGroup::shape,
      .help = "Keep convexity"},
     variable_family},
    {{.name = "zeta", .field = &Options::zeta, .c_slot = 18, .group = OptionGroup::shape,
      .range = ValueRange::at_least(0).at_most(0.5),
      .help = "A slope keeps this share of the way from each chord's, which bounds the degrees",
      .placeholder = "SHARE"},
     rules_that_clamp_slopes},
    {{.name = "sign_tolerance", .field = &Options::sign_tolerance, .c_slot = 20,
      .group = OptionGroup::shape, .range = tolerance,
      .help = "|y| up to this counts as zero",
      .placeholder = "T",
      .is_audited = true},
     variable_family},
    {{.name = "flat_tolerance", .field = &Options::flat_tolerance, .c_slot = 21,
      .group = OptionGroup::shape, .range = tolerance,
      .help = "A chord with |slope| up to this counts as flat",
      .default_text = "rounding only", .placeholder = "T",
      .is_audited = true},
     variable_family},
    {{.name = "collinear_tolerance", .field = &Options::collinear_tolerance, .c_slot = 22,
      .group = OptionGroup::shape, .range = tolerance,
      .help = "Chords whose slopes differ by up to this count as collinear",
      .default_text = "rounding only", .placeholder = "T",
      .is_audited = true},
     variable_family},
    {{.name = "max_degree", .field = &Options::max_degree, .c_slot = 19,
      .group = OptionGroup::shape, .range = ValueRange::at_least(3),
      .help = "A segment that needs more becomes its chord, and its curve gets a warning"},
     variable_family},
    {{.name = "as_published", .field = &Options::as_published, .c_slot = 23,
      .group = OptionGroup::shape,
      .help = "Follow a rule's paper even where that loses the shape",
      .rules_text = "a rule that departs from its paper"},
     rules_with_corrections},

    {{.name = "tension", .field = &Options::tension, .c_slot = 28,
      .group = OptionGroup::rule_parameters,
      .help = "Each point's tension, from 0 to infinity. NaN leaves it to the rule",
      .command_line = "--tension COL", .python = "tension",
      .is_refused_elsewhere = true, .is_saved = false},
     rules_taking(math::Extra::tension)},

    {{.name = "polygon", .field = &Options::polygon, .c_slot = 24, .group = OptionGroup::energy,
      .range = ValueRange::either(6, 10),
      .help = "Sides of the polygon that stands in for the region of monotone slopes",
      .default_text = "10 for smoothest, else 6", .placeholder = "6|10",
      .is_refused_elsewhere = true},
     rules_with_polygon},
    {{.name = "require_convexity", .field = &Options::require_convexity, .c_slot = 25,
      .group = OptionGroup::energy,
      .help = "Keep convexity too; a curve fails if no cubic can",
      .is_refused_elsewhere = true},
     rules_convex_on_request},
    {{.name = "insert_knots", .field = &Options::insert_knots, .c_slot = 26,
      .group = OptionGroup::energy,
      .help = "Add knots where a curve needs them to be C2",
      .is_refused_elsewhere = true},
     rules_with_variant(math::Variant::inserts_knots)},
    {{.name = "smoothing", .field = &Options::smoothing, .c_slot = 27, .group = OptionGroup::energy,
      .help = "Fit the nearest monotone curve instead of interpolating",
      .is_refused_elsewhere = true},
     rules_with_variant(math::Variant::smooths)},
    {{.name = "smoothing_loss", .field = &Options::smoothing_loss, .c_slot = 48,
      .group = OptionGroup::energy,
      .help = "The error that smoothing minimises; outliers do not drag the absolute one",
      .is_refused_elsewhere = true},
     rules_with_variant(math::Variant::smooths)},

    {{.name = "quantity", .field = &Query::quantity, .c_slot = 29, .group = OptionGroup::evaluation,
      .help = "What to compute at each point",
      .command_line = "--derivative 1|2, --integral, --inverse",
      .python = "derivative=, Splines.integral(), Splines.inverse()"},
     every_rule},
    {{.name = "extrapolate", .field = &Query::extrapolate, .c_slot = 30,
      .group = OptionGroup::evaluation,
      .help = "What a curve is outside its range; error fails the curve",
      .command_line = "--extrapolate RULE", .python = "extrapolate"},
     every_rule},
    {{.name = "extrapolate_above", .field = &Query::extrapolate_above, .c_slot = 43,
      .group = OptionGroup::evaluation,
      .help = "Another rule for above the largest x",
      .default_text = "the same",
      .command_line = "--extrapolate BELOW,ABOVE", .python = "extrapolate=(below, above)"},
     every_rule},
    {{.name = "fill_below", .field = &Query::fill_below, .c_slot = 44,
      .group = OptionGroup::evaluation,
      .help = "A constant below the smallest x, in place of a rule",
      .command_line = "--extrapolate V,ABOVE", .python = "extrapolate=(v, above)"},
     every_rule},
    {{.name = "fill_above", .field = &Query::fill_above, .c_slot = 45,
      .group = OptionGroup::evaluation,
      .help = "A constant above the largest x",
      .command_line = "--extrapolate BELOW,V", .python = "extrapolate=(below, v)"},
     every_rule},
    {{.name = "crossing", .field = &Query::crossing, .c_slot = 46, .group = OptionGroup::evaluation,
      .help = "For an inverse, the smallest or the largest x. For an x that doubles back, the "
              "passage to take, in the input's order",
      .python = "crossing"},
     every_rule},
    {{.name = "from", .field = &Query::from, .c_slot = 31, .group = OptionGroup::evaluation,
      .help = "An integral's lower limit for each point",
      .default_text = "the first knot",
      .command_line = Option::absent, .python = "Splines.integral(a, b)"},
     every_rule},

    {{.name = "backend", .field = &Execution::backend, .c_slot = 32, .group = OptionGroup::running,
      .help = "Where to compute; auto takes a GPU only where that pays"},
     every_rule},
    // Far above any machine's cores. OpenMP ends the process when it cannot start a thread.
    {{.name = "threads", .field = &Execution::threads, .c_slot = 33, .group = OptionGroup::running,
      .range = ValueRange::at_least(0).at_most(4096),
      .help = "CPU threads",
      .default_text = "OMP_NUM_THREADS, or all cores",
      .python = "threads"},
     every_rule},
    {{.name = "devices", .field = &Execution::devices, .c_slot = 0, .group = OptionGroup::running,
      .help = "The CUDA devices that share the batch",
      .default_text = "all",
      .command_line = Option::absent},
     every_rule},
    {{.name = "instruction_set", .field = &Execution::instruction_set, .c_slot = 0,
      .group = OptionGroup::running,
      .help = "The CPU's vector instructions",
      .command_line = Option::absent, .python = Option::absent},
     every_rule},
};
// clang-format on

/// Calls visit(row) for each parameter that rules declare, once however many share it.
template <class Visit>
constexpr void for_each_rule_parameter(Visit visit) {
  for (std::size_t i = 0; i < all_methods.size(); ++i) {
    for (const Option& option : all_methods[i].options) {
      const std::uint64_t takers = methods_where([&](const MethodRow& row) {
        return std::ranges::count(row.options, std::string_view(option.name), &Option::name) > 0;
      });
      if (std::cmp_equal(std::countr_zero(takers), i)) visit(OptionRow{option, takers});
    }
  }
}

constexpr bool can_be_ignored(const OptionRow& row) {
  return row.needs.holds != nullptr || (row.methods != every_rule && !row.is_refused_elsewhere);
}

constexpr auto table = [] {
  constexpr std::size_t size = [] {
    std::size_t count = std::size(general_options);
    for_each_rule_parameter([&](const OptionRow&) { ++count; });
    return count;
  }();
  std::array<OptionRow, size> rows{};
  auto next = std::ranges::copy(general_options, rows.begin()).out;
  for_each_rule_parameter([&](const OptionRow& row) { *next++ = row; });
  int bit = 0;  // A shift past the width of Summary::ignored does not compile.
  for (OptionRow& row : rows) {
    if (can_be_ignored(row)) row.ignored_bit = std::uint32_t{1} << bit++;
  }
  return rows;
}();

template <class Struct>
constexpr bool has_a_row_for_each_field() {
  constexpr std::size_t rows = std::ranges::count_if(table, [](const OptionRow& row) {
    return std::visit(
        []<class T, class Owner>(T Owner::*) { return std::is_same_v<Owner, Struct>; }, row.field);
  });
  const auto takes = []<std::size_t... I>(std::index_sequence<I...>) {
    return requires { Struct{(void(I), AnyField{})...}; };
  };
  return takes(std::make_index_sequence<rows>()) && !takes(std::make_index_sequence<rows + 1>());
}

static_assert(has_a_row_for_each_field<Options>());
static_assert(has_a_row_for_each_field<Query>());
static_assert(has_a_row_for_each_field<Execution>());

}  // namespace

std::span<const OptionRow> option_table() { return table; }

std::vector<Method> methods_taking(const OptionRow& option) {
  std::vector<Method> found;
  for (int i = 0; i < std::ssize(methods()); ++i) {
    if (option.is_taken_by(i)) found.push_back(methods()[i]);
  }
  return found;
}

}  // namespace holdform::engine
