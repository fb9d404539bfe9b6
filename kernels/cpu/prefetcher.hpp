// Says what math::fetch_ahead() should ask for while a group is fitted.
#pragma once

#include <algorithm>

#include "kernels/cpu/kernels.hpp"

namespace holdform::cpu {

class Prefetcher {
 public:
  Prefetcher(const View& view, int width)
      : view_(view),
        bytes_(math::bytes_of(view.element)),
        width_(width),
        is_packed_(view.point_stride == 1 &&
                   (view.offsets != nullptr || view.curve_stride == view.points)) {}

  /// As much as a group of so many knots uses up. `next` is the first curve not looked at yet.
  Stream advance(Index next, Index knots) {
    const auto base = reinterpret_cast<std::uintptr_t>(view_.data);
    const Index lead = is_packed_ ? 2 * width_ : 32;
    if (next + lead >= view_.curves) return {base, 0};
    const Index start = view_.start(next + lead) * bytes_;
    if (!is_packed_) return {base + start, view_.point_stride * bytes_};

    // A ragged batch's groups do not run in step with its rows, so this keeps its own place.
    const Index step = width_ * bytes_;
    const Index place = std::max(reached_, start);
    reached_ = place + knots * step;
    return {base + place, step};
  }

 private:
  View view_;
  Index bytes_;
  Index width_;
  bool is_packed_;
  Index reached_ = 0;
};

}  // namespace holdform::cpu
