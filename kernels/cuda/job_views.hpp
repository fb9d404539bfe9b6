// The views of a job, for code that treats them all alike. Those that it does not use are empty.
#pragma once

#include "kernels/math/job.hpp"

namespace holdform::gpu {

/// Calls visit(name, view).
template <class Job, class Visit>
void for_each_input(Job& job, Visit visit) {
  visit("x", job.in.x);
  visit("y", job.in.y);
  visit("slopes", job.in.slopes);
  visit("degrees", job.in.degrees);
  for (int kind = 0; kind < math::extra_kinds; ++kind) {
    const auto extra = static_cast<math::Extra>(kind);
    if (job.settings.extras.has(extra))
      visit(math::extra_inputs[kind].name, job.extras[job.settings.extras.column_of(extra)]);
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

}  // namespace holdform::gpu
