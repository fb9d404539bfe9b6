#include "host/engine/settings.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "holdform/holdform.hpp"
#include "host/engine/methods.hpp"
#include "host/engine/refuse.hpp"
#include "kernels/cpu/float_mode.hpp"
#include "kernels/math/quantities.hpp"
#include "kernels/math/rules/costantini.hpp"

namespace holdform {
namespace engine {
namespace {

/// Far above any machine's cores. OpenMP ends the process when it cannot start a thread.
constexpr int most_threads = 4096;

template <class Enum>
Enum known(const char* option, Enum value) {
  if (name(value).empty()) refuse(option, " has the unknown value ", static_cast<int>(value));
  return value;
}

void require(bool holds, const char* option, double value, const char* rule) {
  if (!holds) refuse(option, " is ", value, ", but must be ", rule);
}

math::Given finite(const char* option, std::optional<double> value) {
  if (!value) return {};
  require(std::isfinite(*value), option, *value, "finite");
  return {*value};
}

math::Given tolerance(const char* option, std::optional<double> value) {
  if (value) require(*value >= 0, option, *value, "at least 0");
  return finite(option, value);
}

/// A fill value such as 1e20 is another number once it has been stored as a float.
math::Given fill_value(std::optional<double> value, Element element) {
  if (!value) return {};
  const auto rounded = static_cast<float>(*value);
  return {element == Element::float32 && std::isfinite(rounded) ? rounded : *value};
}

void check_rule_parameters(const Options& options) {
  const auto within = [](const char* option, double value, double low, double high) {
    if (!(value >= low && value <= high))
      refuse(option, " is ", value, ", but must be from ", low, " to ", high);
  };
  if (options.mean_weight) within("mean_weight", *options.mean_weight, 1, 2);
  within("costantini_k", options.costantini_k, 1, 499);
  within("costantini_q", options.costantini_q, 2 * options.costantini_k + 1, 1000);
  require(options.gasparo_phi >= 0 && options.gasparo_phi < 1, "gasparo_phi", options.gasparo_phi,
          "at least 0 and below 1");
  within("beatson_chi", options.beatson_chi, 1, 2);
  within("frey_sweeps", options.frey_sweeps, 0, 1000);
}

int find_method(const Options& options) {
  const Family family = known("family", options.family);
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

/// The options of the rules that minimise an energy. Returns the sides of the polygon.
int check_constraints(const Options& options, const MethodRow& rule) {
  const auto refuse_unless = [&](bool honoured, const char* option) {
    if (honoured) return;
    std::string able;
    for (const MethodRow& row : method_rows().first(methods().size())) {
      if (row.polygon > 0) able.append(able.empty() ? "" : ", ").append(row.name);
    }
    refuse(option, " is given, but the rule ", rule.name, " does not take it; these do: ", able);
  };
  refuse_unless(options.polygon == 0 || rule.polygon > 0, "polygon");
  refuse_unless(!options.require_convexity || rule.polygon > 0, "require_convexity");
  if (options.polygon != 0 && options.polygon != 6 && options.polygon != 10)
    refuse("polygon is ", options.polygon, ", but must be 6 or 10");
  if (options.require_convexity && !options.convexity)
    refuse("require_convexity is given, but convexity is switched off");
  return options.polygon != 0 ? options.polygon : rule.polygon;
}

/// The row that runs: the rule's own, or that of the variant which the options ask for.
int find_variant(const Options& options, int method) {
  const bool smooths = known("smoothing", options.smoothing) != Smoothing::off;
  if (!smooths && !options.insert_knots) return method;
  const char* const option = smooths ? "smoothing" : "insert_knots";
  const auto variant = smooths ? math::Variant::smooths : math::Variant::inserts_knots;
  const std::span rows = method_rows();
  const auto row = std::ranges::find(rows, variant, &MethodRow::variant);
  if (row->name != rows[method].name)
    refuse(option, " needs the rule ", row->name, " of the cubic family, not ", rows[method].name);

  const auto excludes = [&](bool given, const char* other) {
    if (given) refuse(option, " cannot be combined with ", other);
  };
  excludes(options.require_convexity, "require_convexity");
  excludes(smooths && options.insert_knots, "insert_knots");
  excludes(smooths && (options.left_slope || options.right_slope), "given end slopes");
  return static_cast<int>(row - rows.begin());
}

math::Extras given_extras(const Options& options, const MethodRow& rule) {
  math::Extras given;
  for (int kind = 0; kind < math::extra_kinds; ++kind) {
    const auto& [name, view] = math::extra_inputs[kind];
    if ((options.*view).data == nullptr) continue;
    if (!rule.takes.has(static_cast<math::Extra>(kind)))
      refuse(name, " is given, but the rule ", rule.name, " takes none");
    given = given.with(static_cast<math::Extra>(kind));
  }
  return given;
}

}  // namespace

math::Traits traits_of(const math::Settings& settings) {
  return method_rows()[settings.method].traits;
}

math::Settings make_settings(const Options& options, Element x, Element y) {
  const cpu::DefaultFloatMode mode;
  if (options.max_gap) require(*options.max_gap > 0, "max_gap", *options.max_gap, "above 0");
  require(options.lambda > 0 && options.lambda < 0.5, "lambda", options.lambda,
          "between 0 and 0.5");
  require(options.zeta >= 0 && options.zeta <= 0.5, "zeta", options.zeta, "from 0 to 0.5");
  require(options.max_degree >= 3, "max_degree", options.max_degree, "at least 3");
  check_rule_parameters(options);
  const math::Given sign_tolerance = tolerance("sign_tolerance", options.sign_tolerance);
  const int method = find_method(options);
  return {
      .method = find_variant(options, method),
      .left_slope = finite("left_slope", options.left_slope),
      .right_slope = finite("right_slope", options.right_slope),
      .missing_x = fill_value(options.missing, x),
      .missing_y = fill_value(options.missing, y),
      .duplicates = known("duplicates", options.duplicates),
      .max_gap = {options.max_gap.value_or(math::not_a_number)},
      .sign = options.sign,
      .monotonicity = known("monotonicity", options.monotonicity),
      .lambda = options.lambda,
      .convexity = options.convexity,
      .zeta = options.zeta,
      .max_degree = static_cast<double>(options.max_degree),
      .as_published = options.as_published,
      .sign_tolerance = sign_tolerance ? sign_tolerance.value : 0,
      .flat_tolerance = tolerance("flat_tolerance", options.flat_tolerance),
      .collinear_tolerance = tolerance("collinear_tolerance", options.collinear_tolerance),
      .polygon = check_constraints(options, method_rows()[method]),
      .require_convexity = options.require_convexity,
      .smoothing = options.smoothing,
      .extras = given_extras(options, method_rows()[method]),
      .mean_weight = {options.mean_weight.value_or(math::not_a_number)},
      .costantini_rho = math::Costantini::rho(options.costantini_q, options.costantini_k),
      .gasparo_phi = options.gasparo_phi,
      .beatson_chi = options.beatson_chi,
      .frey_sweeps = options.frey_sweeps,
  };
}

void check(const Query& query) {
  known("quantity", query.quantity);
  known("extrapolate", query.extrapolate);
  const bool extends =
      query.extrapolate == Extrapolate::clamp || query.extrapolate == Extrapolate::linear;
  const math::QuantityTraits& quantity = math::traits_of(query.quantity);
  if (quantity.target_axis != math::Axis::x && extends) {
    refuse("extrapolate is \"", name(query.extrapolate), "\", but an ", quantity.name,
           " takes only nan or error");
  }
  if (query.from.data != nullptr && !quantity.takes_lower_limits) {
    refuse("from is given, but quantity is \"", name(query.quantity), "\" and not an integral");
  }
}

void check(const Execution& execution) {
  known("backend", execution.backend);
  known("instruction_set", execution.instruction_set);
  if (execution.threads < 0 || execution.threads > most_threads) {
    refuse("threads is ", execution.threads, ", but must be from 0 to ", most_threads);
  }
}

}  // namespace engine

const Method& method(const Options& options) {
  engine::make_settings(options);
  return methods()[engine::find_method(options)];
}

Index knot_capacity(Index points, const Options& options) {
  const int growth = engine::traits_of(engine::make_settings(options)).growth;
  if (points < 0 || points > std::numeric_limits<Index>::max() / growth) {
    engine::refuse("points is ", points, ", which no curve can have");
  }
  return math::slots_for(points, growth);
}

}  // namespace holdform
