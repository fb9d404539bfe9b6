// The first step of evaluation: which segment each target lies in.
#pragma once

#include "kernels/cpu/lanes/merge.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

/// Advances each place past those of the next `span` entries that pass its probe. It halves the
/// span down to one register, and takes no branch on the data. Several searches go side by side,
/// since each step waits for the one before.
template <int Count, class Probe>
HOLDFORM_INLINE void search(const Probe (&probes)[Count], Index span, Index (&places)[Count]) {
  while (span > width) {
    const Index half = span >> 1;
    span -= half;
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) {
      const Index further = places[i] + half;
      Index chosen = probes[i].passes(probes[i].column[further - 1]) ? further : places[i];
      asm("" : "+r"(chosen));  // Keeps GCC from turning the choice into a branch.
      places[i] = chosen;
    }
  }
#pragma GCC unroll 8
  for (int i = 0; i < Count; ++i) {
    const unsigned passed = bits(probes[i].passes(Lane::load(probes[i].column + places[i])));
    places[i] += __builtin_ctz(~passed | 1U << span);
  }
}

/// Calls found(i, passed) for each i from `begin` to `end`, with how many of the entries from 1 to
/// `entries` pass probe_of(i).
template <class ProbeOf, class Found>
HOLDFORM_INLINE void search_each(Index begin, Index end, Index entries, ProbeOf probe_of,
                                 Found found) {
  const auto take = [&]<int Count>(Index first) {
    decltype(probe_of(first)) probes[Count];
    Index places[Count];
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) {
      probes[i] = probe_of(first + i);
      places[i] = 1;
    }
    search(probes, entries, places);
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) found(first + i, places[i] - 1);
  };
  constexpr int side_by_side = 4;
  for (; begin + side_by_side <= end; begin += side_by_side)
    take.template operator()<side_by_side>(begin);
  for (; begin < end; ++begin) take.template operator()<1>(begin);
}

/// For the targets from `begin` to `end`, on a curve that starts at the tile's knot `first`.
template <class Quantity>
HOLDFORM_INLINE void search_in_curve(const math::Spline<double*>& spline, Index first,
                                     const double* targets, Index begin, Index end,
                                     Index* segments) {
  search_each(
      begin, end, spline.count - 2, [&](Index j) { return Quantity::probe(spline, targets[j]); },
      [&](Index j, Index segment) {
        segments[j] = first + Quantity::settle(spline, segment, targets[j]);
      });
}

/// Fills `segments` by searching the knots for each target.
template <class Quantity>
[[gnu::flatten]] void search_for_targets(const Sampling& job, const double* targets,
                                         Index* segments) {
  const math::Spline<double*> all = job.splines;
  const Partition knots = job.knots;
  const Partition results = job.results;
  for (Index curve = 0; curve < knots.count; ++curve) {
    const Index first = knots.start[curve];
    search_in_curve<Quantity>(all.part(first, knots.length(curve)), first, targets,
                              results.start[curve], results.start[curve + 1], segments);
  }
}

/// The same for targets that ascend. A curve is merged with them if they all probe one column.
template <class Quantity>
[[gnu::flatten]] void merge_with_targets(const Sampling& job) {
  const double* const targets = job.targets;
  Index* const segments = job.segment;
  for (Index curve = 0; curve < job.knots.count; ++curve) {
    const Index first = job.knots.start[curve];
    const Index begin = job.results.start[curve];
    const Index end = job.results.start[curve + 1];
    if (begin == end) continue;
    const math::Spline<double*> spline = job.splines.part(first, job.knots.length(curve));
    const auto low = Quantity::probe(spline, targets[begin]);
    const auto high = Quantity::probe(spline, targets[end - 1]);
    if (low.column != high.column || low.key != targets[begin] || high.key != targets[end - 1]) {
      search_in_curve<Quantity>(spline, first, targets, begin, end, segments);
      continue;
    }
    merge<decltype(low)::passes_equal>(low.column, spline.count - 2, targets, begin, end, first,
                                       segments);
    if (job.segments == Segments::bounded_cubics) continue;  // There are no gaps.
    for (Index j = begin; j < end; ++j)
      segments[j] = first + Quantity::settle(spline, segments[j] - first, targets[j]);
  }
}

HOLDFORM_INLINE bool should_merge(const Sampling& job) {
  const Costs costs = Costs::of(job.knots.size(), job.results.size(), job.knots.count);
  return job.targets_ascend && costs.merge < costs.search;
}

/// Fills Sampling::segment, for targets in x, in whichever way is cheapest.
void locate_targets(const Sampling& job);

/// Fills Sampling::first_target, for targets that ascend.
void locate_knots(const Sampling& job);

}  // namespace holdform::cpu::HOLDFORM_ISA
