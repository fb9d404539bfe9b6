// holdform._core: hands arrays to the library. The Python files work out shapes and allocate.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>

#include <cstdint>

#include "host/bindings/calls.hpp"
#include "host/bindings/python/analysis.hpp"
#include "host/bindings/python/group.hpp"
#include "host/bindings/python/info.hpp"
#include "host/bindings/python/one_curve.hpp"
#include "host/bindings/python/operands.hpp"
#include "host/bindings/python/settings.hpp"
#include "host/bindings/python/without_gil.hpp"

#if defined(_OPENMP)
#include <omp.h>
#endif

namespace nb = nanobind;

namespace holdform::bindings {
namespace {

/// One call: its arrays by name, its settings, and where its statuses go.
class Call {
 public:
  /// `status` has two bytes for each curve in its last dimension. `stream` is for device arrays.
  Call(const nb::dict& arrays, const nb::dict& settings, const Tensor& status,
       std::optional<std::uintptr_t> stream)
      : arrays_(arrays), request_(arrays_.request(settings)) {
    request_.statuses.data = static_cast<Status*>(const_cast<void*>(status.data()));
    for (std::size_t d = 0; d + 1 < status.ndim(); ++d) {
      request_.statuses.strides.push_back(status.stride(d) / Index{sizeof(Status)});
    }
    if (stream) request_.device = {.stream = reinterpret_cast<CUstream_st*>(*stream)};
  }

  [[nodiscard]] Summary resample() const {
    return bindings::resample(arrays_["x"], arrays_["y"], targets(), arrays_["out"], request_);
  }
  [[nodiscard]] Summary fit() const {
    return bindings::fit(arrays_["x"], arrays_["y"], arrays_.knots(), request_);
  }
  [[nodiscard]] Summary evaluate() const {
    return bindings::evaluate(arrays_.knots(), targets(), arrays_["out"], request_);
  }

  [[nodiscard]] Summary remap(RemapOptions options) const {
    options.missing = request_.options.missing;
    return bindings::remap(arrays_["edges"], arrays_["means"], arrays_["new_edges"], arrays_["out"],
                           options, request_);
  }

 private:
  /// Without points, there are as many even ones as the output has room for.
  [[nodiscard]] Targets targets() const {
    Targets at{arrays_["at"]};
    if (at.points.is_absent()) at.evenly = arrays_["out"].shape.back();
    return at;
  }

  Operands arrays_;
  Request request_;
};

/// Returns the number of curves that failed.
template <Summary (Call::*run)() const>
Index run_call(const nb::dict& arrays, const nb::dict& settings, const Tensor& status,
               std::optional<std::uintptr_t> stream) {
  const Call call(arrays, settings, status, stream);
  return without_gil([&] { return (call.*run)(); }).failed;
}

Index run_remap(bool amounts, std::string_view outside, std::string_view missing_layers,
                const nb::dict& arrays, const nb::dict& settings, const Tensor& status,
                std::optional<std::uintptr_t> stream) {
  const RemapOptions options{amounts, parse<Uncovered>(outside), parse<Uncovered>(missing_layers)};
  const Call call(arrays, settings, status, stream);
  return without_gil([&] { return call.remap(options); }).failed;
}

/// Ends the calling thread's idle OpenMP team, for which libgomp would wait forever after a fork.
void release_threads() {
#if defined(_OPENMP)
  // Naming a device, even the host, would load libgomp's offload plugins, which start CUDA.
  omp_pause_resource_all(omp_pause_soft);
#endif
}

}  // namespace

void define(nb::module_& module) {
  const auto define_call = [&](const char* name, auto function) {
    module.def(name, function, nb::arg("arrays"), nb::arg("settings"), nb::arg("status"),
               nb::arg("stream").none());
  };
  define_call("resample", &run_call<&Call::resample>);
  define_call("fit", &run_call<&Call::fit>);
  define_call("evaluate", &run_call<&Call::evaluate>);
  module.def("remap", &run_remap, nb::arg("amounts"), nb::arg("outside"), nb::arg("missing_layers"),
             nb::arg("arrays"), nb::arg("settings"), nb::arg("status"), nb::arg("stream").none());

  module.def("resample_curve", &resample_curve);
  module.def("knot_capacity", [](Index points, const nb::dict& settings) {
    return knot_capacity(points, read_settings(settings).options);
  });
  module.def("ignored_settings", &ignored_settings);
  define_analysis(module);
  define_group(module);
  define_info(module);
  module.def("release_threads", &release_threads);
  const nb::exception<BackendError> backend_error(module, "BackendError", PyExc_RuntimeError);
}

}  // namespace holdform::bindings

NB_MODULE(_core, module) { holdform::bindings::define(module); }
