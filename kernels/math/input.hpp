// The input stage of every back end: each point is transformed as it is loaded, and a curve is
// cleaned unless its ChordBounds show that it is clean.
#pragma once

#include "holdform/status.hpp"
#include "kernels/math/rows.hpp"
#include "kernels/math/settings.hpp"
#include "kernels/math/underflow.hpp"

namespace holdform::math {

enum class Axis : std::uint8_t { x, y };

/// Whether transformed() can change a number.
HOLDFORM_INLINE bool has_transform(const Settings& settings) {
  return static_cast<bool>(settings.missing_y);
}

/// For numbers that have been through it.
HOLDFORM_INLINE Settings without_transform(Settings settings) {
  settings.missing_x = settings.missing_y = {};
  return settings;
}

/// The one map from the caller's numbers to those that are fitted. A missing one becomes NaN.
template <class Lane>
HOLDFORM_INLINE Lane transformed(Lane number, Axis axis, const Settings& settings) {
  const OptionalNumber fill = axis == Axis::x ? settings.missing_x : settings.missing_y;
  return select(number == Lane(fill.value), Lane(not_a_number), number);
}

/// The same, for code that loads one number at a time.
HOLDFORM_INLINE double loaded(double number, Axis axis, const Settings& settings) {
  return has_transform(settings) ? transformed(number, axis, settings) : number;
}

template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> is_present(Lane x, Lane y) {
  return x == x && y == y;
}

/// Whether a segment between two present points is out of order, or beyond the arithmetic.
template <class Real>
HOLDFORM_INLINE bool overflows(Real width, Real rise) {
  return !(width >= narrowest<Real> && abs(rise) <= steepest<Real> &&
           abs(rise / width) <= steepest<Real>);
}

/// The y of points that share an x, taken in the order of the walk towards larger x.
template <class Real>
struct Merger {
  Real y;
  Real count = 1;

  /// False if the policy forbids it.
  HOLDFORM_INLINE bool add(Real next, Duplicates policy, bool descending) {
    count += 1;
    if (next == y) return true;
    if (policy == Duplicates::mean) y += (next - y) / count;
    if (policy == (descending ? Duplicates::first : Duplicates::last)) y = next;
    return policy != Duplicates::fail;
  }
};

template <class Real>
Merger(Real) -> Merger<Real>;

template <class Real>
struct PointOf {
  Real x;
  Real y;
  Real place;                                    ///< In the caller's row.
  Real slope = static_cast<Real>(not_a_number);  ///< As given, once the repeats are merged.
};

/// Columns in which clean() lists the points that are present.
template <class Column>
struct PointList {
  using Point = PointOf<NumberIn<Column>>;

  Column x;
  Column y;
  Column place;

  /// In the memory of the columns that the fit has yet to fill.
  template <class Curve>
  HOLDFORM_INLINE static PointList within(const Curve& curve) {
    return {curve.slope, curve.degree, curve.chord};
  }

  HOLDFORM_INLINE Point operator[](Index i) const { return {x[i], y[i], place[i]}; }

  HOLDFORM_INLINE void set(Index i, const Point& point) const {
    x[i] = point.x;
    y[i] = point.y;
    place[i] = point.place;
  }
};

/// Whether a given slope is beyond the arithmetic, so that its curve must go through clean().
template <class Real>
HOLDFORM_INLINE bool is_too_steep(Real slope) {
  return abs(slope) > steepest<Real>;
}

/// One curve's dydx, for clean(). `points` has no data if none is given.
template <class Column>
struct SlopeColumns {
  Row points{};
  Column knots{};

  /// For a workspace that has the job's extra inputs.
  template <class Curve>
  HOLDFORM_INLINE static SlopeColumns of(const Curve& workspace, const View* extras, Index curve,
                                         const Settings& settings) {
    if (!settings.has_dydx()) return {};
    const int column = settings.extras.column_of(Extra::dydx);
    return {row_of(extras[column], curve), workspace.extra(column)};
  }

  HOLDFORM_INLINE explicit operator bool() const { return points.data != nullptr; }
};

struct Cleaned {
  Index count;
  Failure failure;
  bool descending;
};

/// Turns the points in x and y into knots in ascending x, or finds why it cannot: one compaction
/// drops the missing points, and another merges the repeats. Calls note(knot, point) with the place
/// from which each knot came. The slopes of the points whose y counts are merged as the y are.
template <class Column, class Workers, class Note>
HOLDFORM_INLINE Cleaned clean(Column x, Column y, Index points, const PointList<Column>& present,
                              Duplicates policy, const Workers& workers, Note note,
                              const SlopeColumns<Column>& slopes = {}) {
  using Real = NumberIn<Column>;
  using Point = PointOf<Real>;
  bool infinite = false;
  const Index count = workers.template compact<Point>(
      points,
      [&](Index i, Point& point) {
        point = {x[i], y[i], static_cast<Real>(i)};
        return is_present(point.x, point.y);
      },
      [&](Index i, const Point& point) {
        present.set(i, point);
        infinite |= max(abs(point.x), abs(point.y)) == infinity;
      });

  const bool descending = count > 1 && present.x[0] > present.x[count - 1];
  const auto walk = [&](Index step) { return present[descending ? count - 1 - step : step]; };
  bool unsorted = false;
  bool repeated = false;
  Real steepest_given = 0;
  const auto merge_slopes = [&](Index first, Index end, Real y_kept) {
    Merger merger{static_cast<Real>(not_a_number)};
    for (Index step = first; step < end; ++step) {
      const auto slope = static_cast<Real>(slopes.points[static_cast<Index>(walk(step).place)]);
      if (slope != slope || (walk(step).y != y_kept && policy != Duplicates::mean)) continue;
      steepest_given = max(abs(slope), steepest_given);
      if (merger.y == merger.y) {
        repeated |= !merger.add(slope, policy, descending);
      } else {
        merger.y = slope;
      }
    }
    return merger.y;
  };
  const Index knots = workers.template compact<Point>(
      count,
      [&](Index step, Point& knot) {
        knot = walk(step);
        if (step > 0 && knot.x <= walk(step - 1).x) {
          unsorted |= knot.x < walk(step - 1).x;
          return false;
        }
        const Index first = step;
        Merger merger{knot.y};
        while (++step < count && walk(step).x == knot.x)
          repeated |= !merger.add(walk(step).y, policy, descending);
        knot.y = merger.y;
        if (slopes) knot.slope = merge_slopes(first, step, knot.y);
        return true;
      },
      [&](Index i, const Point& knot) {
        x[i] = knot.x;
        y[i] = knot.y;
        note(i, static_cast<Index>(knot.place));
        if (slopes) slopes.knots[i] = knot.slope;
      });

  // The rank of the faults, not their order, picks the one that is reported.
  if (workers.any(infinite)) return {knots, Failure::infinite_value, descending};
  if (workers.any(unsorted)) return {knots, Failure::unsorted_x, descending};
  if (workers.any(repeated)) return {knots, Failure::repeated_x, descending};
  if (knots < 2) return {knots, Failure::too_few_points, descending};
  if (slopes && workers.any(steepest_given == static_cast<Real>(infinity)))
    return {knots, Failure::infinite_value, descending};
  bool overflow = !(x[knots - 1] - x[0] < infinity) || is_too_steep(steepest_given);
  workers.for_each(knots - 1,
                   [&](Index i) { overflow |= overflows(x[i + 1] - x[i], y[i + 1] - y[i]); });
  if (workers.any(overflow)) return {knots, Failure::overflow, descending};
  return {knots, underflows(x, y, knots, workers) ? Failure::underflow : Failure::none, descending};
}

}  // namespace holdform::math
