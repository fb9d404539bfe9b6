#include <algorithm>
#include <cstddef>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

#include "host/bindings/c/convert.hpp"

namespace holdform::bindings {
namespace {

// Where the struct of release 0.1 ends. Every field is a multiple of 8 bytes, so that a new one
// never lands in the padding of an older struct.
constexpr std::size_t first_size = offsetof(holdform_options, scratch_bytes) + sizeof(uint64_t);

/// Calls visit(name, C field, C++ field) for each option.
template <class Visit>
void for_each_option(holdform_options& c, Request& request, Visit visit) {
  Options& options = request.options;
  visit("family", c.family, options.family);
  visit("slopes", c.slopes, options.slopes);
  visit("left_slope", c.left_slope, options.left_slope);
  visit("right_slope", c.right_slope, options.right_slope);
  visit("mean_weight", c.mean_weight, options.mean_weight);
  visit("costantini_q", c.costantini_q, options.costantini_q);
  visit("costantini_k", c.costantini_k, options.costantini_k);
  visit("gasparo_phi", c.gasparo_phi, options.gasparo_phi);
  visit("beatson_chi", c.beatson_chi, options.beatson_chi);
  visit("frey_sweeps", c.frey_sweeps, options.frey_sweeps);
  visit("missing", c.missing, options.missing);
  visit("duplicates", c.duplicates, options.duplicates);
  visit("max_gap", c.max_gap, options.max_gap);
  visit("sign", c.sign, options.sign);
  visit("monotonicity", c.monotonicity, options.monotonicity);
  visit("lambda", c.lambda, options.lambda);
  visit("convexity", c.convexity, options.convexity);
  visit("zeta", c.zeta, options.zeta);
  visit("max_degree", c.max_degree, options.max_degree);
  visit("sign_tolerance", c.sign_tolerance, options.sign_tolerance);
  visit("flat_tolerance", c.flat_tolerance, options.flat_tolerance);
  visit("collinear_tolerance", c.collinear_tolerance, options.collinear_tolerance);
  visit("as_published", c.as_published, options.as_published);
  visit("polygon", c.polygon, options.polygon);
  visit("require_convexity", c.require_convexity, options.require_convexity);
  visit("insert_knots", c.insert_knots, options.insert_knots);
  visit("smoothing", c.smoothing, options.smoothing);
  visit("tension", c.tension, request.extra(math::Extra::tension));
  visit("quantity", c.quantity, request.query.quantity);
  visit("extrapolate", c.extrapolate, request.query.extrapolate);
  visit("from", c.from, request.from);
  visit("backend", c.backend, request.execution.backend);
  visit("threads", c.threads, request.execution.threads);
}

/// Numbers start at the C++ defaults. For the other fields, zero means the default.
holdform_options defaults() noexcept {
  holdform_options c{};
  Request request;
  for_each_option(c, request, []<class C, class Cpp>(const char*, C& field, const Cpp& value) {
    if constexpr (std::is_arithmetic_v<C>) field = value;
  });
  return c;
}

template <class C, class Cpp>
void assign(const char* name, const C& field, Cpp& value) {
  if constexpr (std::is_same_v<C, holdform_array>) {
    value = from_c(field, name);
  } else if constexpr (std::is_same_v<C, holdform_optional>) {
    if (field.is_given != 0) value = field.value;
  } else if constexpr (std::is_enum_v<Cpp>) {
    if (field != nullptr) value = parse<Cpp>(field);
  } else if constexpr (std::is_pointer_v<C>) {
    if (field != nullptr) value = field;
  } else {
    value = static_cast<Cpp>(field);
    if (std::is_same_v<Cpp, int> && static_cast<C>(value) != field) {
      throw std::invalid_argument(name + (" is out of range: " + std::to_string(field)));
    }
  }
}

}  // namespace

static_assert(sizeof(holdform_status) == sizeof(Status));
static_assert(offsetof(holdform_status, warnings) == offsetof(Status, warnings));

Request from_c(const holdform_options* options, holdform_status* status) {
  Request request{.statuses = {reinterpret_cast<Status*>(status)}};
  if (options == nullptr) return request;
  if (options->size < first_size || options->size > sizeof(holdform_options)) {
    throw std::invalid_argument("options has size " + std::to_string(options->size) +
                                ": it did not start from HOLDFORM_DEFAULT_OPTIONS, or the program "
                                "was built for a later holdform than " +
                                std::string(version()));
  }
  holdform_options c = defaults();
  std::memcpy(&c, options, options->size);
  for_each_option(c, request,
                  [](auto name, auto& field, auto& value) { assign(name, field, value); });
  if (c.on_device != 0) {
    request.device = {static_cast<CUstream_st*>(c.stream), c.scratch, c.scratch_bytes};
  }
  return request;
}

}  // namespace holdform::bindings

void holdform_default_options(holdform_options* options, size_t size) {
  if (options == nullptr) return;
  holdform_options defaults = holdform::bindings::defaults();
  defaults.size = size;
  std::memset(options, 0, size);
  std::memcpy(options, &defaults, std::min(size, sizeof defaults));
}

holdform_optional holdform_given(double value) { return {1, value}; }
