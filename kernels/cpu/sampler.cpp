#include "kernels/cpu/sampler.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "kernels/cpu/threads.hpp"

namespace holdform::cpu {
namespace {

constexpr Index points_per_thread = 64 * block_points;

using Block = std::array<double, block_points>;

template <class Void>
bool is_plain(const math::BasicRow<Void>& row) {
  return row.element == Element::float64 && row.step == 1;
}

/// The row's first numbers as an array of doubles: the row itself if it is one, or else a copy.
const double* as_doubles(const math::Row& row, Index count, Block& copy) {
  if (is_plain(row)) return static_cast<const double*>(row.data);
  for (Index i = 0; i < count; ++i) copy[i] = row[i];
  return copy.data();
}

}  // namespace

bool Sampler::sample(Index curve, const Knot<>* knots, Index count, int threads) {
  table_ = {knots, count, nullptr};
  if (plan_.job.query.quantity == Quantity::integral) accumulate_areas();
  if (plan_.job.query.quantity == Quantity::inverse) accumulate_extents();

  const Index points = plan_.job.at.length(curve);
  if (threads == 1) return sample_range(curve, 0, points);

  Dispenser ranges(points, points_per_thread);
  std::atomic<bool> allowed = true;
  on_threads(ranges.useful(threads), [&] {
    ranges.drain([&](Index first, Index last) {
      if (!sample_range(curve, first, last)) allowed = false;
    });
  });
  return allowed;
}

void Sampler::accumulate_areas() {
  const Index segments = table_.count - 1;
  double* const each = segment_areas_.reserve(segments);
  math::Area<>* const before = areas_.reserve(segments);
  plan_.kernels.areas(table_.knots, segments, each);
  math::Area<> earlier_runs{};
  for (Index start = 0; start < segments; start += math::segments_per_run) {
    math::Area<> run{};
    for (Index j = start; j < std::min(start + math::segments_per_run, segments); ++j) {
      before[j] = start == 0 ? run : earlier_runs + run;
      run = run + math::area_of(each[j]);
    }
    earlier_runs = start == 0 ? run : earlier_runs + run;
  }
  table_.areas = before;
}

void Sampler::accumulate_extents() {
  const Knot<>* const knots = table_.knots;
  math::Extent* const reached = extents_.reserve(table_.count - 1);
  math::Extent total{knots[0].y, knots[0].y};
  bool simple = true;
  for (Index j = 0; j + 1 < table_.count; ++j) {
    const Segment<> segment{knots[j], knots[j + 1]};
    simple = simple && math::is_plainly_monotone(segment) && segment.left.degree >= 1;
    total = total | math::extent_of(segment);
    reached[j] = total;
  }
  brackets_are_segments_ = simple;
}

bool Sampler::sample_range(Index curve, Index first, Index last) const {
  const math::Job& job = plan_.job;
  const bool must_cover = job.query.extrapolate == Extrapolate::error;
  Block at_copy;
  Block from_copy;
  Block results;
  for (Index start = first; start < last; start += block_points) {
    const Index count = std::min(block_points, last - start);
    const double* at = at_copy.data();
    if (job.at.is_even) {
      const double low = table_.knots[0].x;
      const double high = table_.knots[table_.count - 1].x;
      const Evenly evenly = job.at.evenly;
      for (Index i = 0; i < count; ++i) at_copy[i] = evenly.point(start + i, low, high);
    } else {
      at = as_doubles(math::row_of(job.at.view, curve).from(start), count, at_copy);
    }
    const double* from =
        job.has_lower_limits()
            ? as_doubles(math::row_of(job.query.from, curve).from(start), count, from_copy)
            : nullptr;

    const math::MutableRow row = math::row_of(job.out, curve).from(start);
    double* const out = is_plain(row) ? static_cast<double*>(row.data) : results.data();
    if (job.query.quantity == Quantity::inverse) {
      if (!invert(at, count, out) && must_cover) return false;
    } else {
      if (must_cover && !(covers(at, count) && (from == nullptr || covers(from, count))))
        return false;
      plan_.kernels.evaluate(table_, job.query, at, from, count, out);
    }
    if (!is_plain(row)) {
      for (Index i = 0; i < count; ++i) row.set(i, results[i]);
    }
  }
  return true;
}

/// False if the curve never takes one of the values.
bool Sampler::invert(const double* values, Index count, double* out) const {
  std::array<Root, block_points> roots;
  const math::Extent* const reached = extents_.data();
  bool all_found = true;
  for (Index i = 0; i < count; ++i) {
    Root& root = roots[i];
    Index segment = -1;
    if (!brackets_are_segments_) {
      segment = math::find_segment(table_.knots, table_.count, reached, values[i], root.bracket);
    } else if (reached[table_.count - 2].holds(values[i])) {
      segment = math::first_reaching(reached, table_.count - 1, values[i]);
      root.bracket = math::whole_of({table_.knots[segment], table_.knots[segment + 1]});
    }
    if (segment >= 0) {
      root.segment = table_.knots + segment;
      root.y = values[i];
    } else {
      root = {{}, table_.knots, math::not_a_number};
      all_found = all_found && values[i] != values[i];
    }
  }
  plan_.kernels.invert(roots.data(), count, out);
  return all_found;
}

bool Sampler::covers(const double* points, Index count) const {
  const double low = table_.knots[0].x;
  const double high = table_.knots[table_.count - 1].x;
  return std::none_of(points, points + count, [&](double x) { return x < low || x > high; });
}

}  // namespace holdform::cpu
