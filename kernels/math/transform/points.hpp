// A curve's points in the caller's units: loaded, and put in the order in which they are fitted.
#pragma once

#include "holdform/detail/scaled.hpp"
#include "kernels/math/input.hpp"
#include "kernels/math/rows.hpp"
#include "kernels/math/transform/workspace.hpp"

namespace holdform::math::transform {

using Point = PointOf<double>;

struct GivenPoints {
  const Job& job;
  Row x;
  Row y;
  Row dydx{};  ///< It has no data if none is given.
  Index count;

  HOLDFORM_INLINE GivenPoints(const Job& own, Index curve)
      : job(own),
        x(row_of(own.in.x, curve)),
        y(row_of(own.in.y, curve)),
        count(own.in.y.length(curve)) {
    if (job.settings.has_dydx())
      dydx = row_of(job.extras[job.settings.extras.column_of(Extra::dydx)], curve);
  }

  HOLDFORM_INLINE Point operator[](Index i) const {
    return {loaded(x[i], Axis::x, job.settings), loaded(y[i], Axis::y, job.settings),
            static_cast<double>(i)};
  }
};

/// A y that repeats the x of another, ready to be merged with it.
HOLDFORM_INLINE double beside(double other, double y, const Scales& scales) {
  return scales.y_period > 0 ? detail::unwrapped(other, y, scales.y_period) : y;
}

/// Knots in ascending x.
template <class Workers>
HOLDFORM_INLINE Cleaned sorted_knots(const GivenPoints& given, const Workspace& own,
                                     const Workers& workers) {
  double* const x = own.x();
  double* const y = own.y();
  workers.for_each(given.count, [&](Index i) {
    const Point point = given[i];
    x[i] = point.x;
    y[i] = point.y;
    own.place()[i] = point.place;
    if (given.dydx.data != nullptr) own.dydx()[i] = given.dydx[i];
  });
  workers.wait();
  // Most curves are in order as they are.
  bool is_dirty = given.count < 2;
  workers.for_each(given.count - 1, [&](Index i) {
    const double width = x[i + 1] - x[i];
    is_dirty |= !(width > 0 && width + abs(y[i + 1] - y[i]) < infinity);
  });
  if (!workers.any(is_dirty)) return {given.count, Failure::none, false};

  if (given.job.in.scales.y_period > 0) {
    workers.for_each(1, [&](Index) {
      for (Index i = 0, first = -1; i < given.count; ++i) {
        if (!is_present(x[i], y[i]) || abs(y[i]) == infinity) continue;
        if (first < 0 || x[i] != x[first]) first = i;
        if (first != i) y[i] = beside(y[first], y[i], given.job.in.scales);
      }
    });
    workers.wait();
  }
  const Spline<double*> spare = own.spline(0);
  return clean(x, y, given.count, PointList<double*>{spare.x, spare.y, spare.slope},
               given.job.settings.duplicates, workers,
               [&](Index knot, Index point) { own.place()[knot] = static_cast<double>(point); },
               {given.dydx, own.dydx()});
}

/// Knots in the order in which passages count. Neighbours with one x stay apart, unless they have
/// one y too or the caller asks to merge them.
template <class Workers>
HOLDFORM_INLINE Cleaned knots_in_passing(const GivenPoints& given, const Workspace& own,
                                         const Workers& workers) {
  const Job& job = given.job;
  const bool backwards = job.query.crossing == Crossing::last;
  const Duplicates policy = job.settings.duplicates;
  const PointList<double*> knots{own.x(), own.y(), own.place()};
  double* const count = own.plane_x();  // Where the other workers can read it.
  workers.for_each(1, [&](Index) {
    Index last = -1;
    Merger<double> merger{0};
    for (Index step = 0; step < given.count; ++step) {
      const Point point = given[backwards ? given.count - 1 - step : step];
      if (!is_present(point.x, point.y)) continue;
      if (last >= 0 && point.x == knots.x[last] &&
          merger.add(beside(merger.y, point.y, job.in.scales), policy, backwards)) {
        knots.y[last] = merger.y;
      } else {
        knots.set(++last, point);
        merger = {point.y};
      }
    }
    *count = static_cast<double>(last + 1);
  });
  workers.wait();
  const auto found = static_cast<Index>(*count);
  bool moves = false;
  workers.for_each(found, [&](Index i) { moves |= knots.x[i] != knots.x[0]; });
  return {found, workers.any(moves) ? Failure::none : Failure::repeated_x, false};
}

/// Mirrors x at each turn, which leaves the distance travelled. Where x stands still, the mean step
/// stands in.
HOLDFORM_INLINE void unfold(double* x, Index count) {
  double mean = 0;
  for (Index i = 1; i < count; ++i) mean += abs(x[i] - x[i - 1]) / static_cast<double>(count - 1);
  double before = x[0];
  x[0] = 0;
  for (Index i = 1; i < count; ++i) {
    const double step = x[i] != before ? abs(x[i] - before) : mean;
    before = x[i];
    x[i] = x[i - 1] + max(step, 2 * epsilon_of<double> * x[i - 1]);
  }
}

HOLDFORM_INLINE double rounding_of(Element element) {
  return element == Element::float32 ? epsilon_of<float> : epsilon_of<double>;
}

/// Ends the knots with a copy of the first, one period on. The data may have that knot already, up
/// to rounding, as a sine does that is sampled from 0 to 2 pi.
template <class Workers>
HOLDFORM_INLINE Cleaned close_period(const Job& job, const Workspace& own, Cleaned knots,
                                     const Workers& workers) {
  double* const x = own.x();
  double* const y = own.y();
  const Index last = knots.count - 1;
  const double end = x[0] + job.in.scales.x_period;
  const double x_noise = 4 * rounding_of(job.in.x.element) * max(abs(x[0]), abs(end));
  if (x[last] > end + x_noise) return {0, Failure::exceeds_period, false};
  // The noise must not pass for a whole step of a coarse x.
  const bool is_closed = last > 0 && x[last] >= end - min(x_noise, (x[last] - x[last - 1]) / 4);

  Merger merger{y[0]};
  if (is_closed) {
    const double again = beside(y[0], y[last], job.in.scales);
    const double gap = abs(again - y[0]) / (64 * rounding_of(job.in.y.element));
    bool is_noise = false;
    workers.for_each(knots.count, [&](Index i) { is_noise |= gap <= abs(y[i]); });
    if (!workers.any(is_noise) && !merger.add(again, job.settings.duplicates, knots.descending))
      return {0, Failure::repeated_x, false};
  }
  const Index closing = is_closed ? last : last + 1;
  workers.wait();
  workers.for_each(1, [&](Index) {
    if (!is_closed) x[closing] = end;
    y[closing] = y[0] = merger.y;
    own.place()[closing] = own.place()[0];
    if (!job.settings.has_dydx()) return;
    double* const dydx = own.dydx();
    dydx[closing] = dydx[0] = is_closed && dydx[0] != dydx[0] ? dydx[last] : dydx[0];
  });
  workers.wait();
  return {closing + 1, Failure::none, knots.descending};
}

}  // namespace holdform::math::transform
