// Where each part of a tile lies in shared memory, for the kernels with a thread to a knot.
#pragma once

#include <cstdint>

#include "holdform/status.hpp"
#include "kernels/math/curve.hpp"

namespace holdform::gpu {

inline constexpr int warp_threads = 32;

/// More would leave more warps waiting for the recurrences. Fewer would make tiles too small to
/// fill the lanes of the steps that run by curve.
inline constexpr int tile_threads = 256;

/// An array in the block's dynamic shared memory. It takes one register, where a pointer takes two.
template <class T>
struct SharedArray {
  int offset = 0;  ///< In bytes.

#if defined(__CUDACC__)
  __device__ __forceinline__ T& operator[](Index i) const {
    extern __shared__ double shared_memory[];
    return *reinterpret_cast<T*>(reinterpret_cast<char*>(shared_memory) + (*this + i).offset);
  }
#endif

  HOLDFORM_INLINE SharedArray operator+(Index i) const {
    return {offset + static_cast<int>(i) * static_cast<int>(sizeof(T))};
  }
};

using SharedColumn = SharedArray<double>;

/// What a tile knows of one of its curves.
struct CurveState {
  std::int16_t count;  ///< Points once loaded, and knots once cleaned. 0 if it has failed.
  Failure failure;
  std::uint8_t warnings;
  std::int16_t begin;  ///< These two as in math::Curve, but only for a window.
  std::int16_t end;
  bool is_dirty;
  bool is_out_of_range;
  int highest_degree;
};

/// A target that waits for the power loop.
struct DeferredTarget {
  std::uint16_t item;  ///< Its place in the staging buffer.
  std::uint16_t slot;  ///< Its segment.
};

/// The most that a tile holds.
struct TileCapacity {
  int slots = 0;
  int curves = 0;
  int columns = 0;
  bool samples = false;  ///< Otherwise the fit is stored.
  int staged = 0;        ///< Results at a time. 0 if no segment can be above degree 3.
  int cached_x = 0;      ///< Numbers of a row that all curves share.
  int cached_targets = 0;
  int result_length = -1;  ///< Of every curve; negative if they differ.
};

/// A tile's curves lie end to end in each column, and a place in the columns is a slot.
struct SharedLayout {
  TileCapacity capacity;
  int bytes = 0;

  math::Curve<double, SharedColumn> columns{};  ///< All the slots, as if they were one curve.
  SharedColumn staging;
  SharedColumn cached_x;
  SharedColumn cached_targets;
  SharedArray<CurveState> curves;
  SharedArray<int> first_slot;    ///< Of each curve, and one more.
  SharedArray<int> first_result;  ///< Likewise.
  SharedArray<int> whole_degree;  ///< Set after the fit.
  SharedArray<DeferredTarget> deferred;
  SharedArray<std::uint16_t> list;  ///< Slots that a step has picked out.
  SharedArray<std::int16_t>
      knot_of;  ///< Of each point of a dirty curve, or -1. Only to store fits.

  SharedLayout() = default;

  explicit SharedLayout(const TileCapacity& most) : capacity(most) {
    const int pitch = most.slots + 1;  // Stencils look at the chord before the first.
    columns = decltype(columns)::over(take<double>(most.columns * pitch) + 1, 0, pitch);
    // A method with steps has one extra input at most. It is not needed once the fit is done.
    columns.extras = columns.x + Index{most.columns - 1} * pitch;
    staging = take<double>(most.staged);
    cached_x = take<double>(most.cached_x);
    cached_targets = take<double>(most.cached_targets);
    curves = take<CurveState>(most.curves);
    first_slot = take<int>(most.curves + 1);
    first_result = take<int>(most.curves + 1);
    // A fit that is only stored has no more use for its chords.
    whole_degree = most.samples ? take<int>(most.slots) : SharedArray<int>{columns.chord.offset};
    // The list is done with before any target is deferred. Runs start at most at every other slot.
    const int listed = most.staged > 0 ? most.slots : most.slots / 2;
    list = {bytes};
    deferred =
        take<DeferredTarget>(most.staged > (listed + 1) / 2 ? most.staged : (listed + 1) / 2);
    knot_of = take<std::int16_t>(most.samples ? 0 : most.slots);
  }

 private:
  template <class T>
  SharedArray<T> take(int count) {
    const SharedArray<T> array{bytes};
    bytes = (array + count).offset;
    return array;
  }
};

}  // namespace holdform::gpu
