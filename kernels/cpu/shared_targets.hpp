// What is worked out once a call about targets that all curves share.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Evaluation takes at most about so many targets and knots at a time.
inline constexpr Index most_targets_at_once = 4096;
inline constexpr Index most_knots_at_once = 4 * most_targets_at_once;

class SharedTargets {
 public:
  SharedTargets(const math::Job& job, const Kernels& kernels);

  /// Null unless the job has one row of targets, which is not too long to take at once.
  [[nodiscard]] const double* data() const { return data_; }
  [[nodiscard]] bool ascend() const { return ascend_; }

  /// See Sampling::unevenness.
  [[nodiscard]] double unevenness() const { return unevenness_; }

 private:
  Buffer<double> targets_;
  const double* data_ = nullptr;
  bool ascend_ = false;
  double unevenness_ = math::infinity;
};

}  // namespace holdform::cpu
