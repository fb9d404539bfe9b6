// The last step for a tile: its results, each curve's status, and their part of the summary.
#pragma once

#include "kernels/cpu/input.hpp"
#include "kernels/cpu/sampler.hpp"

namespace holdform::cpu {

/// How the fits of a few curves went.
struct Outcomes {
  double highest_degree = 0;
  const math::Outcome<double>* each = nullptr;  ///< Null if all went well.

  static Outcomes of(const Tile& tile) {
    return {tile.highest_degree, tile.has_outcomes ? tile.outcomes : nullptr};
  }
};

class Output {
 public:
  /// `threads` share the targets of each single curve.
  Output(const Plan& plan, int threads) : kernels_(plan.kernels), sampler_(plan, threads) {}

  /// Where the method can put the slopes so that they need no copy; or null.
  [[nodiscard]] double* slopes_in_place(const math::Job& job, Input& input) const {
    if (job.task != math::Task::fit || job.stores_knots() || !input.is_unchanged() ||
        !job.method.has_steps())
      return nullptr;
    return rows_in_place(job.fitted.slopes, input.curves(), input.tile().knots.size(),
                         sampler_.rows_owned());
  }

  /// For the curves that the input stage let through. Their columns may be reordered.
  void write(const math::Job& job, Input& input, const Fitted& fitted, const Outcomes& outcomes);

  /// The same, for curves that did not need that stage.
  void write(const math::Job& job, const CurveSet& curves, const Fitted& fitted,
             const Outcomes& outcomes, Index x_version = Sampler::unknown_version);

  /// Only the statuses, for curves whose results have been written.
  void report(const math::Job& job, const CurveSet& curves, const Outcomes& outcomes,
              const bool* is_out_of_range = nullptr);

  void fail(const math::Job& job, Index curve, Failure failure);
  void fail_rejected(const math::Job& job, const Input& input) {
    for (const auto& [curve, failure] : input.failures()) fail(job, curve, failure);
  }

  [[nodiscard]] Sampler& sampler() { return sampler_; }
  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  const Kernels& kernels_;
  Sampler sampler_;
  Summary summary_;
};

}  // namespace holdform::cpu
