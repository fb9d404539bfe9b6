// The step after the fit; see workspace.hpp.
#pragma once

#include "kernels/math/transform/results.hpp"

namespace holdform::math::transform {

struct Finished {
  Status status{};
  int highest_degree = 0;  ///< Among those that this worker has seen.
};

template <class Workers>
HOLDFORM_INLINE void store_column(const MutableView& view, Index curve, const double* column,
                                  Index count, double blank, const Workers& workers) {
  if (view.data == nullptr) return;
  const MutableRow row = row_of(view, curve);
  workers.for_each(view.length(curve), [&](Index j) { row.set(j, j < count ? column[j] : blank); });
}

template <class Workers>
HOLDFORM_INLINE void store_fit(const Job& job, Index curve, const Workspace& own, Index count,
                               Index data_knots, const Workers& workers) {
  const Spline<double*> spline = own.spline(count);
  const Index listed = job.stores_knots() ? count : 0;
  store_column(job.fitted.x, curve, spline.x, listed, not_a_number, workers);
  store_column(job.fitted.y, curve, spline.y, listed, not_a_number, workers);
  store_column(job.fitted.slopes, curve, spline.slope, listed, not_a_number, workers);
  store_column(job.fitted.degrees, curve, spline.degree, listed, 0, workers);
  if (job.stores_knots()) return;
  workers.wait();
  workers.for_each(count, [&](Index j) {
    const auto x_of = [&](Index i) { return own.x()[i]; };
    const Index i = count == data_knots ? j : detail::locate(x_of, data_knots + 1, spline.x[j]);
    const auto place = static_cast<Index>(own.place()[i]);
    row_of(job.fitted.slopes, curve).set(place, spline.slope[j]);
    row_of(job.fitted.degrees, curve).set(place, spline.degree[j]);
  });
}

/// Writes the workspace's spline, and returns its knots: none if the curve has failed.
template <class Workers>
HOLDFORM_INLINE Index take_fit(const Job& job, Index curve, const Layout& layout,
                               const Workspace& own, const Record& record, Finished& finished,
                               const Workers& workers) {
  Status& status = finished.status;
  if (record.knots < 2) status = {record.failure};
  if (!status.ok()) return 0;
  if (record.knots == 1) {
    workers.for_each(1, [&](Index) { own.spline(1).set(0, {own.x()[0], own.y()[0], 0, 0}); });
    workers.wait();
    return 1;
  }
  const Index slots = layout.room(job.in.y.length(curve)) * layout.growth;
  const Spline<double*> spline = FitInPlane(job, layout, own, record, slots, workers)
                                     .restore(finished.highest_degree, workers);
  if (layout.margin == 0 || status.warnings == 0) return spline.count;

  // A warning about the far end of a halo does not concern the curve.
  const auto clear = [&](Warning warning) { status.warnings &= ~static_cast<unsigned>(warning); };
  bool has_chord = false;
  workers.for_each(spline.count, [&](Index j) { has_chord |= spline.degree[j] == 1; });
  if (!workers.any(has_chord)) clear(Warning::degree_limit);
  if (!job.settings.has_dydx()) clear(Warning::end_slope);
  return spline.count;
}

template <class Workers>
HOLDFORM_INLINE Index load_stored(const Job& job, Index curve, const Workspace& own,
                                  const Workers& workers) {
  const StoredKnots knots(job.in, curve);
  if (knots.count < (job.in.scales.keeps_lone_samples ? 1 : 2)) return 0;
  workers.for_each(knots.count, [&](Index j) { own.spline(0).set(j, knots[j]); });
  workers.wait();
  return knots.count;
}

/// An angle just short of the end of its range may have been rounded up to it. Each worker reads
/// the results that it wrote.
template <class Workers>
HOLDFORM_INLINE void wrap_float32_angles(const Job& job, Index curve, bool is_signed,
                                         const Workers& workers) {
  const double period = job.in.scales.y_period;
  const double low = is_signed ? -period / 2 : 0;
  const double high = static_cast<float>(low + period);
  if (high < low + period || high == job.ends.below.fill || high == job.ends.above.fill) return;
  const MutableRow out = row_of(job.out, curve);
  workers.for_each(job.at.length(curve), [&](Index j) {
    if (out[j] == high) out.set(j, low);
  });
}

/// `fitted` is the curve's status from plane_job(). store_derivatives(locator, is_signed) is the
/// back end's own loop over ScaledSite, and returns as store_roots() does.
template <class Workers, class StoreDerivatives>
HOLDFORM_INLINE Finished finish(const Job& job, Index curve, const Layout& layout,
                                const Workspace& own, const Record& record, Status fitted,
                                const Workers& workers, StoreDerivatives store_derivatives) {
  Finished finished{fitted};
  Index count = 0;
  if (job.task == Task::evaluate) {
    count = load_stored(job, curve, own, workers);
    finished.status = {count > 0 ? Failure::none : Failure::too_few_points};
  } else {
    count = take_fit(job, curve, layout, own, record, finished, workers);
  }
  if (job.task == Task::fit) {
    store_fit(job, curve, own, count, record.knots, workers);
    return finished;
  }
  if (count > 0) {
    bool missed = false;
    if (job.query.quantity == Quantity::integral) {
      missed = store_integrals(job, curve, own, count, workers);
    } else if (job.query.quantity == Quantity::inverse) {
      missed = store_roots(job, curve, own, count, workers);
    } else {
      const bool is_signed =
          job.in.scales.y_period > 0 && has_negative(own.spline(0).y, count, workers);
      missed = store_derivatives(Locator(job, curve, own, count, record.is_unfolded, workers),
                                 is_signed);
      if (job.in.scales.y_period > 0 && job.query.quantity == Quantity::value &&
          job.out.element == Element::float32) {
        wrap_float32_angles(job, curve, is_signed, workers);
      }
    }
    if (!workers.any(missed)) return finished;
    finished = {{Failure::out_of_range}};
  }
  store_column(job.out, curve, nullptr, 0, not_a_number, workers);
  return finished;
}

static_assert(quantity_traits.size() == 5, "finish() must evaluate each quantity");

}  // namespace holdform::math::transform
