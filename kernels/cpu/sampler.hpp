// Answers a job's query on fitted curves: brings their targets together, and stores the results.
#pragma once

#include "kernels/cpu/fitter.hpp"
#include "kernels/cpu/plan.hpp"

namespace holdform::cpu {

class Sampler {
 public:
  static constexpr Index unknown_version = -1;

  /// `threads` share the targets of each single curve.
  Sampler(const Plan& plan, int threads) : plan_(plan), threads_(threads) {}

  /// The rows of results before this one are this thread's to write, and those after the current
  /// curves are still to come. Results can then go straight into them.
  void own_rows_before(Index curve) { rows_owned_ = curve; }

  /// Writes the curves' rows of results. Calls with one `x_version` have the same knots' x. Returns
  /// a flag for each curve that Extrapolate::error fails, or null under any other policy.
  const bool* sample(const math::Job& job, const CurveSet& curves, Fitted fitted, Index x_version);

 private:
  /// Some targets of a few curves, and what to evaluate there.
  struct Block {
    const Fitted& fitted;
    CurveSet curves;  ///< In the views.
    View at;          ///< Not for even targets.
    View from;
    MutableView out;
    Index first_target = 0;
  };

  void sample_in_blocks(const math::Job& job, Index curve, const math::Spline<double*>& spline,
                        bool* is_out_of_range);
  void sample_block(const math::Job& job, Index curve, const math::Spline<double*>& spline,
                    Index first, Index count, bool* is_out_of_range);
  void load_targets(const math::Job& job, const Block& block);
  void evaluate(const math::Job& job, const Block& block, bool* is_out_of_range);

  const Plan& plan_;
  int threads_;
  Index rows_owned_ = 0;

  Sampling sampling_;
  Index located_version_ =
      unknown_version;  ///< Of the x for which `sampling_` has located its targets.
  Index located_curve_ = -1;
  Lengths results_;
  Index shared_copies_ = 0;  ///< In `targets_`.

  Buffer<double> totals_[math::most_total_columns];
  Buffer<double> targets_;
  Buffer<double> lower_limits_;
  Buffer<double> out_;
  Buffer<double> pieces_;
  Buffer<Index> first_target_;
  Buffer<Index> knot_list_;
  Buffer<Index> segment_;
  Buffer<Index> lower_segment_;
  Buffer<bool> is_out_of_range_;
};

}  // namespace holdform::cpu
