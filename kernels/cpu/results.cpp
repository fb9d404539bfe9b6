#include "kernels/cpu/results.hpp"

#include <algorithm>
#include <vector>

#include "kernels/cpu/typed_row.hpp"

namespace holdform::cpu {
namespace {

template <class T>
void fill(TypedRow<T> row, Index first, Index last, double value) {
  if (row.step == 1) return std::fill(row.data + first, row.data + last, static_cast<T>(value));
  for (Index i = first; i < last; ++i) row[i] = static_cast<T>(value);
}

/// From `first` to the end of the row: NaN, or a degree of 0.
void blank(const MutableView& view, Index curve, Index first) {
  const Index last = view.length(curve);
  if (first >= last) return;
  const math::MutableRow row = math::row_of(view, curve);
  if (row.element == Element::int32) return fill(as_type<std::int32_t>(row), first, last, 0);
  with_type(row, [&](auto typed) { fill(typed, first, last, math::not_a_number); });
}

template <class Field>
void write_field(const MutableView& view, Index curve, const Knot<>* knots, Index count,
                 Field field) {
  const math::MutableRow row = math::row_of(view, curve);
  for (Index j = 0; j < count; ++j) row.set(j, knots[j].*field);
}

/// Drops the slots that a rule left unused, and returns how many knots remain.
Index close_up(Knot<>* slots, Index count) {
  Index kept = 0;
  for (Index slot = 0; slot < count; ++slot) {
    const bool used = slots[slot].x == slots[slot].x;
    slots[kept] = slots[slot];
    kept += used ? 1 : 0;
  }
  return kept;
}

/// Whether a query asks so little of a long spline that it should not read all of its knots.
bool is_sparse(const math::Job& job, Index curve, Index knots) {
  constexpr Index knots_per_search = 64;
  const bool is_local =
      job.query.quantity != Quantity::integral && job.query.quantity != Quantity::inverse;
  return is_local && (job.at.length(curve) + 2) * knots_per_search < knots;
}

/// The two end segments, and those that hold a point. On these alone the query has the same
/// answers.
std::vector<Index> knots_around_points(const math::Job& job, Index curve,
                                       const math::StoredKnots& knots) {
  const Index last = knots.count - 1;
  std::vector<Index> needed{0, 1, last - 1, last};
  for (Index i = 0; i < job.at.length(curve); ++i) {
    const double x = job.at.is_even ? job.at.evenly.point(i, knots.x[0], knots.x[last])
                                    : math::row_of(job.at.view, curve)[i];
    const Index segment = detail::locate([&](Index j) { return knots.x[j]; }, knots.count, x);
    needed.insert(needed.end(), {segment, segment + 1});
  }
  std::sort(needed.begin(), needed.end());
  needed.erase(std::unique(needed.begin(), needed.end()), needed.end());
  return needed;
}

}  // namespace

void Results::from_table(Index curve, Knot<>* slots, Index count,
                         const math::Outcome<double>& outcome) {
  if (math::status_of(outcome).ok()) {
    if (growth_ > 1) count = close_up(slots, count);
    if (job_.task == math::Task::fit) {
      write_field(job_.fitted.x, curve, slots, count, &Knot<>::x);
      write_field(job_.fitted.y, curve, slots, count, &Knot<>::y);
      write_field(job_.fitted.slopes, curve, slots, count, &Knot<>::slope);
      write_field(job_.fitted.degrees, curve, slots, count, &Knot<>::degree);
      blank_fit(curve, count);
    } else if (!sampler_.sample(curve, slots, count, threads_)) {
      return fail(curve, Failure::out_of_range);
    }
  }
  after_store(curve, outcome);
}

void Results::from_stored(Index curve) {
  const math::StoredKnots knots(job_.in, curve);
  if (knots.count < 2) return fail(curve, Failure::too_few_points);
  Knot<>* table = nullptr;
  Index count = knots.count;
  if (is_sparse(job_, curve, count)) {
    const std::vector<Index> needed = knots_around_points(job_, curve, knots);
    count = std::ssize(needed);
    table = stored_.reserve(count);
    for (Index j = 0; j < count; ++j) table[j] = knots[needed[j]];
  } else {
    table = stored_.reserve(count);
    for (Index j = 0; j < count; ++j) table[j] = knots[j];
  }
  if (!sampler_.sample(curve, table, count, threads_)) return fail(curve, Failure::out_of_range);
  record(curve, {}, 0);
}

void Results::fail(Index curve, Failure failure) {
  if (job_.task == math::Task::fit) {
    blank_fit(curve, 0);
  } else {
    blank(job_.out, curve, 0);
  }
  record(curve, {failure}, 0);
}

void Results::blank_fit(Index curve, Index first) const {
  if (job_.stores_knots()) {
    blank(job_.fitted.x, curve, first);
    blank(job_.fitted.y, curve, first);
  }
  blank(job_.fitted.slopes, curve, first);
  blank(job_.fitted.degrees, curve, first);
}

}  // namespace holdform::cpu
