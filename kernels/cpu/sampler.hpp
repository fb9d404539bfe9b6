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
  [[nodiscard]] Index rows_owned() const { return rows_owned_; }

  /// Names the results to ask for during the next call.
  void prefetch(const Prefetch& results) { sampling_.ahead = results; }

  /// Writes the curves' rows of results. Calls with one `x_version` have the same knots' x. Returns
  /// a flag for each curve that Extrapolate::error fails, or null under any other policy.
  const bool* sample(const math::Job& job, const CurveSet& curves, const Fitted& fitted,
                     Index x_version);

  /// Comes before sample(), to learn which segments it will need. There must be some targets, but
  /// not more than are taken at once.
  std::span<const Index> locate(const math::Job& job, const CurveSet& curves, const Tile& tile,
                                Index x_version);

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

  const bool* sample_with_totals(const math::Job& job, const CurveSet& curves, const Fitted& fitted,
                                 Index x_version);
  void sample_in_blocks(const math::Job& job, Index curve, const Fitted& whole,
                        bool* is_out_of_range);
  void sample_block(const math::Job& job, Index curve, const Fitted& whole, Index first,
                    Index count, bool* is_out_of_range);
  void begin(const math::Job& job, const Block& block, Index x_version, bool has_segments);
  void load_targets(const math::Job& job, const Block& block);
  void snap_targets(const math::Job& job, const Block& block);
  const double* snapped(const math::Job& job, const Block& block, const double* points,
                        bool are_shared, Buffer<double>& copy) const;
  void evaluate(const math::Job& job, const Block& block, bool* is_out_of_range);

  const Plan& plan_;
  int threads_;
  Index rows_owned_ = 0;

  Sampling sampling_;
  Index located_version_ =
      unknown_version;  ///< Of the x for which `sampling_` has located its targets.
  Index located_curve_ = -1;
  bool has_begun_ = false;
  Lengths results_;
  Index shared_copies_ = 0;  ///< In `targets_`.

  Buffer<double> totals_[math::most_total_columns];
  Buffer<double> targets_;
  Buffer<double> lower_limits_;
  Buffer<double> snapped_targets_;
  Buffer<double> snapped_limits_;
  Buffer<double> out_;
  Buffer<double> shares_;
  Buffer<Index> first_target_;
  Buffer<Index> segment_;
  Buffer<Index> lower_segment_;
  Buffer<std::uint8_t> unprepared_;
  Buffer<std::uint8_t> long_runs_;
  Buffer<Index> segment_lists_;
  RoundCounts rounds_;
  Buffer<bool> is_out_of_range_;
};

}  // namespace holdform::cpu
