/* The C API: the means of layers onto new layers, with the same total and no new extrema.
 * docs/remapping.md has the method, and the rules for layers that are not covered. */
#pragma once

#include "holdform/holdform.h"

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

/* Start from HOLDFORM_DEFAULT_REMAP_OPTIONS(&options). A null word means the default. */
typedef struct holdform_remap_options {
  uint64_t size;              /* Of this struct, as the caller knows it. */
  int64_t amounts;            /* The data and the results are each a mean times a thickness. */
  const char* outside;        /* "nan", "skip", "zero", "clamp" or "error". */
  const char* missing_layers; /* "nan", "skip" or "zero". */
  holdform_optional missing;  /* A fill value among the means, taken as NaN. */
  const char* backend;
  int64_t threads;
  int64_t on_device; /* The arrays and statuses are in device memory, and work is only queued. */
  void* stream;      /* Its cudaStream_t. */
} holdform_remap_options;

void holdform_default_remap_options(holdform_remap_options* options, size_t size);
#define HOLDFORM_DEFAULT_REMAP_OPTIONS(options) \
  holdform_default_remap_options(options, sizeof *(options))

/* Each column has one more of `edges` than of `means`, and one more of `new_edges` than of `out`.
 * Tracers along a dimension that the edges lack share the work on them. `status`, `options` and
 * `report` may be null. */
holdform_error holdform_remap(holdform_array edges, holdform_array means, holdform_array new_edges,
                              holdform_array out, holdform_status* status,
                              const holdform_remap_options* options, holdform_report* report);

#ifdef __cplusplus
}
#endif
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
