// Log scales, periods, passages and lone samples, as steps around an ordinary fit. So the fit's own
// kernels know nothing of them, and a job without them pays nothing.
//
//     to_plane()      cleans a curve, and writes it as it lies in the plane of its scales
//     plane_job()     is the ordinary fit of those rows, which the back end runs
//     finish()        brings the knots back to the caller's units, and stores or evaluates them
//
// A job that evaluates a stored fit takes only the last. Each is written against Workers, which
// here must also have logarithms(from, count, to).
#pragma once

#include "kernels/math/job.hpp"
#include "kernels/math/spline.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::math::transform {

/// What to_plane() learns of a curve.
struct Record {
  Index knots = 0;
  Failure failure = Failure::none;
  bool is_unfolded = false;  ///< Its x doubles back.
};

/// Columns of one size, end to end.
struct Columns {
  double* first = nullptr;
  Index size = 0;

  HOLDFORM_INLINE double* operator[](int column) const { return first + column * size; }
};

/// The memory of some curves, or of one.
struct Workspace {
  Columns by_point;  ///< With room for each point in the plane.
  Columns by_slot;   ///< With room for each knot of its fit.
  std::int32_t* fitted_degree = nullptr;

  // The clean data in the caller's units, and the place in the caller's row that each came from.
  // dydx() is filled only if the job has any.
  [[nodiscard]] HOLDFORM_INLINE double* x() const { return by_point[0]; }
  [[nodiscard]] HOLDFORM_INLINE double* y() const { return by_point[1]; }
  [[nodiscard]] HOLDFORM_INLINE double* place() const { return by_point[2]; }
  [[nodiscard]] HOLDFORM_INLINE double* dydx() const { return by_point[3]; }

  [[nodiscard]] HOLDFORM_INLINE double* plane_x() const { return by_point[4]; }
  [[nodiscard]] HOLDFORM_INLINE double* plane_y() const { return by_point[5]; }
  [[nodiscard]] HOLDFORM_INLINE double* extra(int column) const { return by_point[6 + column]; }

  /// The fit in the caller's units.
  [[nodiscard]] HOLDFORM_INLINE Spline<double*> spline(Index count) const {
    return {count, by_slot[0], by_slot[1], by_slot[2], by_slot[3], {}};
  }

  /// The fit in the plane, whose degrees come in `fitted_degree`.
  [[nodiscard]] HOLDFORM_INLINE Spline<double*> plane_spline(Index count) const {
    return {count, by_slot[4], by_slot[5], by_slot[6], by_slot[7], {}};
  }

  [[nodiscard]] HOLDFORM_INLINE Spline<double*> with_totals(Spline<double*> own) const {
    for (int i = 0; i < most_total_columns; ++i) own.totals[i] = by_slot[8 + i];
    return own;
  }

  /// For the curve that has so many points in the plane before it.
  [[nodiscard]] HOLDFORM_INLINE Workspace from(Index point, int growth) const {
    return {{by_point.first + point, by_point.size},
            {by_slot.first + point * growth, by_slot.size},
            fitted_degree + point * growth};
  }
};

/// Whether some curve may have no knot that the criteria fix, as a periodic one otherwise has at
/// its extrema.
HOLDFORM_INLINE bool solves_cyclic_system(const Job& job) {
  const Scales& scales = job.in.scales;
  return scales.x_period > 0 && job.method.locality == Locality::coupled &&
         (job.settings.monotonicity != Monotonicity::strict || scales.y_period > 0);
}

/// On a log scale one end slope is another in each curve's plane.
HOLDFORM_INLINE bool scales_end_slopes(const Job& job) {
  return job.settings.has_given_slope() && (job.in.scales.log_x || job.in.scales.log_y);
}

/// The sizes of a job's workspace.
struct Layout {
  /// A periodic curve is continued to each side, by whole periods and by some more knots.
  Index periods = 0;
  Index margin = 0;
  int growth = 1;
  Extras extras{};  ///< Of the fit in the plane.
  int point_columns = 0;
  int slot_columns = 0;

  static Layout of(const Job& job) {
    Layout layout{.growth = job.method.growth, .extras = job.settings.extras};
    const bool fits = job.task != Task::evaluate;
    if (fits && job.in.scales.x_period > 0) {
      layout.periods = job.method.locality == Locality::coupled ? 1 : 0;
      layout.margin = window_halo;
    }
    if (solves_cyclic_system(job) || scales_end_slopes(job))
      layout.extras = layout.extras.with(Extra::dydx);
    const bool has_totals = job.takes_passages() || job.query.quantity == Quantity::integral ||
                            job.query.quantity == Quantity::inverse;
    layout.point_columns = fits ? 6 + layout.extras.size() : 1;
    layout.slot_columns = has_totals ? 8 + most_total_columns : (fits ? 8 : 4);
    return layout;
  }

  /// The knots to each side of a curve of so many segments.
  [[nodiscard]] HOLDFORM_INLINE Index halo(Index segments) const {
    return periods * segments + margin;
  }

  /// The points in the plane of some curves, which have so many together.
  [[nodiscard]] HOLDFORM_INLINE Index room(Index points, Index curves = 1) const {
    return (2 * periods + 1) * points + (margin > 0 ? 2 * margin + 1 : 0) * curves;
  }
};

/// Where the rows of some curves lie in their workspace.
struct Rows {
  Index curves = 0;
  Index points = 0;  ///< In each row, or in all together if there are offsets.
  const Index* offsets = nullptr;
  const Index* slot_offsets = nullptr;
};

/// The fit of the rows that to_plane() has written.
inline Job plane_job(const Job& job, const Layout& layout, const Workspace& all, const Rows& rows,
                     Status* status) {
  const auto view = [&](auto* column, int growth, const Index* offsets) {
    MutableView own = dense(column, rows.curves, rows.points * growth);
    own.offsets = offsets;
    return own;
  };
  const auto points = [&](double* column) { return view(column, 1, rows.offsets); };
  const auto slots = [&](auto* column) { return view(column, layout.growth, rows.slot_offsets); };

  Job plane{.settings = job.settings, .method = job.method, .status = status};
  if (all.by_point.first != nullptr) {
    const Spline<double*> fitted = all.plane_spline(0);
    plane.in = {points(all.plane_x()), points(all.plane_y())};
    for (int i = 0; i < layout.extras.size(); ++i) plane.extras[i] = points(all.extra(i));
    plane.fitted = {slots(fitted.x), slots(fitted.y), slots(fitted.slope),
                    slots(all.fitted_degree)};
  } else {
    plane.in.x = plane.in.y = points(nullptr);  // The shape alone, to size scratch memory.
  }
  Settings& settings = plane.settings;
  settings.missing_x = settings.missing_y = settings.max_gap = {};
  settings.duplicates = Duplicates::fail;
  settings.extras = layout.extras;
  // The sign of a logarithm or of an angle means nothing.
  settings.sign &= !job.in.scales.log_y && job.in.scales.y_period == 0;
  if (scales_end_slopes(job)) settings.left_slope = settings.right_slope = {};
  return plane;
}

}  // namespace holdform::math::transform
