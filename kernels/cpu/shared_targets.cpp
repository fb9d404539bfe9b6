#include "kernels/cpu/shared_targets.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/float_mode.hpp"

namespace holdform::cpu {

SharedTargets::SharedTargets(const math::Job& job, const Kernels& kernels) {
  if (job.task == math::Task::fit || job.at.is_even || job.at.view.curves != 1) return;
  const Index count = job.at.length(0);
  if (count == 0 || count > most_targets_at_once) return;

  const DefaultFloatMode mode;
  const Index start[] = {0, count};
  double* const targets = targets_.reserve(count);
  kernels.load_rows(job.at.view, {0, 1}, {1, start}, targets);
  data_ = targets;
  ascend_ = kernels.ascends(targets, {1, start});

  if (!ascend_ || count < 2 || job.curves() < turn) return;
  const double per_step = static_cast<double>(count - 1) / (targets[count - 1] - targets[0]);
  if (!(per_step > 0 && per_step < math::infinity)) return;
  unevenness_ = 0;
  for (Index j = 0; j < count; ++j) {
    const double off = (targets[j] - targets[0]) * per_step - static_cast<double>(j);
    unevenness_ = std::max(unevenness_, std::abs(off));
  }
}

}  // namespace holdform::cpu
