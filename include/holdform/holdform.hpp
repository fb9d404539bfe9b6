// Shape-preserving splines through batches of curves in host memory.
//
// y has a row for each curve, and x has one too, or a single row that all share. A bad call throws
// std::invalid_argument before anything is written. A bad curve gets a status and NaN results, and
// leaves the others alone. Outputs must not overlap inputs. Any number of threads may call at once.
#pragma once

#include <span>

#include "holdform/options.hpp"
#include "holdform/points.hpp"
#include "holdform/splines.hpp"
#include "holdform/status.hpp"
#include "holdform/view.hpp"

namespace holdform {

/// Results at the points asked for. Each spline is dropped as soon as it has been used.
HOLDFORM_API Samples resample(const View& x, const View& y, const Points& at,
                              const Options& options = {}, const Query& query = {},
                              const Execution& execution = {});

HOLDFORM_API Splines fit(const View& x, const View& y, const Options& options = {},
                         const Execution& execution = {});

/// Gives the same bits and statuses as resample().
HOLDFORM_API Samples evaluate(const Splines& splines, const Points& at, const Query& query = {},
                              const Execution& execution = {});

// The forms below write into the caller's memory. `status` has an entry per curve, or is empty.

HOLDFORM_API Summary resample_into(const View& x, const View& y, const Points& at,
                                   const MutableView& out, std::span<Status> status = {},
                                   const Options& options = {}, const Query& query = {},
                                   const Execution& execution = {});

/// One of several quantities that were measured at the same x, with the place for its results.
struct Variable {
  View y;
  MutableView out;
  std::span<Status> status{};
};

/// resample_into() for each variable, with the same results. What depends on x alone is done once.
/// The summary counts the curves of all variables.
HOLDFORM_API Summary resample_variables_into(const View& x, std::span<const Variable> variables,
                                             const Points& at, const Options& options = {},
                                             const Query& query = {},
                                             const Execution& execution = {});

/// Each row of `out` has room for knot_capacity() knots.
///
/// Leave out.x and out.y empty to get slopes and degrees alone, each at the place of its point in
/// y, whatever the order of x. A point that is no knot then has slope NaN and degree 0.
HOLDFORM_API Summary fit_into(const View& x, const View& y, const SplineBuffers& out,
                              std::span<Status> status = {}, const Options& options = {},
                              const Execution& execution = {});

/// A curve without knots gets Failure::too_few_points.
HOLDFORM_API Summary evaluate_into(const SplineView& splines, const Points& at,
                                   const MutableView& out, std::span<Status> status = {},
                                   const Query& query = {}, const Execution& execution = {});

/// What a fit of this x with these options needs in SplineView::scales.
HOLDFORM_API Scales scales_of(const View& x, const Options& options);

/// The most knots that a curve of so many points can get: `points`, unless the rule inserts knots
/// or x is periodic.
HOLDFORM_API Index knot_capacity(Index points, const Options& options = {});

}  // namespace holdform
