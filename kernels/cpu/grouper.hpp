// Fits short curves a group at a time. A curve waits until enough others of its length have come to
// fill the lanes, so ragged and dirty batches run on the vector path without being sorted first.
#pragma once

#include <array>
#include <vector>

#include "kernels/cpu/results.hpp"
#include "kernels/cpu/workspace.hpp"

namespace holdform::cpu {

class Grouper {
 public:
  Grouper(const Plan& plan, Results& results)
      : plan_(plan), results_(results), workspace_(plan), cleaner_(plan.job) {}

  void add(Index curve, Index points) {
    if (points < 2 || distrusted_ > 0) return add_dirty(curve, points);
    auto& queue = queue_for(stored_, points);
    queue.items[queue.size++] = curve;
    if (queue.size == plan_.kernels.width) run_stored(points);
  }

  /// Fits the curves that are still waiting.
  void finish();

 private:
  template <class Item>
  struct Queue {
    std::array<Item, widest_group> items;
    int size = 0;
  };

  /// Indexed by length.
  template <class Item>
  using Queues = std::vector<Queue<Item>>;

  template <class Item>
  static Queue<Item>& queue_for(Queues<Item>& queues, Index length) {
    if (length >= std::ssize(queues)) queues.resize(length + 1);
    return queues[length];
  }

  void add_dirty(Index curve, Index points);
  void run_stored(Index points);
  void run_cleaned(Index knots);
  void finish_cleaned();

  /// Returns a bit for each source that may not be clean.
  unsigned load(const Source* sources, int count);
  void fit_loaded(int count);

  const Plan& plan_;
  Results& results_;
  Workspace workspace_;
  Cleaner cleaner_;
  Pieces pieces_{};
  Buffer<Knot<>> tables_;
  Queues<Index> stored_;
  Queues<Source> cleaned_;
  int distrusted_ = 0;  ///< So many more curves go to the cleaner without being tried as they are.
};

}  // namespace holdform::cpu
