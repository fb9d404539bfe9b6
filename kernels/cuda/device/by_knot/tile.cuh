// A tile: the curves, or windows, that one block holds in shared memory. Every thread of the block
// calls each function that takes one.
#pragma once

#include "holdform/detail/extend.hpp"
#include "kernels/cuda/device/stripe.cuh"
#include "kernels/cuda/shared_layout.hpp"

namespace holdform::gpu {

/// Volatile, or the compiler would keep what follows from it in registers from tile to tile.
__device__ inline int thread_rank() {
  unsigned rank = 0;
  asm volatile("mov.u32 %0, %%tid.x;" : "=r"(rank));
  __builtin_assume(rank < tile_threads);
  return static_cast<int>(rank);
}

__device__ inline int warp_rank() { return thread_rank() / warp_threads; }
__device__ inline int lane_rank() { return thread_rank() % warp_threads; }

/// Calls visit(i) for this thread's share of the i below `count`.
template <class Visit>
__device__ __forceinline__ void for_each_item(int count, Visit visit) {
#pragma unroll 1
  for (int i = thread_rank(); i < count; i += tile_threads) visit(i);
}

/// Sizes of lists that threads append to, and other numbers that a block shares.
template <class Purpose, class T = int>
__device__ T& block_variable() {
  __shared__ T instance;
  return instance;
}

/// A point of one of a tile's rows.
struct Place {
  int curve;
  int point;
  int item;  ///< Counted along the rows, end to end. For the data, that is the slot.
};

/// The points of a tile's rows, numbered so that a warp's accesses to a view are adjacent.
struct TileRows {
  SharedArray<int> first;
  int curves;
  int length;  ///< Of every row; negative if they differ.

  [[nodiscard]] __device__ int size() const { return first[curves]; }

  [[nodiscard]] __device__ Place place(int item) const {
    if (length >= 0) {
      const auto curve = static_cast<int>(static_cast<unsigned>(item) / length);
      return {curve, item - curve * length, item};
    }
    const int curve = detail::last_passing([&](int row) { return first[row] <= item; }, curves + 1);
    return {curve, item - first[curve], item};
  }

  [[nodiscard]] __device__ Place place(int number, bool is_point_major) const {
    if (!is_point_major || length < 0) return place(number);
    const auto point = static_cast<int>(static_cast<unsigned>(number) / curves);
    const int curve = number - point * curves;
    return {curve, point, curve * length + point};
  }
};

/// A view's rows of a tile.
template <class Void>
class TileView {
 public:
  /// `start` is that of the tile's first row.
  __device__ TileView(const BasicView<Void>& view, Index start) : view_(view), start_(start) {}

  /// Whether the rows lie end to end, so that a place's item is enough to find it.
  [[nodiscard]] __device__ bool is_flat() const {
    return view_.curves > 1 &&
           (view_.offsets != nullptr || view_.curve_stride == view_.points * view_.point_stride);
  }

  /// In elements from the view's data.
  [[nodiscard]] __device__ Index index(const Place& place) const {
    if (is_flat()) return start_ + place.item * view_.point_stride;
    return start_ + (view_.curves > 1 ? place.curve : 0) * view_.curve_stride +
           place.point * view_.point_stride;
  }

  [[nodiscard]] __device__ math::BasicRow<Void> elements() const {
    return {view_.data, 1, view_.element};
  }
  __device__ double operator[](const Place& place) const { return elements()[index(place)]; }
  __device__ void set(const Place& place, double value) const {
    elements().set(index(place), value);
  }

 private:
  const BasicView<Void>& view_;
  Index start_;
};

/// In `whole_degree`, for a slot at which no segment starts.
inline constexpr int no_segment = INT32_MIN;

/// Where a tile lies in the job. It is volatile and shared, to leave the registers to the formulas.
struct TileOrigin {
  Index curve;
  Index targets;  ///< The starts of that curve's rows.
  Index results;
  int result_count;  ///< In the whole tile.
};

__device__ inline volatile TileOrigin& origin() { return block_variable<TileOrigin, TileOrigin>(); }

template <class Void>
__device__ TileView<Void> tile_view(const BasicView<Void>& view) {
  return {view, view.start(origin().curve)};
}

struct Tile {
  const SharedLayout& layout;
  int curves;
  int row_length;  ///< Slots for each curve; negative if they differ.

  [[nodiscard]] __device__ TileRows rows() const { return {layout.first_slot, curves, row_length}; }
  [[nodiscard]] __device__ TileRows result_rows() const {
    return {layout.first_result, curves, layout.capacity.result_length};
  }
  [[nodiscard]] __device__ int slots() const { return rows().size(); }
  [[nodiscard]] __device__ CurveState& state(int curve) const { return layout.curves[curve]; }

  [[nodiscard]] __device__ const Curve<SharedColumn>& columns() const { return layout.columns; }

  [[nodiscard]] __device__ Curve<SharedColumn> curve(int curve) const {
    const int first = layout.first_slot[curve];
    auto own =
        Curve<SharedColumn>::over(columns().x + first, state(curve).count, columns().capacity);
    own.extras = columns().extras + first;
    return own;
  }

  /// Calls visit(place, the state of its curve) for every slot.
  template <class Visit>
  __device__ __forceinline__ void for_each_slot(Visit visit) const {
    for_each_item(slots(), [&](int slot) {
      const Place place = rows().place(slot);
      visit(place, state(place.curve));
    });
  }

  /// Calls visit(curve) in one thread for each curve that has not failed.
  template <class Visit>
  __device__ __forceinline__ void for_each_curve(Visit visit) const {
    if (thread_rank() < curves && state(thread_rank()).count > 0) visit(thread_rank());
  }
};

}  // namespace holdform::gpu
