// One column of a remap in the CPU's workspace, and the vector code that works on it. The lanes are
// consecutive layers, so that one long column is as fast as many short ones.
#pragma once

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
  double* width;
  double* change_weights[2];
  double* edge_weights[3];

  // From the new edges. Each is moved into the old column, and has the old layer that holds it.
  double* new_edge;
  Index* holder;
  double* holder_bottom;
  double* holder_top;
  double* share;  ///< How far up that layer it lies.

  // For one tracer.
  double* mean;
  double* change;
  double* edge_value;
  double* mean_above;  ///< Of the part of a holder that the new layer above the edge takes.
  double* mean_below;  ///< Of all the holder below the edge.
  double* covered;     ///< The width of each new layer for which there are data.
};

/// What a glance at some means shows. Missing ones can hide a rise or a fall.
struct Glance {
  bool rises;
  bool falls;
  bool is_ordinary;  ///< None is missing, or too large.
};

struct RemapKernels {
  /// Whether each edge is above the one before or, if `may_repeat`, no lower.
  bool (*ascends)(const double* edges, Index count, bool may_repeat);
  void (*take_edges)(const RemapColumn& column, const double* edges);
  void (*take_new_edges)(const RemapColumn& column, const double* edges);
  void (*take_data)(const RemapColumn& column, const double* data, double fill);
  Glance (*glance)(const double* means, Index count);

  /// The mean of the part of each new layer that is inside the old column. It may overrun `out`.
  void (*remap)(const RemapColumn& column, double* out);
};

/// This CPU and this build must have the instruction set.
const RemapKernels& remap_kernels_for(InstructionSet instruction_set);

}  // namespace holdform::cpu
