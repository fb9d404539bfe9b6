// Brings a segment of its own to each lane.
#pragma once

#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/quantities/quantity.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

/// load(column, own, next) reads the entries at each lane's two knots.
template <class Group, class Load>
HOLDFORM_INLINE Segment<Group> segments_by(const math::Spline<double*>& splines, Load load) {
  Segment<Group> segment;
  load(splines.x, segment.left.x, segment.right.x);
  load(splines.y, segment.left.y, segment.right.y);
  load(splines.slope, segment.left.slope, segment.right.slope);
  load(splines.degree, segment.left.degree, segment.right.degree);
  return segment;
}

/// The segments from knot i on.
template <class Group = Lane>
HOLDFORM_INLINE Segment<Group> segments_from(const math::Spline<double*>& splines, Index i) {
  return segments_by<Group>(splines, [&](const double* column, Group& own, Group& next) {
    own = Group::load(column + i);
    next = Group::load(column + i + 1);
  });
}

/// Pairs of plain loads are as fast as a gather instruction, and microcode has not slowed them.
template <class Group>
HOLDFORM_INLINE auto pair_loader(const Index* segments) {
  return [segments](const double* column, Group& own, Group& next) {
    Group::load_pairs([&](int lane) { return column + segments[lane]; }, own, next);
  };
}

/// Calls use(load) with the best loader for the segments of neighbouring targets, which are often
/// neighbours too. Unless `Pairs`, it may give `next` any value.
template <class Group, bool Pairs, class Use>
HOLDFORM_INLINE void with_loader(const Index* segments, Use use) {
#if defined(__AVX512F__)
  constexpr int parts = Group::width / width;
  native::NearIndices near[parts];
  native::Bits joined{};
#pragma GCC unroll 4
  for (int i = 0; i < parts; ++i) {
    near[i] = native::NearIndices(segments + Index{i} * width);
    joined |= Pairs ? near[i].offsets | (near[i].offsets + 1) : near[i].offsets;
  }
  if (__builtin_expect(native::NearIndices::are_near(joined), 1)) {
    return use([&](const double* column, Group& own, Group& next) {
#pragma GCC unroll 4
      for (int i = 0; i < parts; ++i) {
        own.part[i] = near[i].gather(column);
        next.part[i] = near[i].gather(column, 1);
      }
    });
  }
#endif
  use(pair_loader<Group>(segments));
}

/// Turns a loader into a function from a column to each lane's own entry.
template <class Group, class Load>
HOLDFORM_INLINE auto own_entries(Load load) {
  return [load](const double* column) {
    Group own;
    Group next;
    load(column, own, next);
    return own;
  };
}

/// Each lane's run of numbers from its own start. Register r has the r-th of every run.
template <int Rounds>
HOLDFORM_INLINE Lanes<Rounds> load_runs(const double* column, const Index* starts) {
  Lanes<Rounds> runs;
  if constexpr (Rounds == 2) {
    native::split_pairs([&](int lane) { return column + starts[lane]; }, runs.part[0],
                        runs.part[1]);
  } else if constexpr (Rounds == 3) {
    const Lanes<4> four = load_runs<4>(column, starts);
    for (int round = 0; round < Rounds; ++round) runs.part[round] = four.part[round];
  } else {
#pragma GCC unroll 2
    for (int round = 0; round < Rounds; round += 4)
      native::split_fours([&](int lane) { return column + starts[lane] + round; },
                          runs.part + round);
  }
  return runs;
}

/// A record of one register as a record of so many, which are all alike.
template <template <class> class Record, int Rounds>
HOLDFORM_INLINE Record<Lanes<Rounds>> in_each_round(const Record<Lane>& record) {
  return math::make_record<Record<Lanes<Rounds>>, Lanes<Rounds>>([&](int place) {
    return Lanes<Rounds>::of(reinterpret_cast<const Lane*>(&record)[place].part[0]);
  });
}

template <class Quantity, class Group>
HOLDFORM_INLINE math::Site<Group, Quantity::template Total> gather_sites(
    const math::Spline<double*>& splines, const Index* segments, const Group& targets) {
  const auto load = pair_loader<Group>(segments);
  using Total = typename Quantity::template Total<Group>;
  return {targets, segments_by<Group>(splines, load),
          math::make_record<Total, Group>(
              [&](int field) { return own_entries<Group>(load)(splines.totals[field]); })};
}

}  // namespace holdform::cpu::HOLDFORM_ISA
