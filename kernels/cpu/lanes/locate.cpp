#include "kernels/cpu/lanes/locate.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// For curves of one length, whose searches can go side by side however few each has.
HOLDFORM_INLINE void search_all_curves(const Sampling& job) {
  const Partition knots = job.knots;
  const Partition results = job.results;
  const double* const x = job.splines.x;
  const double* const targets = job.targets;
  Index* const segments = job.segment;
  for (Index curve = 0; curve < knots.count; ++curve) {
    for (Index j = results.start[curve]; j < results.start[curve + 1]; j += width)
      native::store_indices(segments + j, native::Bits{} + knots.start[curve]);
  }
  search_each(
      0, results.size(), knots.length(0) - 2,
      [&](Index j) { return math::Probe<const double*, true>{x + segments[j], targets[j]}; },
      [&](Index j, Index passed) { segments[j] += passed; });
}

HOLDFORM_INLINE bool are_equally_long(const Partition& rows) {
  for (Index i = 1; i < rows.count; ++i) {
    if (rows.length(i) != rows.length(0)) return false;
  }
  return true;
}

/// A curve's targets, if they are evenly spaced or nearly so.
struct EvenGrid {
  double low = 0;
  double per_step = 0;
  double last = 0;
  double doubt = math::infinity;  ///< How many steps a place found by arithmetic may be off.

  HOLDFORM_INLINE static EvenGrid of(const Sampling& job, Index curve) {
    const double* const targets = job.targets + job.results.start[curve];
    const Index last = job.results.length(curve) - 1;
    if (last < 1) return {};
    const double per_step = static_cast<double>(last) / (targets[last] - targets[0]);
    const double size = math::abs(targets[0]) + math::abs(targets[last]);
    return {targets[0], per_step, static_cast<double>(last),
            job.unevenness + 16 * math::epsilon_of<double> * size * per_step};
  }

  [[nodiscard]] HOLDFORM_INLINE bool is_usable() const {
    return doubt < most_unevenness && per_step > 0;
  }
};

/// A knot's place is then a matter of arithmetic, and only a close call needs a comparison.
HOLDFORM_INLINE void place_on_grid(const Sampling& job, Index curve, const EvenGrid& grid) {
  const Index earlier = job.results.start[curve];
  const double* const x = job.splines.x;
  Index* const first = job.first_target;
  constexpr double rounder = TargetBins::rounder;
  const native::Bits origin = earlier - native::Bits(native::broadcast(rounder));
  const Index end = job.knots.start[curve + 1];
  for (Index i = job.knots.start[curve]; i < end; i += width) {
    const Lane own = Lane::load(x + i);
    const Lane place = (own - grid.low) * grid.per_step;
    const Lane nearest = min(max(place, Lane(0)), Lane(grid.last)) + rounder;
    const Lane past = place - (nearest - rounder);
    const native::Bits index = native::Bits(nearest.part[0]) + origin;
    auto is_past = past > 0;
    if (__builtin_expect(any(abs(past) <= grid.doubt), 0)) {
      Lane target;
      Lane next;
      Lane::load_pairs([&](int lane) { return job.targets + index[lane]; }, target, next);
      is_past = own > target;
    }
    native::store_indices(first + i, native::plus_one_where(is_past.part[0], index));
  }
}

/// For uneven shared targets, a knot's place takes one look into their table.
HOLDFORM_INLINE void place_in_bins(const Sampling& job, Index curve) {
  const auto rounder = native::Bits(native::broadcast(TargetBins::rounder));
  const native::Bits origin = job.results.start[curve] - rounder;
  const Index end = job.knots.start[curve + 1];
  for (Index i = job.knots.start[curve]; i < end; i += width) {
    const Lane own = Lane::load(job.splines.x + i);
    const native::Bits bin = native::Bits(job.bins.of(own).part[0]) - rounder;
    Lane before;
    Lane target;
    Lane::load_pairs([&](int lane) { return job.bins.pairs + 2 * bin[lane]; }, before, target);
    native::store_indices(
        job.first_target + i,
        native::plus_one_where((own > target).part[0], native::Bits(before.part[0]) + origin));
  }
}

}  // namespace

[[gnu::flatten]] void locate_knots(const Sampling& job) {
  const Sampling own = job;  // Stores of indices could change the caller's.
  const Partition knots = own.knots;
  const Partition results = own.results;
  const double* const x = own.splines.x;
  Index* const first = own.first_target;
  EvenGrid grid;
  for (Index curve = 0; curve < knots.count; ++curve) {
    if (own.unevenness < most_unevenness && (curve == 0 || !own.has_shared_targets))
      grid = EvenGrid::of(own, curve);
    if (grid.is_usable()) {
      place_on_grid(own, curve, grid);
      continue;
    }
    if (own.has_shared_targets && own.bins.pairs != nullptr) {
      place_in_bins(own, curve);
      continue;
    }
    const Index earlier = results.start[curve];
    const double* const targets = own.targets + earlier - 1;
    if (const Costs costs = Costs::of(results.length(curve), knots.length(curve), 1);
        costs.merge < costs.search) {
      merge<false>(targets, results.length(curve), x, knots.start[curve], knots.start[curve + 1],
                   earlier, first);
    } else {
      search_each(
          knots.start[curve], knots.start[curve + 1], results.length(curve),
          [&](Index i) { return math::Probe<const double*, false>{targets, x[i]}; },
          [&](Index i, Index passed) { first[i] = earlier + passed; });
    }
  }
}

[[gnu::flatten]] void locate_targets(const Sampling& job) {
  const Partition knots = job.knots;
  const Partition results = job.results;
  if (!should_merge(job)) {
    if (are_equally_long(knots)) return search_all_curves(job);
    return search_for_targets<math::QuantityDefaults>(job, job.targets, job.segment);
  }
  const double* const x = job.splines.x;
  const double* const targets = job.targets;
  Index* const segments = job.segment;
  for (Index curve = 0; curve < knots.count; ++curve) {
    const Index first = knots.start[curve];
    merge<true>(x + first, knots.length(curve) - 2, targets, results.start[curve],
                results.start[curve + 1], first, segments);
  }
}

void space_evenly(Evenly evenly, Index first, Index count, double low, double high, double* to) {
  const Lane lanes = Lane::of(native::lane_values);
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
      if (__builtin_ctz(~in_order) < min_index(last - i, width)) return false;
    }
  }
  return true;
}

}  // namespace holdform::cpu::HOLDFORM_ISA
