// The contract between a method and the back ends.
#pragma once

#include "holdform/options.hpp"
#include "holdform/status.hpp"
#include "kernels/math/ahead.hpp"
#include "kernels/math/lane.hpp"
#include "kernels/math/settings.hpp"

namespace holdform::math {

/// The workspace in which a method fits clean curves of equal length, one in each lane. A Column is
/// whatever the back end indexes by knot: `column[i]` is a Lane&, and `column + n` a Column.
template <class LaneType, class Column = LaneType*>
struct Curve {
  using Lane = LaneType;

  Index count;  ///< Knots; at least 2.
  Column x;     ///< Strictly ascending.
  Column y;
  Column chord;   ///< chord[i] is the slope from knot i to knot i + 1.
  Column slope;   ///< The method's result, and its own to use until then.
  Column degree;  ///< Likewise.
  Column spare;
  Index capacity;  ///< Lanes in each column.

  /// Only the knots from `begin` to `end` count: all of them, unless this is a window.
  Index begin;
  Index end;
  Lane left_border;  ///< A coupled method's unknowns at a window's `begin` and `end`.
  Lane right_border;

  static constexpr int fixed_columns = 5;

  /// A whole curve in `fixed_columns + scratch_columns` columns, laid end to end from `base`.
  HOLDFORM_INLINE static Curve over(Column base, Index count, Index capacity) {
    return {count,
            base,
            base + capacity,
            base + 2 * capacity,
            base + 3 * capacity,
            base + 4 * capacity,
            base + 5 * capacity,
            capacity,
            0,
            count - 1,
            Lane(0.0),
            Lane(0.0)};
  }

  [[nodiscard]] HOLDFORM_INLINE Column scratch(int column) const {
    return spare + column * capacity;
  }
  [[nodiscard]] HOLDFORM_INLINE Index last() const { return count - 1; }
  [[nodiscard]] HOLDFORM_INLINE Lane width(Index i) const { return x[i + 1] - x[i]; }
};

/// What became of each lane's curve, in numbers that a lane can hold.
template <class Lane>
struct Outcome {
  Lane highest_degree = 0.0;
  Lane warnings = 0.0;
  Lane failure = 0.0;

  /// At most once for each kind of warning.
  HOLDFORM_INLINE void warn(MaskOf<Lane> where, Warning warning) {
    warnings = warnings + select(where, Lane(static_cast<double>(warning)), Lane(0.0));
  }

  HOLDFORM_INLINE void fail(MaskOf<Lane> where, Failure cause) {
    failure = select(where, Lane(static_cast<double>(cause)), failure);
  }
};

HOLDFORM_INLINE Status status_of(const Outcome<double>& outcome) {
  return {static_cast<Failure>(static_cast<int>(outcome.failure)),
          static_cast<std::uint8_t>(outcome.failure == 0 ? outcome.warnings : 0)};
}

/// How a method's result at a knot depends on the others, which decides how a long curve is shared
/// out.
enum class Reach : std::uint8_t {
  local,    ///< On knots at most `window_halo` away.
  coupled,  ///< Also on one unknown at each window's border; see windows.hpp.
  global,   ///< In any way, so that a curve stays in one lane however long it is.
};

/// Options that change a rule's needs select a row of their own, which methods() does not list.
enum class Variant : std::uint8_t { plain, inserts_knots, smooths };

/// A slope rule derives from this, names itself with `name` and `summary`, and hides the defaults
/// that do not suit it. A family wraps a rule into a method, which adds `family` and
///
///     template <class Curve> static Outcome<Lane> fit(const Curve&, const Settings&);
///
/// fit() sets the slope of each knot and the degree of each segment, from `begin` to `end`.
struct RuleDefaults {
  static constexpr Reach reach = Reach::local;
  static constexpr int scratch_columns = 0;
  static constexpr bool takes_plain_curves = false;  ///< See variable/plain.hpp.

  /// If so, and if Settings::has_tension, scratch(0) holds each knot's tension when fit() begins.
  static constexpr bool takes_tension = false;

  /// For a rule that optimises within a polygon, its sides unless the options say otherwise.
  static constexpr int polygon = 0;
  static constexpr Variant variant = Variant::plain;

  /// A rule that inserts knots gets this many slots per segment in every column. It moves knot i
  /// to slot i * growth, and sets x to NaN in the slots that it does not use.
  static constexpr int growth = 1;
};

HOLDFORM_INLINE Index slots_for(Index knots, int growth) {
  return knots > 0 ? (knots - 1) * growth + 1 : 0;
}

}  // namespace holdform::math
