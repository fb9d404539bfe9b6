#include "host/bindings/python/settings.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <type_traits>

namespace nb = nanobind;

namespace holdform::bindings {
namespace {

/// Calls visit(keyword, field) for each option. Options in _options.py gives their types.
template <class Visit>
void for_each_setting(Request& request, Visit visit) {
  Options& options = request.options;
  visit("family", options.family);
  visit("slopes", options.slopes);
  visit("left_slope", options.left_slope);
  visit("right_slope", options.right_slope);
  visit("mean_weight", options.mean_weight);
  visit("costantini_q", options.costantini_q);
  visit("costantini_k", options.costantini_k);
  visit("gasparo_phi", options.gasparo_phi);
  visit("beatson_chi", options.beatson_chi);
  visit("frey_sweeps", options.frey_sweeps);
  visit("missing", options.missing);
  visit("duplicates", options.duplicates);
  visit("max_gap", options.max_gap);
  visit("sign", options.sign);
  visit("monotonicity", options.monotonicity);
  visit("lambda_", options.lambda);
  visit("convexity", options.convexity);
  visit("zeta", options.zeta);
  visit("max_degree", options.max_degree);
  visit("sign_tolerance", options.sign_tolerance);
  visit("flat_tolerance", options.flat_tolerance);
  visit("collinear_tolerance", options.collinear_tolerance);
  visit("as_published", options.as_published);
  visit("polygon", options.polygon);
  visit("require_convexity", options.require_convexity);
  visit("insert_knots", options.insert_knots);
  visit("smoothing", options.smoothing);
  visit("quantity", request.query.quantity);
  visit("extrapolate", request.query.extrapolate);
  visit("backend", request.execution.backend);
  visit("threads", request.execution.threads);
  visit("devices", request.execution.devices);
}

template <class T>
constexpr const char* kind_of() {
  if (std::is_same_v<T, bool>) return "True or False";
  if (std::is_integral_v<T>) return "a 32-bit integer";
  if (std::is_same_v<T, std::string>) return "a string";
  return std::is_same_v<T, std::vector<int>> ? "a list of integers" : "a number";
}

template <class T>
void assign(std::string_view keyword, nb::handle value, T& field) {
  if constexpr (std::is_enum_v<T>) {
    std::string word;
    assign(keyword, value, word);
    field = parse<T>(word);
  } else if (!nb::try_cast(value, field)) {
    const std::string found = nb::repr(value).c_str();
    throw nb::type_error(
        (std::string(keyword) + " must be " + kind_of<T>() + ", not " + found).c_str());
  }
}

}  // namespace

Request read_settings(const nb::dict& settings) {
  Request request;
  for (const auto item : settings) {
    const auto keyword = nb::cast<std::string_view>(item.first);
    bool is_known = false;
    for_each_setting(request, [&](std::string_view name, auto& field) {
      if (name != keyword) return;
      is_known = true;
      if (!item.second.is_none()) assign(keyword, item.second, field);
    });
    if (!is_known) throw nb::type_error(("unknown option '" + std::string(keyword) + "'").c_str());
  }
  return request;
}

}  // namespace holdform::bindings
