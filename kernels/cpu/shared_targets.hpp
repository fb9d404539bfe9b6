// What is worked out once a call about targets that all curves share.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Evaluation takes at most about so many targets at a time.
inline constexpr Index most_targets_at_once = 4096;

class SharedTargets {
 public:
  SharedTargets(const math::Job& job, const Kernels& kernels);

  /// Null unless the job has one row of targets, which is not too long to take at once.
  [[nodiscard]] const double* data() const { return data_; }
  [[nodiscard]] bool ascend() const { return ascend_; }

  /// Null unless they ascend, and there are curves enough to repay it.
  [[nodiscard]] const TargetTable* table() const {
    return table_.cells != nullptr ? &table_ : nullptr;
  }

 private:
  void build_table(Index count);

  Buffer<double> targets_;
  Buffer<TargetTable::Cell> cells_;
  const double* data_ = nullptr;
  bool ascend_ = false;
  TargetTable table_;
};

}  // namespace holdform::cpu
