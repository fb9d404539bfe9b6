// A fitted curve in columns, as the quantities see it.
#pragma once

#include <utility>

#include "holdform/segment.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// The fields of a record that holds nothing but lanes.
template <class Record, class Lane>
inline constexpr int fields_of = std::is_empty_v<Record> ? 0 : sizeof(Record) / sizeof(Lane);

template <class Record, class Field, int... Place>
HOLDFORM_INLINE Record make_record([[maybe_unused]] Field field,
                                   std::integer_sequence<int, Place...> /*places*/) {
  return {field(Place)...};
}

/// The record whose fields are field(0), field(1) and so on.
template <class Record, class Lane, class Field>
HOLDFORM_INLINE Record make_record(Field field) {
  return make_record<Record>(field, std::make_integer_sequence<int, fields_of<Record, Lane>>{});
}

template <class Lane, class Visit, int... Place>
HOLDFORM_INLINE void for_each_field(const Lane* fields, Visit visit,
                                    std::integer_sequence<int, Place...> /*places*/) {
  (visit(Place, fields[Place]), ...);
}

/// Calls visit(place, value) for each field.
template <class Lane, class Record, class Visit>
HOLDFORM_INLINE void for_each_field(const Record& record, Visit visit) {
  for_each_field(reinterpret_cast<const Lane*>(&record), visit,
                 std::make_integer_sequence<int, fields_of<Record, Lane>>{});
}

inline constexpr int most_total_columns = 3;

template <class Column>
struct Spline {
  Index count;
  Column x;
  Column y;
  Column slope;
  Column degree;

  /// If the quantity has running totals, their fields: over all segments before each knot.
  Column totals[most_total_columns];

  /// A workspace after its fit. The totals take the place of the chords and the scratch columns.
  template <class Curve>
  HOLDFORM_INLINE static Spline of(const Curve& curve) {
    return {curve.count, curve.x,      curve.y,
            curve.slope, curve.degree, {curve.chord, curve.scratch(0), curve.scratch(1)}};
  }

  [[nodiscard]] HOLDFORM_INLINE bool has_totals() const {
    if constexpr (std::is_pointer_v<Column>) return totals[0] != nullptr;
    return true;
  }

  /// So many knots, from one of them on.
  [[nodiscard]] HOLDFORM_INLINE Spline part(Index first, Index knots) const {
    Spline own{knots, x + first, y + first, slope + first, degree + first, {}};
    for (int i = 0; i < most_total_columns && has_totals(); ++i) own.totals[i] = totals[i] + first;
    return own;
  }

  HOLDFORM_INLINE Knot<> operator[](Index j) const { return {x[j], y[j], slope[j], degree[j]}; }

  HOLDFORM_INLINE void set(Index j, const Knot<>& knot) const {
    x[j] = knot.x;
    y[j] = knot.y;
    slope[j] = knot.slope;
    degree[j] = knot.degree;
  }

  [[nodiscard]] HOLDFORM_INLINE Segment<> segment(Index j) const {
    return {(*this)[j], (*this)[j + 1]};
  }

  template <class Total>
  [[nodiscard]] HOLDFORM_INLINE Total total(Index j) const {
    return make_record<Total, double>([&](int field) { return totals[field][j]; });
  }

  template <class Total>
  HOLDFORM_INLINE void set_total(Index j, const Total& total) const {
    for_each_field<double>(total, [&](int field, double value) { totals[field][j] = value; });
  }
};

/// Moves the slots that a rule has used to `knots`, which may be the same columns. Returns how many
/// there are.
template <class Column, class Workers>
HOLDFORM_INLINE Index drop_unused_slots(const Spline<Column>& slots, const Spline<Column>& knots,
                                        const Workers& workers) {
  const auto read = [&](Index slot, Knot<>& knot) {
    const bool is_used = slots.x[slot] == slots.x[slot];
    if (is_used) knot = slots[slot];
    return is_used;
  };
  return workers.template compact<Knot<>>(slots.count, read,
                                          [&](Index j, const Knot<>& knot) { knots.set(j, knot); });
}

/// Totals are summed within runs of this many segments, and the runs' sums then in order. Workers
/// can so share a long curve, and still get the same bits.
inline constexpr Index segments_per_run = 1024;

/// Turns each segment's own total, which stands at its right knot, into running totals.
template <class Total, class Column, class Workers>
HOLDFORM_INLINE void accumulate(const Spline<Column>& spline, const Workers& workers) {
  constexpr Index run = segments_per_run;
  const Index last = spline.count - 1;
  const auto add = [&](Index earlier, Index j) {
    spline.set_total(j, spline.template total<Total>(earlier) + spline.template total<Total>(j));
  };
  workers.for_each((last + run - 1) / run, [&](Index number) {
    Total total = Total::none();
    if (number == 0) spline.set_total(0, total);
    for (Index j = number * run + 1; j <= number * run + run && j <= last; ++j)
      spline.set_total(j, total = total + spline.template total<Total>(j));
  });
  if (last <= run) return;
  workers.wait();
  workers.for_each(1, [&](Index) {
    for (Index end = 2 * run; end <= last; end += run) add(end - run, end);
  });
  workers.wait();
  workers.for_each(last - run, [&](Index past) {
    const Index j = run + 1 + past;
    if (j % run != 0) add(j - j % run, j);
  });
}

}  // namespace holdform::math
