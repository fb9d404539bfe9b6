// The step before the fit; see workspace.hpp.
#pragma once

#include "kernels/math/rules/opt.hpp"
#include "kernels/math/transform/points.hpp"

namespace holdform::math::transform {

template <class Workers>
HOLDFORM_INLINE void copy_or_log(const double* from, Index count, bool is_log, double* to,
                                 const Workers& workers) {
  if (is_log) return workers.logarithms(from, count, to);
  workers.for_each(count, [&](Index i) { to[i] = from[i]; });
}

/// Knots in the caller's units, as they lie in the plane.
template <class Workers>
HOLDFORM_INLINE void scale_knots(const double* x, const double* y, Index count,
                                 const Scales& scales, double* plane_x, double* plane_y,
                                 const Workers& workers) {
  copy_or_log(x, count, scales.log_x, plane_x, workers);
  if (scales.y_period == 0) {
    copy_or_log(y, count, scales.log_y, plane_y, workers);
  } else {
    workers.for_each(1, [&](Index) {
      double turns = 0;
      for (Index i = 0; i < count; ++i) {
        if (i > 0) turns += detail::turns_between(y[i - 1], y[i], scales.y_period);
        plane_y[i] = detail::less_turns(y[i], turns, scales.y_period);
      }
    });
  }
  workers.wait();
}

/// A merged angle must not change the range in which its curve's results come out.
template <class Workers>
HOLDFORM_INLINE void keep_range_of_angles(const GivenPoints& given, double* y, Index count,
                                          const Workers& workers) {
  bool is_signed = false;
  workers.for_each(given.count, [&](Index i) { is_signed |= given[i].y < 0; });
  if (workers.any(is_signed)) return;
  workers.for_each(count, [&](Index i) {
    if (y[i] < 0) y[i] = detail::wrapped(y[i], given.job.in.scales.y_period, false);
  });
  workers.wait();
}

/// Leaves the knots in the workspace's x(), y() and place().
template <class Workers>
HOLDFORM_INLINE Record find_knots(const GivenPoints& given, const Workspace& own,
                                  const Workers& workers) {
  const Job& job = given.job;
  const Scales& scales = job.in.scales;
  Cleaned knots = sorted_knots(given, own, workers);
  const bool is_unfolded = job.takes_passages() && (knots.failure == Failure::unsorted_x ||
                                                    knots.failure == Failure::repeated_x);
  if (is_unfolded) knots = knots_in_passing(given, own, workers);
  // Only the slopes in the plane need be in range, and the fit checks those.
  const bool is_usable = knots.failure == Failure::none || knots.failure == Failure::overflow ||
                         knots.failure == Failure::underflow ||
                         knots.failure == Failure::too_few_points;
  if (!is_usable) return {0, knots.failure};

  if (scales.log_x || scales.log_y) {
    // The data as given count, so that a merge hides nothing.
    bool is_refused = false;
    workers.for_each(given.count, [&](Index i) {
      const Point point = knots.count == given.count ? Point{own.x()[i], own.y()[i], 0} : given[i];
      is_refused |= is_present(point.x, point.y) &&
                    ((scales.log_x && point.x <= 0) || (scales.log_y && point.y <= 0));
    });
    if (workers.any(is_refused)) return {0, Failure::not_positive};
  }
  if (knots.count < (scales.keeps_lone_samples ? 1 : 2)) return {0, Failure::too_few_points};
  if (scales.x_period > 0) {
    knots = close_period(job, own, knots, workers);
    if (knots.failure != Failure::none) return {0, knots.failure};
  }
  if (scales.y_period > 0 && (knots.count != given.count || scales.x_period > 0))
    keep_range_of_angles(given, own.y(), knots.count, workers);
  return {knots.count, Failure::none, is_unfolded};
}

/// The extra inputs of each knot, from the start of their columns plus `halo`.
template <class Workers>
HOLDFORM_INLINE void load_extras(const Job& job, Index curve, const Layout& layout,
                                 const Workspace& own, Index count, Index halo,
                                 const Workers& workers) {
  const Settings& settings = job.settings;
  for (int kind = 0; kind < extra_kinds; ++kind) {
    const auto extra = static_cast<Extra>(kind);
    if (!layout.extras.has(extra)) continue;
    double* const column = own.extra(layout.extras.column_of(extra)) + halo;
    workers.for_each(count, [&](Index i) {
      double number = not_a_number;
      if (extra == Extra::dydx) {
        if (settings.has_dydx()) number = own.dydx()[i];
        if (number != number && i == 0) number = settings.left_slope.value;
        if (number != number && i == count - 1) number = settings.right_slope.value;
        const double x = job.in.scales.log_x ? own.x()[i] : 1;
        number *= job.in.scales.log_y ? x / own.y()[i] : x;
      } else {
        const Row row = row_of(job.extras[settings.extras.column_of(extra)], curve);
        number = row[static_cast<Index>(own.place()[i])];
      }
      column[i] = number;
    });
  }
  workers.wait();
}

/// Fills the halo to each side of one period of so many segments.
template <class Workers>
HOLDFORM_INLINE void continue_period(const Job& job, const Layout& layout, const Workspace& own,
                                     Index segments, const Workers& workers) {
  const Index halo = layout.halo(segments);
  double* const x = own.plane_x();
  double* const y = own.plane_y();
  const double drift = y[halo + segments] - y[halo];  // The whole turns of an angle.
  workers.for_each(2 * halo, [&](Index k) {
    const Index knot = k < halo ? k - halo : segments + 1 + k - halo;
    const Index periods = knot < 0 ? -((segments - 1 - knot) / segments) : knot / segments;
    const Index source = halo + knot - periods * segments;
    x[halo + knot] = fma(static_cast<double>(periods), job.in.scales.x_period, x[source]);
    y[halo + knot] = fma(static_cast<double>(periods), drift, y[source]);
    for (int i = 0; i < layout.extras.size(); ++i) own.extra(i)[halo + knot] = own.extra(i)[source];
  });
  workers.wait();
  if (!solves_cyclic_system(job)) return;

  // With the cyclic solution's slopes at the far ends, the fit between them is that solution.
  double* const slope = own.extra(layout.extras.column_of(Extra::dydx));
  bool is_fixed = false;
  workers.for_each(segments, [&](Index i) { is_fixed |= slope[halo + i] == slope[halo + i]; });
  if (workers.any(is_fixed)) return;
  workers.for_each(2, [&](Index end) {
    const Index last = segments + 2 * halo;
    const Index first = end * (last - segments);
    const auto chord = [&](Index j) {
      return (y[first + j + 1] - y[first + j]) / (x[first + j + 1] - x[first + j]);
    };
    slope[end * last] = Opt::cyclic_slope(chord, segments);
  });
}

/// Writes the curve's rows for plane_job(). Those of a curve that fails are blank.
template <class Workers>
HOLDFORM_INLINE Record to_plane(const Job& job, Index curve, const Layout& layout,
                                const Workspace& own, const Workers& workers) {
  const GivenPoints given(job, curve);
  const Record record = find_knots(given, own, workers);
  Index used = 0;
  if (record.knots > 1) {
    const Index halo = layout.halo(record.knots - 1);
    used = record.knots + 2 * halo;
    scale_knots(own.x(), own.y(), record.knots, job.in.scales, own.plane_x() + halo,
                own.plane_y() + halo, workers);
    if (layout.extras.size() > 0) load_extras(job, curve, layout, own, record.knots, halo, workers);
    if (record.is_unfolded) workers.for_each(1, [&](Index) { unfold(own.plane_x(), used); });
    if (halo > 0) continue_period(job, layout, own, record.knots - 1, workers);
  }
  workers.for_each(layout.room(given.count) - used, [&](Index i) {
    own.plane_x()[used + i] = own.plane_y()[used + i] = not_a_number;
    for (int column = 0; column < layout.extras.size(); ++column)
      own.extra(column)[used + i] = not_a_number;
  });
  return record;
}

}  // namespace holdform::math::transform
