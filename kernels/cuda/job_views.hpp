// The views of a job, for code that treats them all alike. Those that it does not use are empty.
#pragma once

namespace holdform::gpu {

/// Calls visit(name, view).
template <class Job, class Visit>
void for_each_input(Job& job, Visit visit) {
  visit("x", job.in.x);
  visit("y", job.in.y);
  visit("slopes", job.in.slopes);
  visit("degrees", job.in.degrees);
  visit("tension", job.tension);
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
