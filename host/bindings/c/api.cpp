// The C API's calls that fit and evaluate.
#include <stdexcept>

#include "holdform/holdform.h"
#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/errors.hpp"
#include "host/bindings/c/stored_splines.hpp"

using holdform::Summary;
using holdform::bindings::from_c;
using holdform::bindings::guarded;
using holdform::bindings::Request;
using holdform::bindings::required;
using holdform::bindings::targets_from_c;
using holdform::bindings::to_c;

struct holdform_splines : holdform::bindings::StoredSplines {
  using StoredSplines::StoredSplines;
};

namespace {

Request for_handle(const holdform_options* options, holdform_status* status) {
  Request request = from_c(options, status);
  if (request.device) {
    throw std::invalid_argument(
        "options has on_device set, but a handle is in host memory: use holdform_fit_into and "
        "holdform_evaluate_knots");
  }
  return request;
}

Request for_scratch(const holdform_options* options, size_t* bytes) {
  Request request = from_c(options, nullptr);
  request.scratch_bytes = &required(bytes, "bytes");
  return request;
}

Summary resample(const holdform_array& x, const holdform_array& y, const holdform_array& at,
                 const holdform_array& out, const Request& request) {
  return resample(from_c(x, "x"), from_c(y, "y"), targets_from_c(at), from_c(out, "out"), request);
}

Summary fit(const holdform_array& x, const holdform_array& y, const holdform_knots& out,
            const Request& request) {
  return fit(from_c(x, "x"), from_c(y, "y"), from_c(out), request);
}

Summary evaluate(const holdform_knots& knots, const holdform_array& at, const holdform_array& out,
                 const Request& request) {
  return evaluate(from_c(knots, request.options), targets_from_c(at), from_c(out, "out"), request);
}

}  // namespace

holdform_error holdform_resample(holdform_array x, holdform_array y, holdform_array at,
                                 holdform_array out, holdform_status* status,
                                 const holdform_options* options, holdform_report* report) {
  return guarded(report, [&] { return resample(x, y, at, out, from_c(options, status)); });
}

holdform_error holdform_fit(holdform_array x, holdform_array y, holdform_splines** splines,
                            holdform_status* status, const holdform_options* options,
                            holdform_report* report) {
  return guarded(report, [&] {
    required(splines, "splines") = nullptr;
    *splines = new holdform_splines(from_c(x, "x"), from_c(y, "y"), for_handle(options, status));
    return (*splines)->summary();
  });
}

holdform_error holdform_evaluate(const holdform_splines* splines, holdform_array at,
                                 holdform_array out, holdform_status* status,
                                 const holdform_options* options, holdform_report* report) {
  return guarded(report, [&] {
    return required(splines, "splines")
        .evaluate(targets_from_c(at), from_c(out, "out"), for_handle(options, status));
  });
}

void holdform_free(holdform_splines* splines) { delete splines; }

holdform_knots holdform_knots_of(const holdform_splines* splines) {
  if (splines == nullptr) return {};
  const holdform::bindings::Knots& knots = splines->knots();
  return {to_c(knots.x), to_c(knots.y), to_c(knots.slopes), to_c(knots.degrees)};
}

holdform_error holdform_knot_capacity(int64_t points, int64_t* capacity,
                                      const holdform_options* options, holdform_report* report) {
  return guarded(report, [&] {
    required(capacity, "capacity") = knot_capacity(points, from_c(options, nullptr).options);
    return Summary{};
  });
}

holdform_error holdform_fit_into(holdform_array x, holdform_array y, holdform_knots out,
                                 holdform_status* status, const holdform_options* options,
                                 holdform_report* report) {
  return guarded(report, [&] { return fit(x, y, out, from_c(options, status)); });
}

holdform_error holdform_evaluate_knots(holdform_knots knots, holdform_array at, holdform_array out,
                                       holdform_status* status, const holdform_options* options,
                                       holdform_report* report) {
  return guarded(report, [&] { return evaluate(knots, at, out, from_c(options, status)); });
}

holdform_error holdform_resample_scratch_bytes(holdform_array x, holdform_array y,
                                               holdform_array at, holdform_array out, size_t* bytes,
                                               const holdform_options* options,
                                               holdform_report* report) {
  return guarded(report, [&] { return resample(x, y, at, out, for_scratch(options, bytes)); });
}

holdform_error holdform_fit_scratch_bytes(holdform_array x, holdform_array y, holdform_knots out,
                                          size_t* bytes, const holdform_options* options,
                                          holdform_report* report) {
  return guarded(report, [&] { return fit(x, y, out, for_scratch(options, bytes)); });
}

holdform_error holdform_evaluate_scratch_bytes(holdform_knots knots, holdform_array at,
                                               holdform_array out, size_t* bytes,
                                               const holdform_options* options,
                                               holdform_report* report) {
  return guarded(report, [&] { return evaluate(knots, at, out, for_scratch(options, bytes)); });
}
