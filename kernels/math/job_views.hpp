// The views of a job, for code that treats them all alike. Those that it does not use are empty.
#pragma once

#include "kernels/math/job.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::math {

struct CurveRange {
  Index first = 0;
  Index last = 0;

  [[nodiscard]] Index size() const { return last - first; }
};

/// Calls visit(name, view).
template <class Job, class Visit>
void for_each_input(Job& job, Visit visit) {
  visit("x", job.in.x);
  visit("y", job.in.y);
  visit("slopes", job.in.slopes);
  visit("degrees", job.in.degrees);
  for (int kind = 0; kind < extra_kinds; ++kind) {
    const auto extra = static_cast<Extra>(kind);
    if (job.settings.extras.has(extra))
      visit(extra_inputs[kind].name, job.extras[job.settings.extras.column_of(extra)]);
  }
  visit("at", job.at.view);
  visit("from", job.query.from);
}

template <class Job, class Visit>
void for_each_output(Job& job, Visit visit) {
  visit("out.x", job.fitted.x);
  visit("out.y", job.fitted.y);
  visit("out.slopes", job.fitted.slopes);
  visit("out.degrees", job.fitted.degrees);
  visit("out", job.out);
}

/// The job for just these curves, in the same memory.
inline Job slice(Job job, CurveRange range) {
  const auto narrow = [&](const char* /*name*/, auto& view) {
    if (view.curves <= 1) return;  // Unused, or shared by all curves.
    if (view.offsets != nullptr) {
      view.offsets += range.first;
    } else if (view.data != nullptr) {
      view.data = row_of(view, range.first).data;
    }
    view.curves = range.size();
  };
  for_each_input(job, narrow);
  for_each_output(job, narrow);
  if (job.status != nullptr) job.status += range.first;
  return job;
}

}  // namespace holdform::math
