// A fit in the plane, brought back to the caller's units. The data's knots return bit for bit.
#pragma once

#include "holdform/detail/scaled.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/rows.hpp"
#include "kernels/math/transform/workspace.hpp"

namespace holdform::math::transform {

template <class Workers>
HOLDFORM_INLINE bool has_negative(const double* y, Index count, const Workers& workers) {
  bool found = false;
  workers.for_each(count, [&](Index i) { found |= y[i] < 0; });
  return workers.any(found);
}

class FitInPlane {
 public:
  template <class Workers>
  HOLDFORM_INLINE FitInPlane(const Job& job, const Layout& layout, const Workspace& own,
                             const Record& record, Index slots, const Workers& workers)
      : job_(job),
        own_(own),
        record_(record),
        halo_(layout.halo(record.knots - 1)),
        fitted_(own.plane_spline(count_knots(own.plane_spline(0).x, slots))),
        plane_x_(own.plane_x() + halo_),
        plane_y_(own.plane_y() + halo_),
        has_only_data_(layout.growth == 1 && fitted_.count == record.knots + 2 * halo_),
        is_signed_(job.in.scales.y_period > 0 && has_negative(own.y(), record.knots, workers)) {}

  /// Writes the workspace's spline. Raises `highest` to the degrees that this worker has seen.
  template <class Workers>
  HOLDFORM_INLINE Spline<double*> restore(int& highest, const Workers& workers) const {
    Spline<double*> spline = own_.spline(0);
    if (has_only_data_ && !job_.method.moves_knots) {
      spline.count = record_.knots;
      workers.for_each(spline.count, [&](Index i) {
        const Index j = halo_ + i;
        spline.set(i, {own_.x()[i], own_.y()[i], fitted_.slope[j], degree_of(j, i, highest)});
      });
      workers.wait();
    } else {
      spline.count = workers.template compact<Knot<>>(
          fitted_.count, [&](Index j, Knot<>& knot) { return read(j, knot, highest); },
          [&](Index j, const Knot<>& knot) { spline.set(j, knot); });
    }
    if (halo_ > 0) {
      // The two copies of the seam agree only up to the rounding of their widths.
      workers.for_each(1, [&](Index) { spline.slope[spline.count - 1] = spline.slope[0]; });
      workers.wait();
    }
    return spline;
  }

 private:
  /// After the fit's knot j, which lies from datum i up to the next.
  HOLDFORM_INLINE double degree_of(Index j, Index i, int& highest) const {
    if (i == record_.knots - 1) return 0;
    const int degree = own_.fitted_degree[j];
    highest = degree > highest ? degree : highest;
    if (is_gap(abs(own_.x()[i + 1] - own_.x()[i]), job_.settings)) return 0;
    // Rounding has moved the ends of a quadratic, and only as a cubic does it still meet both.
    return degree == 2 && (!job_.in.scales.is_plain() || record_.is_unfolded) ? 3 : degree;
  }

  /// False if the fit's knot j is dropped.
  HOLDFORM_INLINE bool read(Index j, Knot<>& knot, int& highest) const {
    const Index last = record_.knots - 1;
    const double at = fitted_.x[j];
    if (at < plane_x_[0] || at > plane_x_[last]) return false;
    const Index i = has_only_data_ ? j - halo_
                                   : detail::locate([&](Index k) { return plane_x_[k]; },
                                                    record_.knots + 1, at);
    const bool is_datum = at == plane_x_[i];
    knot = {own_.x()[i], y_of(fitted_.y[j], i, is_datum), fitted_.slope[j],
            degree_of(j, i, highest)};
    if (has_only_data_ || knot.degree == 0) return is_datum;
    if (record_.is_unfolded) {
      if (!is_datum) knot.x = folded_x(at, i);
      return true;
    }
    if (!job_.in.scales.log_x) {
      knot.x = is_datum ? knot.x : at;
      return true;
    }
    return place_on_log_scale(j, i, knot);
  }

  /// For a knot from datum i up to the next. Its x must keep a logarithm of its own, and a segment
  /// so narrow that this changes its width is a chord.
  HOLDFORM_INLINE bool place_on_log_scale(Index j, Index i, Knot<>& knot) const {
    const double at = fitted_.x[j];
    const double low = plane_x_[i];
    const double high = plane_x_[i + 1];
    const double step = 4 * epsilon_of<double> * max(abs(at), 1.0);
    if (fitted_.x[j + 1] - at < 0x1p20 * step && knot.degree > 1 && job_.method.growth > 1)
      knot.degree = 1;
    if (at == low) return true;
    const double least = low + (fitted_.x[j - 1] > low ? 2 * step : step);
    const double most = high - (fitted_.x[j + 1] < high ? 2 * step : step);
    knot.x = detail::exponential(min(max(at, least), most));
    return high - low > 8 * step && knot.x > own_.x()[i] && knot.x < own_.x()[i + 1];
  }

  [[nodiscard]] HOLDFORM_INLINE double folded_x(double at, Index i) const {
    const double share = (at - plane_x_[i]) / (plane_x_[i + 1] - plane_x_[i]);
    const double x0 = own_.x()[i];
    const double x1 = own_.x()[i + 1];
    if (!job_.in.scales.log_x) return clamp(x0 + share * (x1 - x0), x0, x1);
    const double start = detail::logarithm(x0);
    return clamp(detail::exponential(start + share * (detail::logarithm(x1) - start)), x0, x1);
  }

  /// For a knot from datum i up to the next.
  [[nodiscard]] HOLDFORM_INLINE double y_of(double level, Index i, bool is_datum) const {
    const Scales& scales = job_.in.scales;
    const double* const y = own_.y();
    if (level == plane_y_[i]) return y[i];
    const Index next = is_datum ? i : i + 1;
    if (scales.log_y)
      return detail::from_logarithm(level, plane_y_[i], plane_y_[next], y[i], y[next], false);
    if (scales.y_period == 0) return level;
    if (level == plane_y_[next]) return y[next];
    return detail::wrapped(y[i] + (level - plane_y_[i]), scales.y_period, is_signed_);
  }

  const Job& job_;
  Workspace own_;
  Record record_;
  Index halo_;
  Spline<double*> fitted_;
  const double* plane_x_;  ///< Of the data, without their halo.
  const double* plane_y_;
  bool has_only_data_;
  bool is_signed_;
};

}  // namespace holdform::math::transform
