#include "kernels/cpu/output.hpp"

namespace holdform::cpu {

void Output::write(const math::Job& job, Input& input, const Fitted& fitted,
                   const Outcomes& outcomes) {
  const CurveSet& curves = input.curves();
  if (job.task != math::Task::fit || job.stores_knots())
    return write(job, curves, fitted, outcomes, input.x_version());
  if (fitted.splines.slope != math::row_of(job.fitted.slopes, curves[0]).data) {
    kernels_.store_rows(input.line_up(fitted.splines.slope, math::not_a_number), input.points(),
                        curves, job.fitted.slopes);
  }
  kernels_.store_rows(input.line_up(fitted.splines.degree, 0), input.points(), curves,
                      job.fitted.degrees);
  report(job, curves, outcomes);
}

void Output::write(const math::Job& job, const CurveSet& curves, const Fitted& fitted,
                   const Outcomes& outcomes, Index x_version) {
  if (job.task != math::Task::fit)
    return report(job, curves, outcomes, sampler_.sample(job, curves, fitted, x_version));
  kernels_.store_rows(fitted.splines.x, fitted.knots, curves, job.fitted.x);
  kernels_.store_rows(fitted.splines.y, fitted.knots, curves, job.fitted.y);
  kernels_.store_rows(fitted.splines.slope, fitted.knots, curves, job.fitted.slopes);
  kernels_.store_rows(fitted.splines.degree, fitted.knots, curves, job.fitted.degrees);
  report(job, curves, outcomes);
}

void Output::report(const math::Job& job, const CurveSet& curves, const Outcomes& outcomes,
                    const bool* is_out_of_range) {
  Summary part{curves.count, 0, 0, static_cast<std::int32_t>(outcomes.highest_degree)};
  if (outcomes.each == nullptr && is_out_of_range == nullptr && curves.list == nullptr) {
    if (job.status != nullptr) std::fill_n(job.status + curves.first, curves.count, Status{});
    summary_ += part;
    return;
  }
  double highest_of_rest = 0;
  for (Index i = 0; i < curves.count; ++i) {
    const auto outcome = outcomes.each != nullptr ? outcomes.each[i] : math::Outcome<double>{};
    Status status = math::status_of(outcome);
    if (status.ok() && is_out_of_range != nullptr && is_out_of_range[i])
      status = {Failure::out_of_range};
    if (!status.ok()) {
      fail(job, curves[i], status.failure);
      --part.curves;
      continue;
    }
    if (job.status != nullptr) job.status[curves[i]] = status;
    part.warned += status.warnings != 0 ? 1 : 0;
    highest_of_rest = std::max(highest_of_rest, outcome.highest_degree);
  }
  if (part.curves < curves.count) part.highest_degree = static_cast<std::int32_t>(highest_of_rest);
  summary_ += part;
}

void Output::fail(const math::Job& job, Index curve, Failure failure) {
  const Index nothing[] = {0, 0};
  const SplineBuffers& fit = job.fitted;
  for (const MutableView* view : {&fit.x, &fit.y, &fit.slopes, &fit.degrees, &job.out}) {
    if (view->data != nullptr)
      kernels_.store_rows(&math::not_a_number, {1, nothing}, {curve, 1}, *view);
  }
  if (job.status != nullptr) job.status[curve] = {failure};
  summary_ += {1, 1, 0, 0};
}

}  // namespace holdform::cpu
