// What the kernels are given besides the job, and the functions that launch them.
//
// A short curve is done from start to finish by one kernel, in a tile with its neighbours. A long
// one, or one with many points to evaluate at, is spread over the grid by a series of kernels.
// Either way a method that is written as steps has a thread to each knot, and any other a thread to
// each curve or window.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <cstdint>

#include "kernels/cuda/shared_layout.hpp"
#include "kernels/math/job.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::gpu {

inline constexpr Index most_points_in_tile = math::longest_whole_curve;
inline constexpr Index most_samples_in_tile = 4096;

HOLDFORM_INLINE bool is_long(Index points, Index samples) {
  return points > most_points_in_tile || samples > most_samples_in_tile;
}

HOLDFORM_INLINE Index divide_up(Index count, Index unit) { return (count + unit - 1) / unit; }

/// Whether a view's curves lie closer together than the points of each.
HOLDFORM_INLINE bool is_point_major(const View& view) {
  const auto size = [](Index stride) { return stride < 0 ? -stride : stride; };
  return view.offsets == nullptr && view.curves > 1 &&
         size(view.curve_stride) < size(view.point_stride);
}

/// The workspace that the job needs for each curve.
struct WorkspaceLayout {
  math::Locality locality;
  int growth;
  int columns;
  int extras;        ///< Among the columns.
  bool maps_points;  ///< It notes the knot that each point became, to line results up with them.

  /// In a tile, where the map takes 16 bits a point. The size is odd, so that threads at the same
  /// place in consecutive workspaces use different banks of shared memory.
  [[nodiscard]] HOLDFORM_INLINE Index doubles_for(Index points) const {
    return (columns * math::slots_for(points, growth) + (maps_points ? divide_up(points, 4) : 0)) |
           1;
  }

  /// For a long curve, which has one more column for its map, or for the slots of inserted knots.
  [[nodiscard]] HOLDFORM_INLINE Index doubles_per_point() const {
    return Index{growth} * (columns + (maps_points || growth > 1 ? 1 : 0));
  }
};

/// Global memory for the tiles that do not fit in shared memory. Each block keeps to its own part.
struct Pool {
  double* memory = nullptr;
  Index doubles = 0;
};

/// The threads of a block that has one to each curve, which is called its lane.
inline constexpr int most_lanes = 128;

/// What a block may take without asking for more, less what the tile kernel declares itself.
inline constexpr Index shared_doubles = (43 << 10) / sizeof(double);

/// The curves of a ragged batch from the longest to the shortest, or else a list of just the long
/// ones. All are null for a batch that is taken as it comes.
struct Order {
  const Index* curves = nullptr;
  const std::uint16_t* keys = nullptr;  ///< 0 for a long curve; else key_of(its length).

  const Index* starts = nullptr;  ///< For each key, the place of the first curve with no lower one.
  const unsigned long long* listed = nullptr;  ///< The size of a list.

  static constexpr int key_count = most_points_in_tile + 3;
  static constexpr int key_bits = 11;

  /// Its own inverse.
  HOLDFORM_INLINE static int key_of(Index points) {
    return static_cast<int>(most_points_in_tile + 1 - points);
  }

  [[nodiscard]] HOLDFORM_INLINE bool has(Index i) const {
    return listed == nullptr || i < static_cast<Index>(*listed);
  }

  [[nodiscard]] HOLDFORM_INLINE Index operator[](Index i) const {
    return curves != nullptr ? curves[i] : i;
  }
};

/// How short curves are tiled with a thread to each knot.
struct KnotTiles {
  SharedLayout layout;
  int group_curves;    ///< A block takes so many consecutive curves, and cuts them into tiles.
  Index* long_curves;  ///< A list of those that it passes over.
  unsigned long long* long_count;
  Summary* summary;
};

/// The curves whose lengths lie in one range, and how they are tiled with a thread to each.
struct ShortCurves {
  WorkspaceLayout layout;
  Order order;
  int shortest;
  int longest;
  int lanes;  ///< A power of two.
  Pool pool;  ///< Empty for tiles in shared memory.
  Summary* summary;
};

/// The points of a long curve are read and written in pieces, a block to each.
inline constexpr Index piece_points = 2048;

struct Tally {
  Index points = 0;
  Index windows = 0;
  Index pieces = 0;

  HOLDFORM_INLINE Tally operator+(const Tally& other) const {
    return {points + other.points, windows + other.windows, pieces + other.pieces};
  }
};

/// What is known of a long curve so far. All start at 0, and blocks raise them atomically.
struct Progress {
  Index knots;
  int is_dirty;
  int failure;
  int warnings;
  int highest_degree;
  int is_out_of_range;
};

/// The long curves come first in `order`. Only the device knows how many there are.
struct LongCurves {
  WorkspaceLayout layout;
  Order order;
  Index most;     ///< There are no more than this.
  Tally* before;  ///< Sums over the earlier curves; `most + 1` of them.
  Progress* progress;
  double* records;  ///< Each curve's workspace.
  math::Coupling<double>* couplings;
  math::BorderEquation* borders;
  Pool pool;  ///< For tiles of windows.
  Summary* summary;
};

/// Where and how widely to launch. Every kernel loops until its work is done.
struct Grid {
  Index blocks;
  cudaStream_t stream;
};

/// The methods that share their kernels. Apart, the lighter ones need not spill for the heavier.
enum class MethodGroup : std::uint8_t { steps, splitting, minimal, sequential };

HOLDFORM_INLINE constexpr MethodGroup group_of(const math::Traits& method) {
  if (method.has_steps()) return MethodGroup::steps;
  if (method.locality != math::Locality::global) return MethodGroup::splitting;
  return method.chooses_degrees ? MethodGroup::minimal : MethodGroup::sequential;
}

/// What a block may take without asking, and a bound on what a tile kernel declares itself.
inline constexpr std::size_t default_shared_bytes = 48 << 10;
inline constexpr std::size_t static_shared_bytes = 128;

/// On the current device.
int most_dynamic_shared_bytes();

/// Returns false, having done nothing, unless the job has a kernel to itself.
bool launch_dedicated_tiles(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream);
void launch_general_tiles(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream);

/// Single precision. Of `tiles`, it takes only the summary and the list of long curves.
void launch_single_tiles(const math::Job& job, const KnotTiles& tiles, Index longest,
                         cudaStream_t stream);

template <MethodGroup group>
void launch_curve_tiles(const math::Job& job, const ShortCurves& curves, const Grid& grid);

// The steps for long curves, in order.

enum class WindowPass : std::uint8_t { couple, fit };

void launch_load(const math::Job& job, const LongCurves& curves, const Grid& grid);
void launch_clean(const math::Job& job, const LongCurves& curves, const Grid& grid);
void launch_window_knots(const math::Job& job, const LongCurves& curves, WindowPass pass,
                         const Grid& grid);
template <MethodGroup group>
void launch_curve_windows(const math::Job& job, const LongCurves& curves, const Grid& grid);
void launch_borders(const LongCurves& curves, const Grid& grid);
void launch_tabulate(const math::Job& job, const LongCurves& curves, const Grid& grid);
void launch_store(const math::Job& job, const LongCurves& curves, const Grid& grid);
void launch_report(const math::Job& job, const LongCurves& curves, const Grid& grid);

}  // namespace holdform::gpu
