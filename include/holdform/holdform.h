/* The C API: shape-preserving splines through batches of curves, in host or device memory.
 *
 * No function prints, aborts or throws, and any number of threads may call at once. Outputs must
 * not overlap inputs. docs/options.md explains the options.
 *
 * audit.h, bezier.h, remap.h, surface.h and info.h have the rest of the API. The structs that they
 * return belong to the library and begin with their size, since later releases add fields. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

/* What became of a call. The numbers are stable. */
typedef enum holdform_error {
  HOLDFORM_OK = 0,
  HOLDFORM_INVALID_ARGUMENT = 1, /* Nothing was written. */
  HOLDFORM_BACKEND_ERROR = 2,    /* The back end asked for is absent, or failed. */
  HOLDFORM_CURVES_FAILED = 3,    /* Some curves have NaN results; the others are done. */
  HOLDFORM_OUT_OF_MEMORY = 4,
  HOLDFORM_INTERNAL_ERROR = 5
} holdform_error;

/* What became of a curve. The numbers are stable, and later releases may add more. */
typedef struct holdform_status {
  uint8_t failure;  /* 0, or one of the failures below. */
  uint8_t warnings; /* Any of the warnings below, as bits. */
} holdform_status;

enum {
  HOLDFORM_TOO_FEW_POINTS = 1,
  HOLDFORM_UNSORTED_X = 2,
  HOLDFORM_REPEATED_X = 3,
  HOLDFORM_INFINITE_VALUE = 4,
  HOLDFORM_OVERFLOW = 5,
  HOLDFORM_OUT_OF_RANGE = 6,
  HOLDFORM_NEGATIVE_TENSION = 7,
  HOLDFORM_INFEASIBLE_CONVEXITY = 8,
  HOLDFORM_INFEASIBLE_C2 = 9,
  HOLDFORM_NOT_POSITIVE = 10,
  HOLDFORM_EXCEEDS_PERIOD = 11,
  HOLDFORM_UNDERFLOW = 12,
  HOLDFORM_UNSORTED_EDGES = 13
};

enum {
  HOLDFORM_DEGREE_LIMIT = 1,
  HOLDFORM_END_SLOPE = 2,
  HOLDFORM_NOT_CONVERGED = 4,
  HOLDFORM_ROUNDED_KNOT = 8
};

/* The criteria of shape, as bits. */
enum { HOLDFORM_SIGN = 1, HOLDFORM_MONOTONICITY = 2, HOLDFORM_CONVEXITY = 4 };

/* Filled by every call that is given one. The counts stay 0 on device memory. */
typedef struct holdform_report {
  int64_t curves;
  int64_t failed;
  int64_t warned;
  int64_t highest_degree;
  char message[1024]; /* What went wrong, naming the argument; empty after HOLDFORM_OK. */
} holdform_report;

/* Names the options that were set but had no effect, and says why the automatic back end fell back
 * from a GPU to the CPU. Empty if there is nothing to say. It points into the report. */
const char* holdform_note(const holdform_report* report);

enum { HOLDFORM_FLOAT64 = 0, HOLDFORM_FLOAT32 = 1, HOLDFORM_INT32 = 2, HOLDFORM_EVENLY = 3 };
enum { HOLDFORM_MAX_RANK = 7 };

/* A view of the caller's memory. The last dimension runs along a curve, and those before it number
 * the curves. An input is repeated along dimensions that it lacks or whose size is 1, so one row
 * of x serves all curves. Rank 0 stands for no array. */
typedef struct holdform_array {
  void* data;
  int32_t element;
  int32_t rank;
  int64_t shape[HOLDFORM_MAX_RANK];
  int64_t strides[HOLDFORM_MAX_RANK]; /* In elements; may be negative. */
  const int64_t* offsets;             /* Ragged only. */
} holdform_array;

/* Curves of equal length, one after another. */
holdform_array holdform_dense(const void* data, int element, int64_t curves, int64_t points);

/* Point j of curve i is data[i * curve_stride + j * point_stride]. */
holdform_array holdform_strided(const void* data, int element, int64_t curves, int64_t points,
                                int64_t curve_stride, int64_t point_stride);

/* Curve i is data[offsets[i]] up to data[offsets[i + 1]]; data has `size` elements. */
holdform_array holdform_ragged(const void* data, int element, int64_t size, int64_t curves,
                               const int64_t* offsets);

/* For `at`: so many points in equal steps from each curve's first knot to its last. */
holdform_array holdform_evenly(int64_t count);

typedef struct holdform_optional {
  int64_t is_given;
  double value;
} holdform_optional;

holdform_optional holdform_given(double value);

#include "generated/options.h" /* Defines holdform_options. */

void holdform_default_options(holdform_options* options, size_t size);
#define HOLDFORM_DEFAULT_OPTIONS(options) holdform_default_options(options, sizeof *(options))

/* Below, `status`, `options` and `report` may be null. `status` has an entry per curve. */

/* Results at the points asked for. Each spline is dropped as soon as it has been used. */
holdform_error holdform_resample(holdform_array x, holdform_array y, holdform_array at,
                                 holdform_array out, holdform_status* status,
                                 const holdform_options* options, holdform_report* report);

/* Fitted splines in host memory that the library owns. */
typedef struct holdform_splines holdform_splines;

/* Sets *splines to a new handle after HOLDFORM_OK or HOLDFORM_CURVES_FAILED, and else to null. */
holdform_error holdform_fit(holdform_array x, holdform_array y, holdform_splines** splines,
                            holdform_status* status, const holdform_options* options,
                            holdform_report* report);

holdform_error holdform_evaluate(const holdform_splines* splines, holdform_array at,
                                 holdform_array out, holdform_status* status,
                                 const holdform_options* options, holdform_report* report);

void holdform_free(holdform_splines* splines);

/* Fitted splines as arrays. A row holds a curve's knots in ascending x, then padding where x is
 * NaN. Degrees are int32: each belongs to the segment right of its knot, and 0 means none.
 *
 * Those of a handle or an audit keep the scales of their fit in every call. In the caller's own
 * memory they have the log_x, log_y, x_period, y_period and lone_sample of each call's options, and
 * none in a call that takes no options. */
typedef struct holdform_knots {
  holdform_array x;
  holdform_array y;
  holdform_array slopes;
  holdform_array degrees;
} holdform_knots;

/* Valid until the handle is freed. */
holdform_knots holdform_knots_of(const holdform_splines* splines);

/* The room that each row of knots needs for a curve of so many points. */
holdform_error holdform_knot_capacity(int64_t points, int64_t* capacity,
                                      const holdform_options* options, holdform_report* report);

/* Fits into the caller's memory. With out.x and out.y of rank 0, slopes and degrees alone are
 * written, each at the place of its point in y. */
holdform_error holdform_fit_into(holdform_array x, holdform_array y, holdform_knots out,
                                 holdform_status* status, const holdform_options* options,
                                 holdform_report* report);

holdform_error holdform_evaluate_knots(holdform_knots knots, holdform_array at, holdform_array out,
                                       holdform_status* status, const holdform_options* options,
                                       holdform_report* report);

/* The scratch memory that holdform_resample, holdform_fit_into or holdform_evaluate_knots needs on
 * the current device, given the same arrays and options. */
holdform_error holdform_resample_scratch_bytes(holdform_array x, holdform_array y,
                                               holdform_array at, holdform_array out, size_t* bytes,
                                               const holdform_options* options,
                                               holdform_report* report);
holdform_error holdform_fit_scratch_bytes(holdform_array x, holdform_array y, holdform_knots out,
                                          size_t* bytes, const holdform_options* options,
                                          holdform_report* report);
holdform_error holdform_evaluate_scratch_bytes(holdform_knots knots, holdform_array at,
                                               holdform_array out, size_t* bytes,
                                               const holdform_options* options,
                                               holdform_report* report);

/* Phrases for people. They are never null, and are not to be freed. */
const char* holdform_describe_error(int error);
const char* holdform_describe_failure(int failure);
const char* holdform_describe_warning(int warning);
const char* holdform_version(void);

#ifdef __cplusplus
}
#endif
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
