/* Generated from host/engine/option_table.cpp by the target `generate`. Do not edit. */
/* A part of holdform.h, which programs include instead. */
/* clang-format off */
#pragma once

/* Start from HOLDFORM_DEFAULT_OPTIONS(&options). Later releases add fields at the end, and give
 * them their defaults in programs built with this header. A null word means the default. */
typedef struct holdform_options {
  /* Of this struct, as the caller knows it. */
  uint64_t size;
  /* The kind of segment.
   * "variable", "cubic", "quadratic" or "linear". */
  const char* family;
  /* The rule that chooses the slopes, among those of the family. */
  const char* slopes;
  /* The slope at the smallest x. */
  holdform_optional left_slope;
  /* The slope at the largest x. */
  holdform_optional right_slope;
  /* The weight of the steeper chord in the mean. */
  holdform_optional mean_weight;
  /* The rule's q, which must be above 2 k. The defaults give fritsch-butland. */
  int64_t costantini_q;
  /* The rule's k. A larger one tightens the curve. */
  int64_t costantini_k;
  /* The steepness of the straight piece; 0 gives yan. */
  double gasparo_phi;
  /* How far a new knot is moved off the cubic. */
  double beatson_chi;
  /* Passes over the slopes. */
  int64_t frey_sweeps;
  /* A fill value in x or y. Its point is skipped, as one with NaN is. */
  holdform_optional missing;
  /* What to do with points that share an x but not a y; first is in the input's order.
   * "fail", "mean", "first" or "last". */
  const char* duplicates;
  /* Results are NaN between points further apart than this. */
  holdform_optional max_gap;
  /* Keep the sign of the data. */
  int64_t sign;
  /* Keep monotonicity: strict puts extrema on data points, and weak lets them lie beside.
   * "strict", "weak" or "off". */
  const char* monotonicity;
  /* With weak monotonicity, the share of a segment beside an extremum that may run the other way. */
  double lambda;
  /* Keep convexity. */
  int64_t convexity;
  /* A slope keeps this share of the way from each chord's, which bounds the degrees. */
  double zeta;
  /* A segment that needs more becomes its chord, and its curve gets a warning. */
  int64_t max_degree;
  /* |y| up to this counts as zero. */
  holdform_optional sign_tolerance;
  /* A chord with |slope| up to this counts as flat. */
  holdform_optional flat_tolerance;
  /* Chords whose slopes differ by up to this count as collinear. */
  holdform_optional collinear_tolerance;
  /* Follow a rule's paper even where that loses the shape. */
  int64_t as_published;
  /* Sides of the polygon that stands in for the region of monotone slopes. */
  int64_t polygon;
  /* Keep convexity too; a curve fails if no cubic can. */
  int64_t require_convexity;
  /* Add knots where a curve needs them to be C2. */
  int64_t insert_knots;
  /* Fit the nearest monotone curve instead of interpolating.
   * "off", "monotone", "increasing" or "decreasing". */
  const char* smoothing;
  /* Each point's tension, from 0 to infinity. NaN leaves it to the rule. */
  holdform_array tension;
  /* What to compute at each point.
   * "value", "first-derivative", "second-derivative", "integral" or "inverse". */
  const char* quantity;
  /* What a curve is outside its range; error fails the curve.
   * "nan", "clamp", "linear" or "error". */
  const char* extrapolate;
  /* An integral's lower limit for each point. */
  holdform_array from;
  /* Where to compute; auto takes a GPU only where that pays.
   * "auto", "cpu" or "cuda". */
  const char* backend;
  /* CPU threads. */
  int64_t threads;
  /* If not 0, all arrays, offsets and statuses are in the memory of the current CUDA device. */
  int64_t on_device;
  /* On a device, a call queues its work here and returns; only the statuses tell of failures. */
  void* stream;
  /* Device memory; if null, a call takes what it needs from the stream's pool. */
  void* scratch;
  /* The size of `scratch`. */
  uint64_t scratch_bytes;
  /* Interpolate in the logarithm of x. */
  int64_t log_x;
  /* Interpolate the logarithm of y. */
  int64_t log_y;
  /* The curve repeats after this much x. */
  holdform_optional x_period;
  /* y is an angle with this full turn, and takes the short way round. */
  holdform_optional y_period;
  /* A curve with one usable point keeps it, and does not fail. */
  int64_t lone_sample;
  /* Another rule for above the largest x.
   * "nan", "clamp", "linear" or "error". */
  const char* extrapolate_above;
  /* A constant below the smallest x, in place of a rule. */
  holdform_optional fill_below;
  /* A constant above the largest x. */
  holdform_optional fill_above;
  /* For an inverse, the smallest or the largest x. For an x that doubles back, the passage to take, in the input's order.
   * "off", "first" or "last". */
  const char* crossing;
  /* Each point's slope. NaN leaves it to the end slopes above, or to the rule. */
  holdform_array dydx;
  /* The error that smoothing minimises; outliers do not drag the absolute one.
   * "squared" or "absolute". */
  const char* smoothing_loss;
  /* Of the arithmetic; single is for float32 data, under opt and the local rules.
   * "double" or "single". */
  const char* precision;
} holdform_options;
