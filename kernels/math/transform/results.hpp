// The quantities of a curve whose knots are in the caller's units.
#pragma once

#include "kernels/math/quantities.hpp"
#include "kernels/math/transform/from_plane.hpp"
#include "kernels/math/transform/to_plane.hpp"

namespace holdform::math::transform {

/// Of the value or the derivative that a query asks for.
HOLDFORM_INLINE int order_of(const Query& query) { return static_cast<int>(query.quantity); }

/// Running totals of own(j), the total of segment j alone.
template <class Own, class Workers>
HOLDFORM_INLINE void tabulate(const Spline<double*>& spline, Own own, const Workers& workers) {
  using Total = decltype(own(0));
  workers.for_each(spline.count,
                   [&](Index j) { spline.set_total(j, j == 0 ? Total::none() : own(j - 1)); });
  workers.wait();
  accumulate<Total>(spline, workers);
  workers.wait();
}

/// Finds each target of a curve, and its segment.
class Locator {
 public:
  template <class Workers>
  HOLDFORM_INLINE Locator(const Job& job, Index curve, const Workspace& own, Index count,
                          bool is_unfolded, const Workers& workers)
      : job_(job),
        at_(row_of(job.at.view, curve)),
        spline_(own.spline(count)),
        is_unfolded_(is_unfolded),
        low_(spline_.x[0]),
        high_(spline_.x[count - 1]) {
    if (!is_unfolded) return;
    spline_ = own.with_totals(spline_);
    const auto range = [&](Index j) {
      const auto covered = Interval<>::of(spline_.x[j], spline_.x[j + 1]);
      return RunningRange<double>{covered.high, -covered.low};
    };
    tabulate(spline_, range, workers);
    const auto whole = spline_.total<RunningRange<double>>(count - 1);
    low_ = -whole.lowest_negated;
    high_ = whole.highest;
  }

  [[nodiscard]] HOLDFORM_INLINE const Spline<double*>& spline() const { return spline_; }

  /// Whether the spline's segments are in order, and are those that segment() gives.
  [[nodiscard]] HOLDFORM_INLINE bool ascends() const { return !is_unfolded_ && spline_.count > 1; }

  /// Whether target() may differ from the caller's row.
  [[nodiscard]] HOLDFORM_INLINE bool moves_targets() const {
    return job_.at.is_even || job_.rounded != detail::Rounded::neither ||
           job_.in.scales.x_period > 0;
  }

  [[nodiscard]] HOLDFORM_INLINE detail::PeriodicPoint point(double x) const {
    if (job_.rounded != detail::Rounded::neither) x = detail::snapped(x, low_, high_, job_.rounded);
    return detail::PeriodicPoint::of(x, low_, high_, job_.in.scales.x_period);
  }

  [[nodiscard]] HOLDFORM_INLINE detail::PeriodicPoint target(Index j) const {
    return point(job_.at.is_even ? job_.at.evenly.point(j, low_, high_) : at_[j]);
  }

  /// If x doubles back, the first segment that gets as far as the point, or else the furthest.
  [[nodiscard]] HOLDFORM_INLINE Index find(double x) const {
    if (!is_unfolded_)
      return detail::locate([&](Index j) { return spline_.x[j]; }, spline_.count, x);
    Spline<double*> path = spline_;
    path.y = spline_.x;
    const auto probe = Inverse::probe(path, clamp(x, low_, high_));
    return detail::last_passing([&](Index j) { return probe.passes(probe.column[j]); }, path.count);
  }

  /// In ascending x. Where x falls, the slopes were fitted against the distance travelled.
  [[nodiscard]] HOLDFORM_INLINE Segment<> segment(Index j) const {
    if (spline_.count == 1) return detail::lone_segment(spline_.x[0], spline_.y[0]);
    const auto [left, right] = spline_.segment(j);
    if (left.x < right.x) return {left, right};
    if (left.x == right.x) return detail::lone_segment(left.x, left.y);
    return {{right.x, right.y, -right.slope, left.degree}, {left.x, left.y, -left.slope, 0}};
  }

 private:
  const Job& job_;
  Row at_;
  Spline<double*> spline_;
  bool is_unfolded_;
  double low_;
  double high_;
};

// Each of the following writes this worker's share of a curve's results, and returns whether it
// found one for which Extrapolate::error fails the curve.

template <class Workers>
HOLDFORM_INLINE bool store_integrals(const Job& job, Index curve, const Workspace& own, Index count,
                                     const Workers& workers) {
  const Locator locator(job, curve, own, count, false, workers);
  const Spline<double*> spline = own.with_totals(own.spline(count));
  tabulate(spline, [&](Index j) { return Area<double>::of(spline.segment(j)); }, workers);
  bool missed = false;
  const auto site_at = [&](double x) {
    const Index j = locator.find(x);
    const Site<double, Area> site{x, locator.segment(j), spline.total<Area<double>>(j)};
    missed |= detail::is_forbidden(site.segment, x, job.ends);
    return site;
  };
  const MutableRow out = row_of(job.out, curve);
  workers.for_each(job.at.length(curve), [&](Index j) {
    const detail::PeriodicPoint to = locator.target(j);
    const detail::PeriodicPoint from = job.has_lower_limits()
                                           ? locator.point(row_of(job.query.from, curve)[j])
                                           : detail::PeriodicPoint{spline.x[0]};
    const auto site = site_at(to.x);
    double result = job.has_lower_limits() ? Integral::between(site_at(from.x), site, job.ends)
                                           : Integral::at(site, job.ends);
    if (to.turns != from.turns) {
      const auto period = spline.total<Area<double>>(count - 1);
      result +=
          (to.turns - from.turns) * (period.gaps == 0 ? period.sum + period.error : not_a_number);
    }
    out.set(j, result);
  });
  return missed;
}

/// Solves in the plane. For the last root the plane is mirrored, so that it becomes the first.
class Roots {
 public:
  template <class Workers>
  HOLDFORM_INLINE Roots(const Job& job, const Workspace& own, Index count, const Workers& workers)
      : scales_(job.in.scales),
        is_mirrored_(job.takes_last_root()),
        given_(own.spline(count)),
        plane_(own.with_totals(own.plane_spline(count))) {
    // The totals are spare until the end.
    const Spline<double*> scaled{count,        plane_.totals[0], plane_.totals[1],
                                 given_.slope, given_.degree,    {}};
    scale_knots(given_.x, given_.y, count, scales_, scaled.x, scaled.y, workers);
    workers.for_each(count, [&](Index j) {
      if (!is_mirrored_) return plane_.set(j, scaled[j]);
      const Index i = count - 1 - j;
      plane_.set(j, {-scaled.x[i], scaled.y[i], -scaled.slope[i],
                     i > 0 ? mirrored(scaled.degree[i - 1]) : 0});
    });
    workers.wait();
    tabulate(plane_, [&](Index j) { return RunningRange<double>::of(plane_.segment(j)); }, workers);
  }

  [[nodiscard]] HOLDFORM_INLINE double at(double y) const {
    const double period = scales_.y_period;
    if (plane_.count == 1) {
      const double level = period > 0 ? detail::unwrapped(given_.y[0], y, period) : y;
      return level == given_.y[0] ? given_.x[0] : not_a_number;
    }
    // An angle has a level in every turn. The nearest to each side that the curve takes compete.
    const auto range = plane_.total<RunningRange<double>>(plane_.count - 1);
    const double nearest = period > 0 ? detail::turns_between(plane_.y[0], y, period) : 0;
    const Index most_turns = period > 0 ? plane_.count + 1 : 1;
    double best = not_a_number;
    for (int side = 0; side < (period > 0 ? 2 : 1); ++side) {
      double x = not_a_number;
      for (Index step = side; step < most_turns && x != x; ++step) {
        const double turns = nearest + static_cast<double>(side == 0 ? -step : step);
        double level = period > 0 ? detail::less_turns(y, turns, period) : y;
        if (scales_.log_y) level = detail::logarithm(y);
        if (!(side == 0 ? level <= range.highest : -level <= range.lowest_negated)) break;
        x = solve(level);
        // The nearest level may lie on the other side of the start, and so hide nothing.
        if (period > 0 && step == 0 && level < plane_.y[0]) {
          best = x;
          x = not_a_number;
        }
      }
      if (best != best || (is_mirrored_ ? x > best : x < best)) best = x;
    }
    return best;
  }

 private:
  HOLDFORM_INLINE static double mirrored(double degree) {
    if (degree == step_code::previous) return step_code::next;
    return degree == step_code::next ? step_code::previous : degree;
  }

  [[nodiscard]] HOLDFORM_INLINE double solve(double level) const {
    const Index j = find_segment<Inverse>(plane_, level);
    const double root = Inverse::at(site_in<Inverse>(plane_, j, level), {});
    const double sign = is_mirrored_ ? -1 : 1;
    if (!scales_.log_x) return sign * root;
    const auto x = [&](Index k) { return given_.x[is_mirrored_ ? plane_.count - 1 - k : k]; };
    return detail::from_logarithm(sign * root, sign * plane_.x[j], sign * plane_.x[j + 1], x(j),
                                  x(j + 1), false);
  }

  Scales scales_;
  bool is_mirrored_;
  Spline<double*> given_;
  Spline<double*> plane_;
};

template <class Workers>
HOLDFORM_INLINE bool store_roots(const Job& job, Index curve, const Workspace& own, Index count,
                                 const Workers& workers) {
  const Roots roots(job, own, count, workers);
  const Row at = row_of(job.at.view, curve);
  const MutableRow out = row_of(job.out, curve);
  bool missed = false;
  workers.for_each(job.at.length(curve), [&](Index j) {
    const double y = at[j];
    const double x = roots.at(y);
    missed |= x != x && y == y;
    out.set(j, x);
  });
  return missed && job.ends.has(Extrapolate::error);
}

}  // namespace holdform::math::transform
