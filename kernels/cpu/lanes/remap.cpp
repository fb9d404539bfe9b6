// The passes of a remap over one column. See remap_column.hpp.
#include "kernels/cpu/lanes/gather.hpp"
#include "kernels/cpu/remap_column.hpp"
#include "kernels/math/remap/column.hpp"
#include "kernels/math/remap/profile.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// The old edges that a register of new ones is compared with at a time.
constexpr int window = 2 * width;

template <class Visit>
HOLDFORM_INLINE void for_each_lane(Index count, Visit visit) {
  for (Index i = 0; i < count; i += width) visit(i);
}

/// Calls visit(i, lanes), with a bit for each lane that is among the first `count`.
template <class Visit>
HOLDFORM_INLINE void for_each_lane_masked(Index count, Visit visit) {
  Index i = 0;
  for (; i + width <= count; i += width) visit(i, native::every_bit);
  if (i < count) visit(i, lanes_before(count - i));
}

HOLDFORM_INLINE Lane at(const double* column, Index i) { return Lane::load(column + i); }

bool edges_ascend(const double* edges, Index count, bool may_repeat) {
  unsigned faults = 0;
  for_each_lane_masked(count - 1, [&](Index i, unsigned lanes) {
    const Lane edge = at(edges, i);
    const Lane next = at(edges, i + 1);
    faults |= ~bits(may_repeat ? edge <= next : edge < next) & lanes;
  });
  return faults == 0;
}

void take_edges(const RemapColumn& own, const double* edges) {
  const RemapColumn column = own;
  const Index layers = column.layers;
  double* const h = column.width;
  for_each_lane(layers, [&](Index i) {
    at(edges, i).store(column.edge + i);
    column.extent.width(at(edges, i), at(edges, i + 1)).store(h + i);
  });
  for_each_lane(window + 2, [&](Index i) { Lane(math::infinity).store(column.edge + layers + i); });
  column.edge[layers] = edges[layers];
  h[-1] = column.extent.width(edges[0], edges[1]);
  Lane(column.extent.width(edges[layers - 1], edges[layers])).store(h + layers);

  // The weights at i are those of layer i, and of the edge above it.
  for_each_lane(layers, [&](Index i) {
    const Lane below = at(h, i - 1);
    const Lane middle = at(h, i);
    const Lane above = at(h, i + 1);
    const auto change = math::ChangeWeights<Lane>::of(below, middle, above);
    const auto edge = math::EdgeWeights<Lane>::of(below, middle, above, at(h, i + 2));
    change.of_before.store(column.change_weights[0] + i);
    change.of_after.store(column.change_weights[1] + i);
    edge.of_step.store(column.edge_weights[0] + i);
    edge.of_lower.store(column.edge_weights[1] + i);
    edge.of_upper.store(column.edge_weights[2] + i);
  });
}

void take_new_edges(const RemapColumn& own, const double* edges) {
  const RemapColumn column = own;
  const Index count = column.new_layers + 1;
  const double last = column.extent.nearest(edges[count - 1]);
  column.edge[column.layers] = math::infinity;  // The top edge belongs to the layer below it.
  Index passed = 0;
  for_each_lane(count, [&](Index j) {
    const Lane place = Lane::of(native::lane_values) + static_cast<double>(j);
    const Lane edge =
        select(place < static_cast<double>(count), column.extent.nearest(at(edges, j)), last);
    edge.store(column.new_edge + j);
    native::Bits holders = native::Bits{} + passed;
    for (const double* old = column.edge + passed + 1;; old += window) {
#pragma GCC unroll 16
      for (int i = 0; i < window; ++i)
        holders = native::plus_one_where((Lane(old[i]) <= edge).part[0], holders);
      if (old[window] > edge[width - 1]) break;
    }
    native::store_indices(column.holder + j, holders);
    passed = static_cast<Index>(holders[width - 1]);
  });
  column.edge[column.layers] = column.extent.high;

  for_each_lane(count, [&](Index j) {
    Lane bottom;
    Lane top;
    pair_loader<Lane>(column.holder + j)(column.edge, bottom, top);
    bottom.store(column.holder_bottom + j);
    top.store(column.holder_top + j);
    math::share_of(at(column.new_edge, j), bottom, top).store(column.share + j);
  });
}

void take_data(const RemapColumn& own, const double* data, double fill) {
  const RemapColumn column = own;
  math::LayerQuantities::with(column.settings.quantity, [&]<class Quantity>(Quantity) {
    for_each_lane(column.layers, [&](Index i) {
      const Lane datum = math::layer_datum(at(data, i), fill, column.settings.missing_layers);
      Quantity::mean_of(datum, at(column.width, i)).store(column.mean + i);
    });
  });
  column.mean[-1] = math::not_a_number;
  Lane(math::not_a_number).store(column.mean + column.layers);
}

Glance glance(const double* means, Index count) {
  const auto is_ordinary = [](auto mean) {
    using math::abs;
    return abs(mean) <= math::steepest<double>;
  };
  unsigned rises = 0;
  unsigned falls = 0;
  unsigned unusual = 0;
  for_each_lane_masked(count - 1, [&](Index i, unsigned lanes) {
    const Lane mean = at(means, i);
    const Lane next = at(means, i + 1);
    rises |= bits(mean < next) & lanes;
    falls |= bits(mean > next) & lanes;
    unusual |= ~bits(is_ordinary(next)) & lanes;
  });
  return {rises != 0, falls != 0, unusual == 0 && is_ordinary(means[0])};
}

HOLDFORM_INLINE void find_edge_values(const RemapColumn& column) {
  const double* const mean = column.mean;
  for_each_lane(column.layers, [&](Index i) {
    const math::ChangeWeights<Lane> weights{at(column.change_weights[0], i),
                                            at(column.change_weights[1], i)};
    weights
        .change(math::step_between(at(mean, i - 1), at(mean, i)),
                math::step_between(at(mean, i), at(mean, i + 1)))
        .store(column.change + i);
  });
  column.edge_value[0] = mean[0];
  for_each_lane(column.layers, [&](Index i) {
    const math::EdgeWeights<Lane> weights{at(column.edge_weights[0], i),
                                          at(column.edge_weights[1], i),
                                          at(column.edge_weights[2], i)};
    weights.value(at(mean, i), at(mean, i + 1), at(column.change, i), at(column.change, i + 1))
        .store(column.edge_value + i + 1);
  });
}

/// The profile of each new edge's holder serves the new layers on both sides of that edge.
HOLDFORM_INLINE void split_holders(const RemapColumn& column) {
  for_each_lane(column.new_layers + 1, [&](Index j) {
    const auto load = pair_loader<Lane>(column.holder + j);
    Lane left;
    Lane right;
    load(column.edge_value, left, right);
    const auto profile =
        math::LayerProfile<Lane>::of(own_entries<Lane>(load)(column.mean), left, right);
    const auto holds_next = at(column.holder_bottom, j) == at(column.holder_bottom, j + 1);
    const Lane share = at(column.share, j);
    profile.mean_between(share, select(holds_next, at(column.share, j + 1), 1))
        .store(column.mean_above + j);
    profile.mean_between(share, 0).store(column.mean_below + j);
  });
}

HOLDFORM_INLINE void sum_new_layers(const RemapColumn& column, double* out) {
  const math::Extent& extent = column.extent;
  const Uncovered rule = column.settings.missing_layers;
  for_each_lane(column.new_layers, [&](Index j) {
    const Lane from = at(column.new_edge, j);
    const Lane to = at(column.new_edge, j + 1);
    const Lane last_bottom = at(column.holder_bottom, j + 1);
    Lane top = at(column.holder_top, j);
    auto sum = math::LayerSum<Lane>::starting_with(at(column.mean_above, j),
                                                   extent.width(from, min(to, top)));
    const auto is_cut = top <= last_bottom;
    const unsigned lanes = lanes_before(column.new_layers - j);
    Index step = 1;
    do {  // One turn in any case, since a branch on it would be unpredictable.
      const auto address = [&](const double* entries) {
        return [&, entries](int lane) {
          return entries + min_index(column.holder[j + lane] + step, column.layers);
        };
      };
      Lane bottom;
      Lane mean;
      Lane unused;
      Lane::load_pairs(address(column.edge), bottom, top);
      Lane::load_pairs(address(column.mean), mean, unused);
      sum.add_whole(top <= last_bottom, mean, extent.width(bottom, top));
      ++step;
    } while ((bits(top < last_bottom) & lanes) != 0);
    sum.end_with(is_cut && to > last_bottom, at(column.mean_below, j + 1),
                 extent.width(last_bottom, to));
    sum.mean(extent.width(from, to), rule).store(out + j);
    sum.covered_of(extent.width(from, to), rule).store(column.covered + j);
  });
}

void remap(const RemapColumn& own, double* out) {
  const RemapColumn column = own;
  find_edge_values(column);
  split_holders(column);
  sum_new_layers(column, out);
}

}  // namespace

extern const RemapKernels remap_kernels;
const RemapKernels remap_kernels{edges_ascend, take_edges, take_new_edges,
                                 take_data,    glance,     remap};

}  // namespace holdform::cpu::HOLDFORM_ISA
