#include "kernels/cpu/lanes/locate.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

using Below = math::Probe<const double*, false>;

/// Leaves each knot's offset in the table of cells, in bytes.
void find_cells(const Sampling& job) {
  const TargetTable table = *job.table;
  const double* const x = job.splines.x;
  Index* const offsets = job.knot_list;
  static_assert(sizeof(TargetTable::Cell) == 16);
  for_each_register(0, job.knots.size(), [&](Index i) {
    native::store_indices(offsets + i,
                          native::Bits(table.cell_of(Lane::load(x + i)).part[0]) << 16 >> 12);
  });
}

HOLDFORM_INLINE const TargetTable::Cell* cell_at(const TargetTable::Cell* cells, Index offset) {
  return reinterpret_cast<const TargetTable::Cell*>(reinterpret_cast<const char*>(cells) + offset);
}

/// With at most one target to a cell, one comparison settles each knot.
void look_up_knots(const Sampling& job) {
  const TargetTable::Cell* const cells = job.table->cells;
  const double* const x = job.splines.x;
  Index* const first = job.first_target;
  const Index* const offsets = job.knot_list;
  for (Index curve = 0; curve < job.knots.count; ++curve) {
    const Index earlier = job.results.start[curve];
    for_each_register(job.knots.start[curve], job.knots.start[curve + 1], [&](Index i) {
      Lane target;
      Lane before;
      Lane::load_pairs([&](int lane) { return &cell_at(cells, offsets[i + lane])->target; }, target,
                       before);
      const auto is_past = Lane::load(x + i) > target;
      native::store_indices(
          first + i,
          native::plus_one_where(is_past.part[0], native::Bits(before.part[0]) + earlier));
    });
  }
}

}  // namespace

[[gnu::flatten]] void locate_knots(const Sampling& job) {
  const double* const x = job.splines.x;
  Index* const first = job.first_target;
  if (job.table != nullptr) find_cells(job);
  if (job.table != nullptr && job.table->most_in_cell == 1) return look_up_knots(job);

  for (Index curve = 0; curve < job.knots.count; ++curve) {
    const Index earlier = job.results.start[curve];
    const auto search_in = [&](const double* targets, Index span, auto start) {
      search_each(
          job.knots.start[curve], job.knots.start[curve + 1], span,
          [&](Index i) { return Below{targets, x[i]}; }, start,
          [&](Index i, Index place) { first[i] = earlier + place; });
    };
    if (job.table == nullptr) {
      search_in(job.targets + earlier, job.results.length(curve), [](Index) { return 0; });
    } else {
      const TargetTable::Cell* const cells = job.table->cells;
      const Index* const offsets = job.knot_list;
      search_in(job.table->targets, job.table->most_in_cell,
                [&](Index i) { return cell_at(cells, offsets[i])->before; });
    }
  }
}

void spread_segments(const Sampling& job) {
  const Index* const first = job.first_target;
  Index* const segments = job.segment;
  const Index last = job.knots.size() - 1;
  // Each segment writes at least four places, and the next overwrites those that were not its own.
  using Four = native::Vector<Index, least(width, 4)>;
  constexpr int step = sizeof(Four) / sizeof(Index);
  Four segment{};
#pragma GCC unroll 4
  for (Index i = 0; i < last; ++i, segment += 1) {
    Index j = first[i];
    do {
      __builtin_memcpy(segments + j, &segment, sizeof segment);
    } while (__builtin_expect((j += step) < first[i + 1], 0));
  }
  for_each_outside(job, [&](Index end_segment, Index begin, Index end) {
    for (Index j = begin; j < end; ++j) segments[j] = end_segment;
  });
}

void space_evenly(Evenly evenly, Index first, Index count, double low, double high, double* to) {
  const Lane lanes = Lane::of(__builtin_convertvector(native::lane_numbers, native::Register));
  for_each_register(0, count, [&](Index i) {
    detail::even_point(lanes + static_cast<double>(first + i), evenly.count, low, high)
        .store(to + i);
  });
}

bool ascends(const double* targets, const Partition& rows) {
  for (Index row = 0; row < rows.count; ++row) {
    const Index last = rows.start[row + 1] - 1;
    if (last >= rows.start[row] && targets[last] != targets[last]) return false;
    for (Index i = rows.start[row]; i < last; i += width) {
      const unsigned in_order = bits(Lane::load(targets + i) <= Lane::load(targets + i + 1));
      if (__builtin_ctz(~in_order) < least(last - i, width)) return false;
    }
  }
  return true;
}

}  // namespace holdform::cpu::HOLDFORM_ISA
