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

HOLDFORM_INLINE Lane at(const double* column, Index i) { return Lane::load(column + i); }

template <class Test>
HOLDFORM_INLINE bool all_neighbours(const double* numbers, Index count, Test test) {
  auto passed = math::everywhere<Lane>(true);
  Index i = 0;
#pragma GCC unroll 4
  for (; i + width < count; i += width) passed = passed && test(at(numbers, i), at(numbers, i + 1));
  const unsigned rest = ~bits(test(at(numbers, i), at(numbers, i + 1)));
  return all(passed) && (rest & lanes_before(count - 1 - i)) == 0;
}

bool ascend(const double* numbers, Index count, bool may_repeat) {
  if (may_repeat) return all_neighbours(numbers, count, [](Lane a, Lane b) { return a <= b; });
  return all_neighbours(numbers, count, [](Lane a, Lane b) { return a < b; });
}

bool never_rise(const double* numbers, Index count) {
  return all_neighbours(numbers, count, [](Lane a, Lane b) { return a >= b; });
}

void take_edges(const RemapColumn& own, const double* edges) {
  const RemapColumn column = own;
  const Index layers = column.layers;
  double* const h = column.width;
  for_each_lane(layers, [&](Index i) {
    at(edges, i).store(column.edge + i);
    at(edges, i + 1).store(column.inner_edge + i);
    column.extent.width(at(edges, i), at(edges, i + 1)).store(h + i);
  });
  Lanes<2>(math::infinity).store(column.inner_edge + layers - 1);
  Lanes<2>(math::infinity).store(column.edge + layers + 1);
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

/// How many of a window of old edges are not above a new one.
HOLDFORM_INLINE int count_passed(const double* old, double edge) {
  return native::count_of(bits(at(old, 0) <= edge)) +
         native::count_of(bits(at(old, width) <= edge));
}

void take_new_edges(const RemapColumn& own, const double* edges) {
  const RemapColumn column = own;
  const Index count = column.new_layers + 1;
  for_each_lane(count,
                [&](Index j) { column.extent.nearest(at(edges, j)).store(column.new_edge + j); });
  Lane(column.extent.nearest(edges[count - 1])).store(column.new_edge + count);

  // Each turn waits for `passed` alone, which is therefore found apart from the holders.
  Index passed = 0;
  const auto find_holders = [&](Index j) __attribute__((always_inline)) {
    const Lane edge = at(column.new_edge, j);
    native::Bits holders = native::Bits{} + passed;
    for (int more = window; more == window; passed += more) {
      const double* const old = column.inner_edge + passed;
      more = count_passed(old, column.new_edge[j + width - 1]);
#pragma GCC unroll 16
      for (int i = 0; i < window; ++i)
        holders = native::plus_one_where((Lane(old[i]) <= edge).part[0], holders);
    }
    native::store_indices(column.holder + j, holders);
  };

  // The search is ahead, so that the rest has no need to wait for it.
  constexpr int lead = 2 * width;
  for_each_lane(min_index(lead, count), find_holders);
  for_each_lane(count, [&](Index j) {
    if (j + lead < count) find_holders(j + lead);
    const Lanes<3> edges_from = load_runs<3>(column.edge, column.holder + j);
    const Lane bottom = Lane::of(edges_from.part[0]);
    const Lane top = Lane::of(edges_from.part[1]);
    bottom.store(column.holder_bottom + j);
    top.store(column.holder_top + j);
    Lane::of(edges_from.part[2]).store(column.next_top + j);
    math::share_of(at(column.new_edge, j), bottom, top).store(column.share + j);
  });
}

Glance take_data(const RemapColumn& own, const double* data, double fill) {
  const RemapColumn column = own;
  double* const mean = column.mean;
  const Uncovered rule = column.settings.missing_layers;
  math::LayerQuantities::with(column.settings.quantity, [&]<class Quantity>(Quantity) {
    const auto mean_of = [&](auto datum, auto thickness) {
      return Quantity::mean_of(math::layer_datum(datum, fill, rule), thickness);
    };
    for_each_lane(column.layers,
                  [&](Index i) { mean_of(at(data, i), at(column.width, i)).store(mean + i); });
    // A repeated mean acts as a missing one would.
    const Index last = column.layers - 1;
    mean[-1] = mean_of(data[0], column.width[0]);
    Lane(mean_of(data[last], column.width[last])).store(mean + last + 1);
  });

  Lane least_step = 0;
  Lane greatest_step = 0;
  Lane sizes = 0;
  for_each_lane(column.layers, [&](Index i) {
    const Lane before = math::step_between(at(mean, i - 1), at(mean, i));
    const Lane after = math::step_between(at(mean, i), at(mean, i + 1));
    const math::ChangeWeights<Lane> weights{at(column.change_weights[0], i),
                                            at(column.change_weights[1], i)};
    weights.change(before, after).store(column.change + i);
    least_step = min(after, least_step);
    greatest_step = max(after, greatest_step);
    sizes = sizes + abs(at(mean, i));
  });
  return {any(greatest_step > 0), any(least_step < 0), all(sizes <= math::steepest<double>)};
}

HOLDFORM_INLINE void find_edge_values(const RemapColumn& column) {
  const double* const mean = column.mean;
  column.edge_value[0] = mean[0];
  for_each_lane(column.layers, [&](Index i) {
    const math::EdgeWeights<Lane> weights{at(column.edge_weights[0], i),
                                          at(column.edge_weights[1], i),
                                          at(column.edge_weights[2], i)};
    weights.value(at(mean, i), at(mean, i + 1), at(column.change, i), at(column.change, i + 1))
        .store(column.edge_value + i + 1);
  });
}

/// The holders of a register of new edges.
struct Holders {
  math::LayerProfile<Lane> profile;
  Lane mean_after;
  Lane share;
  Lane stop;

  HOLDFORM_INLINE Holders(const RemapColumn& column, Index j) : share(at(column.share, j)) {
    const auto load = pair_loader<Lane>(column.holder + j);
    load(column.edge_value, profile.left, profile.right);
    load(column.mean, profile.mean, mean_after);
    const auto holds_next = at(column.holder_bottom, j) == at(column.holder_bottom, j + 1);
    stop = select(holds_next, at(column.share, j + 1), 1);
  }
};

/// The profile of each new edge's holder serves the new layers on both sides of that edge.
/// Degrees above 3 are noted and put right afterwards, since a branch could not foresee them.
HOLDFORM_INLINE void split_holders(const RemapColumn& column, RemapPrefetch& ahead) {
  const Index count = column.new_layers + 1;
  for (Index first = 0; first < count; first += 64) {
    std::uint64_t raised = 0;  // A bit for each edge.
    for_each_lane(min_index(64, count - first), [&](Index place) {
      const Index j = first + place;
      if (j % turn == 0) {
        for (Prefetch& view : ahead.views) view.next();
      }
      const Holders holders(column, j);
      holders.mean_after.store(column.mean_after + j);
      raised |= std::uint64_t{bits(holders.profile.is_raised())} << place;
      const auto [below, above] = holders.profile.cubic_parts(holders.share, holders.stop);
      below.store(column.mean_below + j);
      above.store(column.mean_above + j);
    });
    while (raised != 0) {
      const int place = __builtin_ctzll(raised) & -width;
      raised &= ~(std::uint64_t{native::every_bit} << place);
      const Index j = first + place;
      const Holders holders(column, j);
      const auto [below, above] = holders.profile.raised_parts(holders.share, holders.stop);
      const auto is_raised = holders.profile.is_raised();
      select(is_raised, below, at(column.mean_below, j)).store(column.mean_below + j);
      select(is_raised, above, at(column.mean_above, j)).store(column.mean_above + j);
    }
  }
}

/// The whole old layers of the new ones from j on, after their first.
template <class Sum>
HOLDFORM_INLINE void add_further_layers(const RemapColumn& column, Index j, Sum& sum) {
  const Lane last_bottom = at(column.holder_bottom, j + 1);
  const unsigned lanes = lanes_before(column.new_layers - j);
  Lane top = at(column.next_top, j);
  for (Index step = 2; (bits(top < last_bottom) & lanes) != 0; ++step) {
    Index layers[width];
    for (int lane = 0; lane < width; ++lane)
      layers[lane] = min_index(column.holder[j + lane] + step, column.layers);
    const auto load = pair_loader<Lane>(layers);
    Lane bottom;
    load(column.edge, bottom, top);
    sum.add_exactly(top <= last_bottom, own_entries<Lane>(load)(column.mean),
                    column.extent.width(bottom, top));
  }
}

template <bool MayMiss>
HOLDFORM_INLINE void sum_new_layers(const RemapColumn& column, double* out) {
  const math::Extent& extent = column.extent;
  const Uncovered rule = column.settings.missing_layers;
  for_each_lane(column.new_layers, [&](Index j) {
    const Lane from = at(column.new_edge, j);
    const Lane to = at(column.new_edge, j + 1);
    const Lane top = at(column.holder_top, j);
    const Lane next_top = at(column.next_top, j);
    const Lane last_bottom = at(column.holder_bottom, j + 1);
    auto sum = math::LayerSum<Lane, MayMiss>::starting_with(at(column.mean_above, j),
                                                            extent.width(from, min(to, top)));
    sum.add(next_top <= last_bottom, at(column.mean_after, j), extent.width(top, next_top));
    if (any(next_top < last_bottom)) add_further_layers(column, j, sum);
    sum.add(top <= last_bottom && to > last_bottom, at(column.mean_below, j + 1),
            extent.width(last_bottom, to));
    const Lane thickness = extent.width(from, to);
    sum.mean(thickness, rule).store(out + j);
    sum.covered_of(thickness, rule).store(column.covered + j);
  });
}

void remap(const RemapColumn& own, bool may_miss, RemapPrefetch& ahead, double* out) {
  const RemapColumn column = own;
  find_edge_values(column);
  split_holders(column, ahead);
  may_miss ? sum_new_layers<true>(column, out) : sum_new_layers<false>(column, out);
}

}  // namespace

extern const RemapKernels remap_kernels;
const RemapKernels remap_kernels{ascend, never_rise, take_edges, take_new_edges, take_data, remap};

}  // namespace holdform::cpu::HOLDFORM_ISA
