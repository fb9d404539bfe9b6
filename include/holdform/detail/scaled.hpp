// A segment that was fitted on log or periodic scales, read in the caller's units. Compiles as host
// code and as CUDA device code.
#pragma once

#include "holdform/detail/extend.hpp"
#include "holdform/detail/logarithm.hpp"
#include "holdform/splines.hpp"

namespace holdform::detail {

template <class Lane>
HOLDFORM_INLINE Lane less_turns(Lane number, Lane turns, double period) {
  return fma(Lane(-period), turns, number);
}

/// The whole turns that the short way round leaves out of a step between two angles.
template <class Lane>
HOLDFORM_INLINE Lane turns_between(Lane from, Lane to, double period) {
  return nearest_whole((to - from) / period);
}

/// The angle `to`, as it is reached from another by the short way round.
template <class Lane>
HOLDFORM_INLINE Lane unwrapped(Lane from, Lane to, double period) {
  return less_turns(to, turns_between(from, to, period), period);
}

/// The whole periods from `start` up to a number.
template <class Lane>
HOLDFORM_INLINE Lane turns_since(Lane start, Lane number, double period) {
  return -round_up((start - number) / period);
}

/// Into [0, period), or [-period/2, period/2) if it `is_signed`.
template <class Lane>
HOLDFORM_INLINE Lane wrapped(Lane angle, double period, bool is_signed) {
  const Lane low = is_signed ? -period / 2 : 0;
  const Lane high = low + period;
  Lane moved = less_turns(angle, turns_since(low, angle, period), period);
  moved = select(moved < low, moved + period, moved);
  return select(angle >= low && angle < high, angle, select(moved >= high, moved - period, moved));
}

/// A point as it lies among the knots of a curve that may be periodic.
struct PeriodicPoint {
  double x;
  double turns = 0;

  HOLDFORM_INLINE static PeriodicPoint of(double x, double first, double last, double period) {
    if (period == 0 || (x >= first && x <= last)) return {x};
    const double turns = turns_since(first, x, period);
    const double moved = less_turns(x, turns, period);
    return {moved == moved ? clamp(moved, first, last) : moved, turns};
  }
};

/// The number whose logarithm is `level`, given two numbers and their logarithms. It is exact at
/// those, and stays between them. If they are equal, `takes_second` chooses.
template <class Lane>
HOLDFORM_INLINE Lane from_logarithm(Lane level, Lane level0, Lane level1, Lane number0,
                                    Lane number1, MaskOf<Lane> takes_second) {
  const Lane raw = exponential(level);
  const auto is_between = level >= min(level0, level1) && level <= max(level0, level1);
  const Lane held = select(is_between, clamp(raw, number0, number1), raw);
  return select(level == level1 && (takes_second || level0 != level1), number1,
                select(level == level0, number0, held));
}

/// Stands for a curve of one knot.
HOLDFORM_INLINE Segment<> lone_segment(double x, double y) { return {{x, y, 0, 3}, {x, y, 0, 0}}; }

/// A point and its segment, as they are stored and as they lie in the plane of their scales.
template <class Lane>
class ScaledSite {
 public:
  /// `logs` is the segment, and `at` the point, with logarithms on each axis that has them.
  HOLDFORM_INLINE ScaledSite(const Segment<Lane>& logs, Lane at, Lane x, Lane y0, Lane y1,
                             const Scales& scales)
      : scales_(scales), y0_(y0), y1_(y1), x_(x), plane_(logs), at_(at) {
    if (scales.y_period > 0) plane_.right.y = unwrapped(y0, y1, scales.y_period);
  }

  HOLDFORM_INLINE static ScaledSite of(const Segment<Lane>& segment, Lane x, const Scales& scales) {
    Segment<Lane> logs = segment;
    if (scales.log_x) {
      logs.left.x = logarithm(segment.left.x);
      logs.right.x = logarithm(segment.right.x);
    }
    if (scales.log_y) {
      logs.left.y = logarithm(segment.left.y);
      logs.right.y = logarithm(segment.right.y);
    }
    return {logs, scales.log_x ? logarithm(x) : x, x, segment.left.y, segment.right.y, scales};
  }

  /// Of order 0, 1 or 2, in the caller's x and y. `is_signed` is for angles; see wrapped().
  [[nodiscard]] HOLDFORM_INLINE Lane derivative(int order, const Ends& ends, bool is_signed) const {
    Lane y = 1;
    if (order == 0 || scales_.log_y) y = value(ends, is_signed);
    if (order == 0) return y;

    const bool has_logarithm = scales_.log_x || scales_.log_y;
    Lane slope = 0;
    Lane result = 0;
    if (order == 1 || has_logarithm) result = slope = extended<1>(plane_, at_, ends);
    if (order == 2) {
      result = extended<2>(plane_, at_, ends);
      if (scales_.log_y) result = fma(slope, slope, result);
      if (scales_.log_x) result = result - slope;
    }
    if (!has_logarithm) return result;
    const Lane x = scales_.log_x ? max(x_, Lane(0)) : Lane(1);
    const Lane first = result * (y / x);
    return select(result == 0, result, order == 1 ? first : first / x);
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_forbidden(const Ends& ends) const {
    return detail::is_forbidden(plane_, at_, ends);
  }

 private:
  [[nodiscard]] HOLDFORM_INLINE Lane value(const Ends& ends, bool is_signed) const {
    const Lane level = extended<0>(plane_, at_, ends);
    Lane y = level;
    if (scales_.log_y) {
      y = from_logarithm(level, plane_.left.y, plane_.right.y, y0_, y1_, at_ >= plane_.right.x);
    } else if (scales_.y_period > 0) {
      y = wrapped(select(level == plane_.right.y, y1_, level), scales_.y_period, is_signed);
    }
    // A fill is in the caller's units already.
    if (!ends.below.follows_curve()) y = select(at_ < plane_.left.x, level, y);
    if (!ends.above.follows_curve()) y = select(at_ > plane_.right.x, level, y);
    return y;
  }

  Scales scales_;
  Lane y0_;
  Lane y1_;
  Lane x_;
  Segment<Lane> plane_;
  Lane at_;
};

}  // namespace holdform::detail
