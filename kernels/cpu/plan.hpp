#pragma once

#include <span>

#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/shared_targets.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// What all threads of one call share.
struct Plan {
  /// One for each variable. They differ only in y, in its fill value, and in where results go.
  std::span<const math::Job> jobs;
  const Kernels& kernels;
  const SharedTargets& targets;

  [[nodiscard]] const math::Job& job() const { return jobs.front(); }
};

}  // namespace holdform::cpu
