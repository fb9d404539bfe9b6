// One thread's way through the curves that it is given: a tile at a time, from input to output.
#pragma once

#include <array>
#include <vector>

#include "kernels/cpu/long_curves.hpp"

namespace holdform::cpu {

class Worker {
 public:
  Worker(const Plan& plan, int threads_per_curve);

  /// No other thread may be writing the results of these curves.
  void add(Index first, Index last);

  /// Does the curves that are still waiting.
  const Summary& finish();

 private:
  struct Queue {
    std::array<Index, turn> curves;
    Index size = 0;
  };

  struct Lookaheads {
    Lookahead x;
    Lookahead y;
    Lookahead slopes;
    Lookahead degrees;
    Lookahead out;
  };

  [[nodiscard]] Index tile_size(Index first, Index last) const;
  void enqueue(Index curve);
  void run(const CurveSet& curves);
  void fit(const math::Job& job, const CurveSet& curves);
  [[nodiscard]] bool has_few_targets(const math::Job& job, const CurveSet& curves) const;
  void evaluate(const math::Job& job, const CurveSet& curves);

  const Plan& plan_;
  Input input_;
  Fitter fitter_;
  Output output_;
  LongCurves long_curves_;

  std::vector<Lookaheads> lookaheads_;  ///< For each job.
  bool may_fit_segments_alone_;
  Index knots_in_tile_;
  Index dense_tile_size_ = 0;  ///< Unless rows differ in length.
  Index fewest_curves_;        ///< In a tile, so that they fill the lanes or the cache lines.
  Index longest_shared_;       ///< A longer curve has its tile to itself.
  Index longest_in_tile_;

  /// A method without steps needs curves of one length to fill its lanes. Once lengths are seen to
  /// differ, each curve waits here for others with as many knots.
  bool sorts_by_length_;
  std::vector<Queue> queues_;
};

}  // namespace holdform::cpu
