#include "host/engine/settings.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#include "holdform/holdform.hpp"
#include "host/engine/methods.hpp"
#include "host/engine/option_table.hpp"
#include "host/engine/option_text.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/refuse.hpp"
#include "host/engine/scales.hpp"
#include "kernels/cpu/float_mode.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform {
namespace engine {
namespace {

void check_range(const char* option, double value, const math::ValueRange& range) {
  if (!range.contains(value)) refuse(option, " is ", value, ", but must be ", describe(range));
}

template <class T>
void check_value(const OptionRow& option, const T& value, const math::ValueRange& range) {
  if constexpr (std::is_enum_v<T>) {
    if (name(value).empty())
      refuse(option.name, " has the unknown value ", static_cast<int>(value));
  } else if constexpr (std::is_arithmetic_v<T>) {
    check_range(option.name, value, range);
  } else if constexpr (!std::is_same_v<T, ValueOf<T>>) {
    if (value) check_value(option, *value, range);
  }
}

template <class Struct>
void check_values(const Struct& arguments) {
  for_each_option_set(arguments, [](const OptionRow& option, const auto& value) {
    if (option.range_for == nullptr) check_value(option, value, option.range);
  });
}

/// After check_values(), so that each range is computed from valid options.
void check_dependent_values(const Options& options) {
  for (const OptionRow& option : option_table()) {
    if (option.range_for == nullptr) continue;
    visit_field(option, options,
                [&](const auto& value) { check_value(option, value, option.range_for(options)); });
  }
}

math::OptionalNumber given(std::optional<double> value) {
  return {value.value_or(math::not_a_number)};
}

/// A fill value such as 1e20 is another number once it has been stored as a float.
math::OptionalNumber fill_value(std::optional<double> value, Element element) {
  if (!value) return {};
  const auto rounded = static_cast<float>(*value);
  return {element == Element::float32 && std::isfinite(rounded) ? rounded : *value};
}

int find_method(const Options& options) {
  const Family family = options.family;
  const std::span<const Method> all = methods();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].family == family && (options.slopes.empty() || options.slopes == all[i].slopes))
      return static_cast<int>(i);
  }
  std::string valid;
  std::string elsewhere;
  for (const Method& method : all) {
    if (method.family == family) valid.append(valid.empty() ? "" : ", ").append(method.slopes);
    if (method.slopes == options.slopes)
      elsewhere.append(elsewhere.empty() ? "; that rule needs family " : " or ")
          .append(name(method.family));
  }
  refuse("slopes is \"", options.slopes, "\", but the rules of the ", name(family),
         " family are: ", valid, elsewhere);
}

/// For the options that a rule may not ignore.
void check_taken(const Options& options, int method) {
  for_each_option_set(options, [&]<class T>(const OptionRow& option, const T& /*value*/) {
    if (!option.is_refused_elsewhere || option.is_taken_by(method)) return;
    const std::string_view rule = methods()[method].slopes;
    if (std::is_same_v<T, View> || options.family == Family::linear)
      refuse(option.name, " is given, but the rule ", rule, " takes none");
    const std::vector<Method> able = methods_taking(option);
    if (able.size() == 1) {
      refuse(option.name, " needs the rule ", able[0].slopes, " of the ", name(able[0].family),
             " family, not ", rule);
    }
    refuse(option.name, " is given, but the rule ", rule,
           " does not take it; these do: ", join(rule_names(able), ", "));
  });
}

void check_combinations(const Options& options) {
  if (options.require_convexity && !options.convexity)
    refuse("require_convexity is given, but convexity is switched off");
  const bool smooths = options.smoothing != Smoothing::off;
  if (!smooths && options.smoothing_loss != Loss::squared)
    refuse("smoothing_loss is given, but smoothing is off");
  const auto excludes = [&](bool is_given, const char* other) {
    if (smooths && is_given) refuse("smoothing cannot be combined with ", other);
  };
  excludes(options.require_convexity, "require_convexity");
  excludes(options.insert_knots, "insert_knots");
  excludes(options.left_slope || options.right_slope, "given end slopes");
  excludes(options.dydx.data != nullptr, "dydx");
}

/// The row that runs: the rule's own, or that of the variant which the options ask for.
int find_variant(const Options& options, int method) {
  const bool smooths = options.smoothing != Smoothing::off;
  if (!smooths && !options.insert_knots) return method;
  const auto variant = smooths ? math::Variant::smooths : math::Variant::inserts_knots;
  const std::span rows = method_rows();
  return static_cast<int>(std::ranges::find(rows, variant, &MethodRow::variant) - rows.begin());
}

math::Extras given_extras(const Options& options) {
  math::Extras extras;
  for (int kind = 0; kind < math::extra_kinds; ++kind) {
    if ((options.*math::extra_inputs[kind].view).data != nullptr)
      extras = extras.with(static_cast<math::Extra>(kind));
  }
  return extras;
}

}  // namespace

math::Traits traits_of(const math::Settings& settings) {
  return method_rows()[settings.method].traits;
}

math::Settings make_settings(const Options& options, Element x, Element y) {
  const cpu::DefaultFloatMode mode;
  check_values(options);
  check_dependent_values(options);
  const int method = find_method(options);
  check_taken(options, method);
  check_combinations(options);
  check_scales(options, method);
  const MethodRow& rule = method_rows()[method];
  const math::Settings settings{
      .method = find_variant(options, method),
      .left_slope = given(options.left_slope),
      .right_slope = given(options.right_slope),
      .missing_x = fill_value(options.missing, x),
      .missing_y = fill_value(options.missing, y),
      .duplicates = options.duplicates,
      .max_gap = given(options.max_gap),
      .sign = options.sign,
      .monotonicity = options.monotonicity,
      .lambda = options.lambda,
      .convexity = options.convexity,
      .zeta = options.zeta,
      .max_degree = static_cast<double>(options.max_degree),
      .as_published = options.as_published,
      .sign_tolerance = options.sign_tolerance.value_or(0),
      .flat_tolerance = given(options.flat_tolerance),
      .collinear_tolerance = given(options.collinear_tolerance),
      .polygon = options.polygon != 0 ? options.polygon : rule.polygon,
      .require_convexity = options.require_convexity,
      .smoothing = options.smoothing,
      .smoothing_loss = options.smoothing_loss,
      .extras = given_extras(options),
      .parameters = rule.parameters(options),
  };
  return in_precision(settings, options);
}

void check(const Query& query) {
  check_values(query);
  const math::QuantityTraits& quantity = math::traits_of(query.quantity);
  if (quantity.target_axis != math::Axis::x) {
    const auto [below, above] = ends_of(query);
    if (below.follows_curve()) {
      refuse("extrapolate is \"", name(below.rule), "\", but an ", quantity.name,
             " takes only nan or error");
    }
    if (below.has_values() || above.has_values() || below.rule != above.rule)
      refuse("an ", quantity.name, " takes one rule to extrapolate at both ends: nan or error");
  }
  if (query.from.data != nullptr && !quantity.takes_lower_limits) {
    refuse("from is given, but quantity is \"", name(query.quantity), "\" and not an integral");
  }
}

void check(const Execution& execution) { check_values(execution); }

}  // namespace engine

const Method& method(const Options& options) {
  engine::make_settings(options);
  return methods()[engine::find_method(options)];
}

Index knot_capacity(Index points, const Options& options) {
  const int growth = engine::traits_of(engine::make_settings(options)).growth;
  if (points < 0 || points > std::numeric_limits<Index>::max() / growth - 1) {
    engine::refuse("points is ", points, ", which no curve can have");
  }
  return math::knot_room(points, growth, options.x_period.has_value());
}

}  // namespace holdform
