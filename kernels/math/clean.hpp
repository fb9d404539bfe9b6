// Turns a dirty row of points into knots in ascending x, or finds why it cannot.
#pragma once

#include "holdform/status.hpp"
#include "kernels/math/settings.hpp"

namespace holdform::math {

HOLDFORM_INLINE bool is_missing(double x, double y, const Settings& settings) {
  return x != x || y != y || x == settings.missing_x.value || y == settings.missing_y.value;
}

/// The faults found in a curve. Their rank, not their order, picks the one reported.
struct Faults {
  bool infinite = false;
  bool unsorted = false;
  bool repeated = false;

  [[nodiscard]] HOLDFORM_INLINE Failure failure(Index knots) const {
    if (infinite) return Failure::infinite_value;
    if (unsorted) return Failure::unsorted_x;
    if (repeated) return Failure::repeated_x;
    return knots < 2 ? Failure::too_few_points : Failure::none;
  }
};

/// The y of points that share an x, taken in the order of the walk towards larger x.
struct Merger {
  double y;
  double count = 1;

  /// False if the policy forbids it.
  HOLDFORM_INLINE bool add(double next, Duplicates policy, bool descending) {
    count += 1;
    if (next == y) return true;
    if (policy == Duplicates::mean) y += (next - y) / count;
    if (policy == (descending ? Duplicates::first : Duplicates::last)) y = next;
    return policy != Duplicates::fail;
  }
};

struct Cleaned {
  Index count;
  Failure failure;
};

/// Calls put(knot, x, y, point) for each knot, where `point` is its place in the rows x and y. A
/// knot is put again when a repeat merges into it, and never before the points that it follows were
/// read.
template <class RowX, class RowY, class Put>
HOLDFORM_INLINE Cleaned clean(const RowX& x, const RowY& y, Index points, const Settings& settings,
                              Put put) {
  Index first = 0;
  Index last = points - 1;
  while (first <= last && is_missing(x[first], y[first], settings)) ++first;
  while (first < last && is_missing(x[last], y[last], settings)) --last;
  const bool descending = first < last && x[first] > x[last];
  const Index step = descending ? -1 : 1;

  Faults faults;
  Index count = 0;
  Index source = 0;
  double knot_x = not_a_number;
  Merger merger{0};
  for (Index i = descending ? last : first, left = last - first; left >= 0; i += step, --left) {
    const double next_x = x[i];
    const double next_y = y[i];
    if (is_missing(next_x, next_y, settings)) continue;
    if (greater(magnitude(next_x), magnitude(next_y)) == infinity) faults.infinite = true;
    if (next_x <= knot_x) {
      if (next_x < knot_x) faults.unsorted = true;
      if (!merger.add(next_y, settings.duplicates, descending)) faults.repeated = true;
    } else {
      knot_x = next_x;
      merger = {next_y};
      source = i;
      ++count;
    }
    put(count - 1, knot_x, merger.y, source);
  }
  return {count, faults.failure(count)};
}

}  // namespace holdform::math
