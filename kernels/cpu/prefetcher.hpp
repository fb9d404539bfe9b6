// Says what math::fetch_ahead() should ask for while a group is fitted.
#pragma once

#include <algorithm>

#include "kernels/cpu/kernels.hpp"

namespace holdform::cpu {

class Prefetcher {
 public:
  Prefetcher(const View& view, int width) : base_(reinterpret_cast<std::uintptr_t>(view.data)) {
    if (view.curves <= 1) {
      base_ = reinterpret_cast<std::uintptr_t>(this);  // Any address that is mapped and cached.
      return;
    }
    const Index bytes = math::bytes_of(view.element);
    const bool is_packed =
        view.point_stride == 1 && (view.offsets != nullptr || view.curve_stride == view.points);
    offsets_ = view.offsets;
    last_ = view.curves;
    lead_ = is_packed ? 2 * width : 32;
    stride_ = (offsets_ != nullptr ? view.point_stride : view.curve_stride) * bytes;
    step_ = (is_packed ? width : view.point_stride) * bytes;
  }

  /// As much as a group of so many knots uses up. `next` is the first curve not looked at yet.
  Stream advance(Index next, Index knots) {
    if (offsets_ == nullptr) return {base_ + (next + lead_) * stride_, step_};
    // A ragged batch's groups do not run in step with its rows, so this keeps its own place.
    const Index place = std::max(reached_, offsets_[std::min(next + lead_, last_)] * stride_);
    reached_ = place + knots * step_;
    return {base_ + place, step_};
  }

 private:
  std::uintptr_t base_;
  const Index* offsets_ = nullptr;
  Index last_ = 0;
  Index lead_ = 0;  ///< In curves. The rest are in bytes.
  Index stride_ = 0;
  Index step_ = 0;
  Index reached_ = 0;
};

}  // namespace holdform::cpu
