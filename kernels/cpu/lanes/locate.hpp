// The first step of evaluation: which segment each target lies in.
#pragma once

#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/quantities/quantity.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

/// Advances each place past those of the next `span` entries that pass its probe. It halves the
/// span down to one register, and takes no branch on the data. Several searches go side by side,
/// since each step waits for the one before.
template <int Count, class Probe>
HOLDFORM_INLINE void search(const Probe (&probes)[Count], Index span, Index (&places)[Count]) {
  for (; span > width; span -= span / 2) {
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) {
      const Index further = places[i] + span / 2;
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

/// Calls found(i, place) for each i from `begin` to `end`, having searched from start(i).
template <class ProbeOf, class Start, class Found>
HOLDFORM_INLINE void search_each(Index begin, Index end, Index span, ProbeOf probe_of, Start start,
                                 Found found) {
  const auto take = [&]<int Count>(Index first) {
    decltype(probe_of(first)) probes[Count];
    Index places[Count];
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) {
      probes[i] = probe_of(first + i);
      places[i] = start(first + i);
    }
    search(probes, span, places);
#pragma GCC unroll 8
    for (int i = 0; i < Count; ++i) found(first + i, places[i]);
  };
  constexpr int side_by_side = 4;
  for (; begin + side_by_side <= end; begin += side_by_side)
    take.template operator()<side_by_side>(begin);
  for (; begin < end; ++begin) take.template operator()<1>(begin);
}

/// Searches the knots for each target.
template <class Quantity>
[[gnu::flatten]] void locate_targets(const Sampling& job, const double* targets, Index* segments) {
  const math::Spline<double*> all = job.splines;
  const Partition knots = job.knots;
  const Partition results = job.results;
  for (Index curve = 0; curve < knots.count; ++curve) {
    const Index first = knots.start[curve];
    const math::Spline<double*> spline = all.part(first, knots.length(curve));
    search_each(
        results.start[curve], results.start[curve + 1], spline.count - 2,
        [&](Index j) { return Quantity::probe(spline, targets[j]); }, [](Index) { return 1; },
        [&](Index j, Index place) {
          segments[j] = first + Quantity::settle(spline, place - 1, targets[j]);
        });
  }
}

/// Fills Sampling::first_target, for targets that ascend.
void locate_knots(const Sampling& job);

/// Then fills Sampling::segment from it.
void spread_segments(const Sampling& job);

/// Calls visit(segment, first result, end) for the targets before each curve's first knot, and for
/// those from its last knot on, with the end segment that serves them.
template <class Visit>
HOLDFORM_INLINE void for_each_outside(const Sampling& job, Visit visit) {
  for (Index curve = 0; curve < job.knots.count; ++curve) {
    const Index first = job.knots.start[curve];
    const Index last = job.knots.start[curve + 1] - 1;
    const Index* const results = job.results.start + curve;
    if (results[0] < job.first_target[first]) visit(first, results[0], job.first_target[first]);
    if (job.first_target[last] < results[1]) visit(last - 1, job.first_target[last], results[1]);
  }
}

}  // namespace holdform::cpu::HOLDFORM_ISA
