// One column as it is stored: in either direction, and with missing or vanished layers.
#pragma once

#include "kernels/math/remap/new_layer.hpp"
#include "kernels/math/rows.hpp"

namespace holdform::math {

/// A row of edges, read in ascending order.
struct Edges {
  Row row;
  Index count;
  bool descends;
  double low;  ///< NaN if every edge is.
  double high;
  Failure failure;

  HOLDFORM_INLINE static Edges of(const Row& row, Index count) {
    double first = not_a_number;
    double last = not_a_number;
    double size = 0;
    bool rises = false;
    bool falls = false;
    HOLDFORM_KEEP_LOOP
    for (Index i = 0; i < count; ++i) {
      const double edge = row[i];
      if (edge != edge) continue;
      rises = rises || edge > last;
      falls = falls || edge < last;
      size = max(abs(edge), size);
      first = first == first ? first : edge;
      last = edge;
    }
    Failure failure = rises && falls ? Failure::unsorted_edges : Failure::none;
    if (size > steepest<double>)
      failure = size == infinity ? Failure::infinite_value : Failure::overflow;
    return {row, count, falls, falls ? last : first, falls ? first : last, failure};
  }

  HOLDFORM_INLINE double operator[](Index i) const { return row[descends ? count - 1 - i : i]; }

  /// Where the layer above edge i is stored.
  [[nodiscard]] HOLDFORM_INLINE Index place(Index i) const { return descends ? count - 2 - i : i; }
};

/// Why a column has no result for any tracer.
HOLDFORM_INLINE Failure failure_of(const Edges& old, const Edges& fresh, const Extent& extent,
                                   const RemapSettings& settings) {
  if (old.failure != Failure::none) return old.failure;
  if (fresh.failure != Failure::none) return fresh.failure;
  const bool must_hold = settings.outside == Uncovered::error && fresh.low == fresh.low;
  return must_hold && !extent.holds(fresh.low, fresh.high) ? Failure::out_of_range : Failure::none;
}

/// Steps upwards through the old layers that have a thickness.
struct OldLayers {
  static constexpr Index unknown = -1;

  double top;        ///< Of the current layer.
  Index place = 0;   ///< Of its datum. Unknown for the stretch around a missing edge.
  Index passed = 0;  ///< Edges.

  /// False if there is none.
  HOLDFORM_INLINE bool next(const Edges& edges) {
    bool is_known = true;
    HOLDFORM_KEEP_LOOP
    while (passed < edges.count) {
      const double edge = edges[passed++];
      if (edge > top) {
        top = edge;
        place = is_known ? edges.place(passed - 2) : unknown;
        return true;
      }
      is_known = edge == edge;
    }
    return false;
  }
};

/// A datum as the rules for missing layers leave it.
template <class Lane>
HOLDFORM_INLINE Lane layer_datum(Lane stored, double fill, Uncovered missing_layers) {
  const Lane datum = select(stored == Lane(fill), Lane(not_a_number), stored);
  return missing_layers == Uncovered::zero ? only_where(datum == datum, datum) : datum;
}

/// What the old means of a column, taken in order, say of it as a whole.
struct Survey {
  bool rises = false;
  bool falls = false;
  Failure failure = Failure::none;
  double last = not_a_number;  ///< That is not missing.

  HOLDFORM_INLINE void add(double datum, double mean) {
    if (failure == Failure::none && abs(mean) > steepest<double>)
      failure = abs(datum) == infinity ? Failure::infinite_value : Failure::overflow;
    rises = rises || mean > last;
    falls = falls || mean < last;
    last = mean == mean ? mean : last;
  }
};

/// Keeps the new means of a monotone column in order. Only rounding can upset it, between two parts
/// of one old layer.
struct Order {
  bool must_rise = false;
  bool must_fall = false;
  double last = not_a_number;

  HOLDFORM_INLINE static Order of(const Survey& survey) { return {!survey.falls, !survey.rises}; }

  HOLDFORM_INLINE double held(double mean) {
    if (mean != mean) return mean;
    if (!(must_rise && mean < last) && !(must_fall && mean > last)) last = mean;
    return last;
  }
};

}  // namespace holdform::math
