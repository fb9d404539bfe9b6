// Fits short curves a group at a time. A curve waits until enough others of its length have come to
// fill the lanes, so ragged and dirty batches run on the vector path without being sorted first.
#pragma once

#include <vector>

#include "kernels/cpu/prefetcher.hpp"
#include "kernels/cpu/results.hpp"
#include "kernels/cpu/workspace.hpp"

namespace holdform::cpu {

class Grouper {
 public:
  Grouper(const Plan& plan, Results& results);

  void add(Index curve, Index points) {
    next_ = curve + 1;
    if (points < 2 || distrusted_ > 0) return add_dirty(curve, points);
    Members& queue = queue_for(Kind::stored, points);
    queue.curve[queue.size++] = curve;
    if (queue.size == width_) run_stored(queue);
  }

  /// The same as adding each of these curves, which have one length.
  void add_range(Index first, Index last, Index points);

  /// Fits the curves that are still waiting.
  void finish();

 private:
  /// Each kind is tried as it is. A curve that proves dirty goes on to the next.
  enum Kind : std::uint8_t { stored, compacted, cleaned, kinds };

  Members& queue_for(Kind kind, Index knots) {
    if (knots >= lengths_[kind]) add_queues(kind, knots);
    return queues_[kind][knots];
  }

  void add_queues(Kind kind, Index longest);
  void add_dirty(Index curve, Index points);
  void add_thoroughly(Index curve, Index place);
  void add_copy(Kind kind, Index curve, Index place, Index knots);

  void run_stored(Members& queue);
  void run_copies(Kind kind, Members& queue);
  void finish_copies();

  /// Returns a bit for each member that may not be clean.
  unsigned load(Members& queue);
  void fit_loaded(Members& queue);

  const Plan& plan_;
  int width_;
  Results& results_;
  Workspace workspace_;
  Cleaner cleaner_;
  Buffer<Knot<>> tables_;
  std::array<std::vector<Members>, kinds> queues_;  ///< Indexed by length.
  std::array<Index, kinds> lengths_{};
  int distrusted_ = 0;  ///< So many more curves are compacted without being tried as they are.

  Index next_ = 0;
  std::array<Prefetcher, 6> prefetchers_;  ///< Indexed by math::Ahead.
};

}  // namespace holdform::cpu
