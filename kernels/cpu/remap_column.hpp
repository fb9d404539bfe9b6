// One column of a remap in the CPU's workspace, and the vector code that works on it. The lanes are
// consecutive layers, so columns need not be many, or alike in length.
#pragma once

#include "kernels/cpu/tile.hpp"
#include "kernels/math/remap/new_layer.hpp"

namespace holdform::cpu {

/// Everything ascends, and each old layer has a thickness. Widths are in the extent's scale.
struct RemapColumn {
  math::RemapSettings settings;
  math::Extent extent;
  Index layers;
  Index new_layers;

  // From the old edges.
  double* edge;
  double* inner_edge;  ///< Without the two ends, so that the top belongs to the layer below it.
  double* width;
  double* change_weights[2];
  double* edge_weights[3];

  // From the new edges. Each is moved into the old column, and has the old layer that holds it.
  double* new_edge;
  Index* holder;
  double* holder_bottom;
  double* holder_top;
  double* next_top;  ///< Of the old layer above it.
  double* share;     ///< How far up that layer it lies.

  // For one tracer.
  double* mean;
  double* change;
  double* edge_value;
  double* mean_above;  ///< Of the part of a holder that the new layer above the edge takes.
  double* mean_below;  ///< Of all the holder below the edge.
  double* mean_after;  ///< Of the old layer above the holder.
  double* covered;     ///< The width of each new layer for which there are data.
};

/// What a glance at the old means shows. Missing ones can hide a rise or a fall.
struct Glance {
  bool rises;
  bool falls;
  bool is_ordinary;  ///< Certainly none is missing, or too large.
};

/// The next block's old and new edges, and one tracer's data and results.
struct RemapPrefetch {
  Prefetch views[4];
};

struct RemapKernels {
  /// Whether each number is above the one before or, if `may_repeat`, no lower. False with a NaN.
  bool (*ascend)(const double* numbers, Index count, bool may_repeat);
  bool (*never_rise)(const double* numbers, Index count);

  void (*take_edges)(const RemapColumn& column, const double* edges);
  void (*take_new_edges)(const RemapColumn& column, const double* edges);
  Glance (*take_data)(const RemapColumn& column, const double* data, double fill);

  /// The mean of the part of each new layer that is inside the old column. It may overrun `out`.
  void (*remap)(const RemapColumn& column, bool may_miss, RemapPrefetch& ahead, double* out);
};

/// This CPU and this build must have the instruction set.
const RemapKernels& remap_kernels_for(InstructionSet instruction_set);

}  // namespace holdform::cpu
