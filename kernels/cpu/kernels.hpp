// The vector code, as a table of functions. Each instruction set compiles lanes/ into its own
// table, and everything else in this folder is compiled once, for any CPU.
#pragma once

#include <cstdint>

#include "holdform/options.hpp"
#include "kernels/math/areas.hpp"
#include "kernels/math/inverse.hpp"
#include "kernels/math/rows.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::cpu {

inline constexpr int widest_group = 8;
inline constexpr Index block_points = 256;  ///< The most that evaluate() takes at once.

/// A row for each lane, all stored alike.
template <class Void>
struct BasicRows {
  Void* data[widest_group];
  Index step;
  Element element;
};

using Rows = BasicRows<const void>;
using MutableRows = BasicRows<void>;

/// What to prefetch at each knot. It is an integer because it may run past the end of an array.
struct Stream {
  std::uintptr_t start;
  Index step;
};

/// A math::Curve with its lane type erased.
struct Frame {
  double* base;
  Index count;
  Index capacity;
  Index begin;
  Index end;
  double left_border[widest_group];
  double right_border[widest_group];
  Stream ahead[6];  ///< Indexed by math::Ahead.
  bool is_plain;    ///< In every lane; see math::is_plain().
};

/// A math::Outcome with its lane type erased.
struct Outcomes {
  double highest_degree[widest_group];
  double warnings[widest_group];
  double failure[widest_group];
  double highest_of_all;
  bool all_clear;  ///< No lane has a warning or a failure.

  HOLDFORM_INLINE math::Outcome<double> operator[](int lane) const {
    return {highest_degree[lane], warnings[lane], failure[lane]};
  }
};

/// One fitted curve, ready to evaluate.
struct Table {
  const Knot<>* knots;
  Index count;
  const math::Area<>* areas;  ///< Only for integrals.
};

/// A value to invert, with the place where it was found.
struct Root {
  math::Bracket<> bracket;
  const Knot<>* segment;
  double y;
};

struct Kernels {
  int width;  ///< Curves in a group.

  /// Fills the columns x, y and chord, and sets Frame::is_plain. Returns a bit for each lane that
  /// is certainly clean.
  unsigned (*load)(const Rows& x, const Rows& y, const math::Settings& settings, Frame& frame);

  /// Moves `count` points from a column of lanes to rows, and may reorder the column.
  void (*store)(double* column, Index count, const MutableRows& rows);

  /// Moves each lane's knots together, and pads them to `count` slots. Returns the slot where they
  /// now begin, 0 or 1.
  Index (*pack)(const Frame& frame, Index count);

  /// Writes `count` slots of each lane, from slot `first`, as records.
  void (*tabulate)(const Frame& frame, Index first, Index count, Knot<>* const* tables);

  void (*couple)(const Frame& frame, const math::Settings& settings,
                 math::Coupling<double>* couplings);
  void (*fit)(const Frame& frame, const math::Settings& settings, Outcomes& outcomes);

  // In these, the lanes are points of one curve. `from` may be null.
  void (*evaluate)(const Table& table, const Query& query, const double* at, const double* from,
                   Index count, double* out);
  void (*areas)(const Knot<>* knots, Index segments, double* out);
  void (*invert)(const Root* roots, Index count, double* out);
};

/// Throws BackendError if this CPU or this build lacks the instruction set.
const Kernels& kernels_for(InstructionSet instruction_set);

}  // namespace holdform::cpu
