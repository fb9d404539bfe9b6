// What the CPU back end asks about the way a view lies in memory.
#pragma once

#include "kernels/cpu/tile.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::cpu {

/// Whether all rows follow one another with nothing between them.
template <class Void>
HOLDFORM_INLINE bool is_packed(const BasicView<Void>& view) {
  return view.point_stride == 1 &&
         (view.offsets != nullptr || view.curves == 1 || view.curve_stride == view.points);
}

/// Whether neighbouring curves are neighbours in memory, as in a (level, lat, lon) array.
template <class Void>
HOLDFORM_INLINE bool is_level_major(const BasicView<Void>& view) {
  return view.offsets == nullptr && view.curves > 1 && view.curve_stride == 1 && !is_packed(view);
}

/// Whether these curves' rows are one run of memory.
template <class Void>
HOLDFORM_INLINE bool are_adjacent(const BasicView<Void>& view, const CurveSet& curves) {
  return curves.list == nullptr && is_packed(view) && (view.curves > 1 || curves.count == 1);
}

/// For curves that are not a list.
template <class Void>
HOLDFORM_INLINE Index points_in(const BasicView<Void>& view, const CurveSet& curves) {
  if (view.offsets == nullptr || view.curves == 1) return curves.count * view.length(0);
  return view.offsets[curves.first + curves.count] - view.offsets[curves.first];
}

/// Some points of one curve, as a view of one row.
template <class Void>
BasicView<Void> part_of(BasicView<Void> view, Index curve, Index first, Index count) {
  view.data = math::row_of(view, curve).from(first).data;
  view.curves = 1;
  view.points = count;
  view.offsets = nullptr;
  return view;
}

/// Says which rows of a view are needed after a tile, for a loop with a turn for each `turn` of
/// their points. They are those of the curves that follow if it `moves_on`, and else of the same.
class Lookahead {
 public:
  Lookahead() = default;

  Lookahead(const View& view, bool moves_on) : moves_on_(moves_on) {
    if (view.curves <= 1 || !(is_packed(view) || is_level_major(view))) return;
    const Index bytes = math::bytes_of(view.element);
    first_ = {reinterpret_cast<std::uintptr_t>(view.data), turn * bytes};
    offsets_ = view.offsets;
    stride_ = (offsets_ != nullptr ? 1 : view.curve_stride) * bytes;
    // A level's curves may not start on a cache line, and then end in one that is not here yet.
    if (is_level_major(view))
      first_ = {first_.address + (turn - 1) * bytes, view.point_stride * bytes};
  }

  [[nodiscard]] Prefetch after(const CurveSet& curves) const {
    const Index next = curves.first + (moves_on_ ? curves.count : 0);
    return {first_.address + (offsets_ != nullptr ? offsets_[next] : next) * stride_, first_.step};
  }

 private:
  Prefetch first_;
  const Index* offsets_ = nullptr;
  Index stride_ = 0;
  bool moves_on_ = true;
};

/// What follows the last row of a view that is part of a long curve.
inline Prefetch prefetch_past(const View& view) {
  if (view.point_stride != 1) return {};
  const void* const end = math::row_of(view, view.curves - 1).from(view.points).data;
  return {reinterpret_cast<std::uintptr_t>(end), turn * math::bytes_of(view.element)};
}

}  // namespace holdform::cpu
