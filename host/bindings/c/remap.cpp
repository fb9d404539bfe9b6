#include "holdform/remap.h"

#include <cstddef>

#include "host/bindings/c/convert.hpp"
#include "host/bindings/c/errors.hpp"
#include "host/bindings/c/sized_options.hpp"

using namespace holdform;
using namespace holdform::bindings;

void holdform_default_remap_options(holdform_remap_options* options, size_t size) {
  write_defaults({}, options, size);
}

holdform_error holdform_remap(holdform_array edges, holdform_array means, holdform_array new_edges,
                              holdform_array out, holdform_status* status,
                              const holdform_remap_options* options, holdform_report* report) {
  return guarded(report, [&] {
    constexpr std::size_t first_size = offsetof(holdform_remap_options, stream) + sizeof(void*);
    const holdform_remap_options c =
        with_defaults({}, options, first_size, "HOLDFORM_DEFAULT_REMAP_OPTIONS");
    RemapOptions own{.amounts = c.amounts != 0};
    if (c.outside != nullptr) own.outside = parse<Uncovered>(c.outside);
    if (c.missing_layers != nullptr) own.missing_layers = parse<Uncovered>(c.missing_layers);
    if (c.missing.is_given != 0) own.missing = c.missing.value;
    Request request = from_c(nullptr, status);
    request.execution = execution_of(c);
    if (c.on_device != 0) request.device = {static_cast<CUstream_st*>(c.stream)};
    return remap(from_c(edges, "edges"), from_c(means, "means"), from_c(new_edges, "new_edges"),
                 from_c(out, "out"), own, request);
  });
}
