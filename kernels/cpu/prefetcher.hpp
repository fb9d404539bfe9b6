// A group is loaded in a burst and then worked on in cache, which would leave memory idle most of
// the time. So between the steps of one group, a prefetcher asks for the rows of the groups to
// come.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "kernels/cpu/buffer.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::cpu {

class Prefetcher {
 public:
  explicit Prefetcher(const View& view) : view_(view), bytes_(math::bytes_of(view.element)) {}

  /// `next` is the first curve that has not been looked at yet.
  void run_ahead_of(Index next) {
    if (next + lead >= view_.curves) return;
    const char* const data = static_cast<const char*>(view_.data);
    const Index here = view_.start(next) * bytes_;
    const Index there = view_.start(next + lead) * bytes_;
    if (view_.point_stride == 1 &&
        (view_.offsets != nullptr || view_.curve_stride == view_.points)) {
      Index line = std::max(done_, here);
      for (const Index stop = std::min(there, line + longest_burst); line < stop;
           line += cache_line)
        __builtin_prefetch(data + line);
      done_ = line;
    } else if (view_.offsets == nullptr && std::abs(there - done_) >= cache_line) {
      if (view_.curve_stride != 1) return;
      for (Index i = 0; i < view_.points; ++i)
        __builtin_prefetch(data + there + i * view_.point_stride * bytes_);
      done_ = there;
    }
  }

 private:
  static constexpr Index lead = 16;  ///< In curves.
  static constexpr Index longest_burst = 64 * cache_line;

  View view_;
  Index bytes_;
  Index done_ = 0;
};

}  // namespace holdform::cpu
