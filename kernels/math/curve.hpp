// The contract between a method and the back ends.
//
// A method is written as steps over `Curves`, a type that says what the lanes are. Curve, below,
// takes one knot after another, with a curve in each lane. The CPU's KnotLanes puts neighbouring
// knots in the lanes instead, and the GPU's KnotThreads gives each knot a thread. A step gives the
// same bits on all three, and may use these members:
//
//     x, y, chord, slope, extra(), borrow_degrees()           columns, to read as column[i]
//     width, chord_or, width_or, is_first, is_last, has_lone_segment, slope_noise, all_knots
//     set_inner_slopes, set_end_slopes, set_segments, set_degrees, fill_degrees      stencils
//     solve                                                   a recurrence
//     for_each_curve, warn_where                              for what concerns few knots
//
// A stencil reads no other knot's entry in the column that it writes. Which steps are taken
// may depend on the data only through has_lone_segment() and all_knots().
#pragma once

#include "holdform/options.hpp"
#include "holdform/status.hpp"
#include "kernels/math/lane.hpp"
#include "kernels/math/rule.hpp"
#include "kernels/math/settings.hpp"

namespace holdform::math {

/// Two segments that meet at a knot. At an end of the curve, 0 is the outer one.
template <class Lane>
struct Neighbours {
  Lane h0;
  Lane s0;
  Lane h1;
  Lane s1;

  /// Rules weigh by this and not by the widths, whose products with slopes could overflow.
  [[nodiscard]] HOLDFORM_INLINE Lane share() const { return h0 / (h0 + h1); }
};

template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE Neighbours<Lane> segment_pair(const Curves& curves, Index first, Index second) {
  return {curves.width(first), curves.chord[first], curves.width(second), curves.chord[second]};
}

template <class Curves>
HOLDFORM_INLINE auto around(const Curves& curves, Index knot) {
  return segment_pair(curves, knot - 1, knot);
}

/// What became of each lane's curve, in numbers that a lane can hold.
template <class Lane>
struct Outcome {
  Lane highest_degree = 0;
  Lane warnings = 0;
  Lane failure = 0;

  /// At most once for each kind of warning.
  HOLDFORM_INLINE void warn(MaskOf<Lane> where, Warning warning) {
    warnings = warnings + only_where(where, Lane(static_cast<int>(warning)));
  }

  HOLDFORM_INLINE void fail(MaskOf<Lane> where, Failure cause) {
    failure = select(where, Lane(static_cast<int>(cause)), failure);
  }
};

HOLDFORM_INLINE Status status_of(const Outcome<double>& outcome) {
  return {static_cast<Failure>(static_cast<int>(outcome.failure)),
          static_cast<std::uint8_t>(outcome.failure == 0 ? outcome.warnings : 0)};
}

/// The workspace in which a method fits clean curves of equal length, one in each lane. A Column is
/// whatever the back end indexes by knot: `column[i]` is a Lane&, and `column + n` a Column.
template <class LaneType, class Column = LaneType*>
struct Curve {
  using Lane = LaneType;

  Index count;  ///< Knots; at least 2.
  Column x;     ///< Strictly ascending.
  Column y;
  Column chord;  ///< chord[i] is the slope from knot i to knot i + 1.
  Column slope;
  Column degree;
  Column spare;    ///< The first of the method's scratch columns.
  Index capacity;  ///< Lanes in each column.

  /// Only the knots from `begin` to `end` count: all of them, unless this is a window.
  Index begin;
  Index end;
  Lane left_border;  ///< A coupled method's unknowns at a window's `begin` and `end`.
  Lane right_border;

  Lane slope_noise;  ///< See ChordBounds::slope_noise().

  Column extras{};  ///< The first of the extra inputs' columns.

  static constexpr int fixed_columns = 5;

  /// A whole curve in columns laid end to end from `base`: the fixed ones, one for each extra input
  /// that was given, and the scratch columns.
  HOLDFORM_INLINE static Curve over(Column base, Index count, Index capacity, int extras = 0) {
    return {count,
            base,
            base + capacity,
            base + 2 * capacity,
            base + 3 * capacity,
            base + 4 * capacity,
            base + (fixed_columns + extras) * capacity,
            capacity,
            0,
            count - 1,
            Lane(0),
            Lane(0),
            Lane(infinity),
            base + fixed_columns * capacity};
  }

  [[nodiscard]] HOLDFORM_INLINE Column extra(int column) const {
    return extras + column * capacity;
  }
  [[nodiscard]] HOLDFORM_INLINE Column scratch(int column) const {
    return spare + column * capacity;
  }

  /// Degrees are the last thing that a method sets. Until then it may keep one other thing in their
  /// memory, under a name of its own.
  [[nodiscard]] HOLDFORM_INLINE Column borrow_degrees() const { return degree; }

  [[nodiscard]] HOLDFORM_INLINE Index last() const { return count - 1; }
  [[nodiscard]] HOLDFORM_INLINE Lane width(Index i) const { return x[i + 1] - x[i]; }

  // For a segment that may lie one beyond either end.
  [[nodiscard]] HOLDFORM_INLINE Lane chord_or(Index i, Lane other) const {
    return i >= 0 && i < last() ? chord[i] : other;
  }
  [[nodiscard]] HOLDFORM_INLINE Lane width_or(Index i, Lane other) const {
    return i >= 0 && i < last() ? width(i) : other;
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_first(Index knot) const {
    return everywhere<Lane>(knot == 0);
  }
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_last(Index knot) const {
    return everywhere<Lane>(knot == last());
  }

  /// Whether any curve has just two knots.
  [[nodiscard]] HOLDFORM_INLINE bool has_lone_segment() const { return count == 2; }

  /// Whether what the steps have gathered holds everywhere. All that share the curves get one
  /// answer.
  [[nodiscard]] HOLDFORM_INLINE static bool all_knots(MaskOf<Lane> holds) { return all(holds); }

  /// slope[i] = step(i). Other Curves do that at the ends too, where the missing chord is NaN.
  template <class Step>
  HOLDFORM_INLINE void set_inner_slopes(Step step) const {
    for (Index i = 1; i < last(); ++i) slope[i] = step(i);
  }

  /// step(neighbours) at both ends of each curve of three knots or more.
  template <class Step>
  HOLDFORM_INLINE void set_end_slopes(Step step) const {
    if (count == 2) return;
    slope[0] = step(segment_pair(*this, 0, 1));
    slope[last()] = step(segment_pair(*this, last() - 1, last() - 2));
  }

  /// Sets a column's entry for every segment.
  template <class Step>
  HOLDFORM_INLINE void set_segments(Column column, Step step) const {
    for (Index i = 0; i < last(); ++i) column[i] = step(i);
  }

  /// degree[i] = step(i). Returns the highest.
  template <class Step>
  [[nodiscard]] HOLDFORM_INLINE Lane set_degrees(Step step) const {
    Lane highest = 0;
    for (Index i = begin; i < end; ++i) highest = max(Lane(degree[i] = step(i)), highest);
    return highest;
  }

  HOLDFORM_INLINE void fill_degrees(int value) const {
    for (Index i = begin; i < end; ++i) degree[i] = Lane(value);
  }

  /// set_inner_slopes() and fill_degrees(). Other Curves hide the second behind the first.
  template <class Step>
  HOLDFORM_INLINE void set_inner_slopes(Step step, int every_degree) const {
    set_inner_slopes(step);
    fill_degrees(every_degree);
  }

  /// Solves for the slopes that are NaN, by a sweep back and a sweep forward. Each inner slope then
  /// becomes finish(its solution, its old value, the chord before, the chord after).
  template <class System, class Finish>
  HOLDFORM_INLINE void solve(Finish finish) const {
    const Column eliminated = scratch(0);
    const Lane left = select(slope[begin] == slope[begin], slope[begin], left_border);
    const Lane right = select(slope[end] == slope[end], slope[end], right_border);
    typename System::template Elimination<Lane> back{right};
    for (Index i = end - 1; i > begin; --i) eliminated[i] = back.step(chord[i], slope[i]);
    typename System::template Substitution<Lane> forward{};
    forward.step(chord[begin], left, back.step(chord[begin], left));

    const auto set = [&](Index i, Lane solution) {
      slope[i] = finish(solution, slope[i], chord[i - 1], chord[i]);
    };
    if (begin > 0) set(begin, left);
    for (Index i = begin + 1; i < end; ++i) set(i, forward.step(chord[i], slope[i], eliminated[i]));
    if (end < last()) set(end, right);
  }

  /// Calls step(curve) with a Curve.
  template <class Step>
  HOLDFORM_INLINE void for_each_curve(Step step) const {
    step(*this);
  }

  /// Warns of each curve for which step(curve) is true.
  template <class Step>
  HOLDFORM_INLINE void warn_where(Outcome<Lane>& outcome, Warning warning, Step step) const {
    outcome.warn(step(*this), warning);
  }
};

HOLDFORM_INLINE Index slots_for(Index knots, int growth) {
  return knots > 0 ? (knots - 1) * growth + 1 : 0;
}

/// The most knots that a fit can store. A periodic curve ends with a copy of its first.
HOLDFORM_INLINE Index knot_room(Index points, int growth, bool is_periodic) {
  return slots_for(points + (is_periodic && points > 0 ? 1 : 0), growth);
}

}  // namespace holdform::math
