// What is worked out once a call about targets that all curves share.
#pragma once

#include <vector>

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Evaluation takes at most about so many targets and knots at a time.
inline constexpr Index most_targets_at_once = 4096;
inline constexpr Index most_knots_at_once = 4 * most_targets_at_once;

/// False if no point can move onto an end knot; see detail::snapped().
bool may_snap(const double* points, Index count, double first, double last);

class SharedTargets {
 public:
  SharedTargets(const math::Job& job, const Kernels& kernels);

  /// Null unless the job has one row of targets, which is not too long to take at once.
  [[nodiscard]] const double* data() const { return data_; }
  [[nodiscard]] bool ascend() const { return ascend_; }

  /// See Sampling::unevenness.
  [[nodiscard]] double unevenness() const { return unevenness_; }

  /// Empty unless they are uneven, and the curves repay the table.
  [[nodiscard]] const TargetBins& bins() const { return bins_; }

  /// As the function above, without a look at each target. For a job with mixed precision.
  [[nodiscard]] bool may_snap(double first, double last) const;

 private:
  void hash_targets(Index count);
  void bin_targets(Index count, Index curves);

  Buffer<double> targets_;
  const double* data_ = nullptr;
  bool ascend_ = false;
  double unevenness_ = math::infinity;
  TargetBins bins_;
  Buffer<double> pairs_;
  detail::Rounded rounded_;
  std::vector<bool> hashes_;  ///< Of the targets that could move, as floats.
};

}  // namespace holdform::cpu
