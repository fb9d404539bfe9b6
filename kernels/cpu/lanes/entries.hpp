// This instruction set's entries in the table of kernels, where they are described.
#pragma once

#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/lanes/lanes.hpp"
#include "kernels/cpu/lanes/shuffle.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

std::remove_pointer_t<decltype(Kernels::load_rows)> load_rows;
std::remove_pointer_t<decltype(Kernels::store_rows)> store_rows;
std::remove_pointer_t<decltype(Kernels::transform)> transform;
std::remove_pointer_t<decltype(Kernels::compact)> compact;
std::remove_pointer_t<decltype(Kernels::expand)> expand;
std::remove_pointer_t<decltype(Kernels::reverse)> reverse;
std::remove_pointer_t<decltype(Kernels::measure)> measure;
std::remove_pointer_t<decltype(Kernels::screen)> screen;
std::remove_pointer_t<decltype(Kernels::couple)> couple;
std::remove_pointer_t<decltype(Kernels::fit)> fit;
std::remove_pointer_t<decltype(Kernels::accumulate)> accumulate;
std::remove_pointer_t<decltype(Kernels::space_evenly)> space_evenly;
std::remove_pointer_t<decltype(Kernels::ascends)> ascends;
std::remove_pointer_t<decltype(Kernels::locate)> locate;
std::remove_pointer_t<decltype(Kernels::sample)> sample;
std::remove_pointer_t<decltype(Kernels::logarithms)> logarithms;
std::remove_pointer_t<decltype(Kernels::sample_scaled)> sample_scaled;

/// fit() for a method that has no steps.
std::remove_pointer_t<decltype(Kernels::fit)> fit_by_curve;

// std::min and std::max could be emitted once for all instruction sets.
HOLDFORM_INLINE constexpr Index min_index(Index a, Index b) { return a < b ? a : b; }
HOLDFORM_INLINE constexpr Index max_index(Index a, Index b) { return a > b ? a : b; }

/// The lanes of a register that starts so many before an end.
HOLDFORM_INLINE unsigned lanes_before(Index remaining) {
  return (1U << min_index(max_index(remaining, 0), width)) - 1;
}

/// Calls visit(i) for each Group of entries from `begin` to `end`, and prefetches once a turn.
template <class Group, class Visit, class... Prefetches>
HOLDFORM_INLINE void for_each_group(Index begin, Index end, Visit visit, Prefetches... prefetches) {
  constexpr int step = max_index(turn, Group::width);
  for (Index i = begin; i < end; i += step) {
    for (int line = 0; line < step; line += turn) (prefetches.next(), ...);
#pragma GCC unroll 2
    for (int part = 0; part < step; part += Group::width) visit(i + part);
  }
}

template <class Visit, class... Prefetches>
HOLDFORM_INLINE void for_each_register(Index begin, Index end, Visit visit,
                                       Prefetches... prefetches) {
  for_each_group<Lane>(begin, end, visit, prefetches...);
}

/// Calls put(i, lanes) for each i below `width`, where lane l holds row(l)[i].
template <class Row, class Put>
HOLDFORM_INLINE void transpose(Row row, Put put) {
  native::Register columns[width];
  native::transpose(row, columns);
#pragma GCC unroll 8
  for (int i = 0; i < width; ++i) put(i, Lane::of(columns[i]));
}

/// Writes `count` entries of each lane, and some more, to its own place in a column. The places
/// must not descend. Going backwards, each row then overwrites what the one before wrote too many.
/// Nothing starts beyond `limit`.
template <class Group>
HOLDFORM_INLINE void store_transposed(const Group* lanes, Index count, const Index* places,
                                      Index limit, double* column) {
  for (Index first = (count - 1) / width * width; first >= 0; first -= width) {
#pragma GCC unroll 4
    for (int part = 0; part < Group::width; part += width) {
      transpose([&](int i) { return reinterpret_cast<const double*>(lanes + first + i) + part; },
                [&](int lane, Lane row) {
                  row.store(column + min_index(places[part + lane] + first, limit));
                });
    }
  }
}

/// The reverse, for the entries from `first` up to `first + width`.
template <class Group>
HOLDFORM_INLINE void load_transposed(const double* column, const Index* places, Index first,
                                     Index limit, Group* lanes) {
#pragma GCC unroll 4
  for (int part = 0; part < Group::width / width; ++part) {
    transpose(
        [&](int lane) { return column + min_index(places[part * width + lane] + first, limit); },
        [&](int i, Lane entries) { lanes[first + i].part[part] = entries.part[0]; });
  }
}

}  // namespace holdform::cpu::HOLDFORM_ISA
