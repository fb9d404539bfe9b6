// The smallest x at which a spline takes a value.
#pragma once

#include "kernels/math/quantities/quantity.hpp"
#include "kernels/math/turns.hpp"

namespace holdform::math {

/// A stretch of a segment over which it is monotone.
template <class Lane>
struct Bracket {
  Lane x0;
  Lane y0;
  Lane x1;
  Lane y1;
  Lane t0 = 0;  ///< x0 and x1 as shares of the segment.
  Lane t1 = 1;

  /// The segment's first stretch that takes the value y, or else its last.
  HOLDFORM_INLINE static Bracket around(const Segment<Lane>& segment, Lane y) {
    Bracket bracket{segment.left.x, segment.left.y, segment.right.x, segment.right.y};
    const auto may_turn = !is_plainly_monotone(segment);
    if (!any(may_turn)) return bracket;
    const auto turns = Turns<Lane>::of(segment, y);
    auto open = may_turn;
    for (int turn = 0; turn < 2; ++turn) {
      const auto ends_here = open && Interval<Lane>::of(bracket.y0, turns.y[turn]).holds(y);
      open = open && !ends_here;
      bracket.x1 = select(ends_here, turns.x[turn], bracket.x1);
      bracket.y1 = select(ends_here, turns.y[turn], bracket.y1);
      bracket.x0 = select(open, turns.x[turn], bracket.x0);
      bracket.y0 = select(open, turns.y[turn], bracket.y0);
    }
    bracket.t0 = (bracket.x0 - segment.left.x) / segment.width();
    bracket.t1 = (bracket.x1 - segment.left.x) / segment.width();
    return bracket;
  }

  /// A gap or a step takes only the values at its ends.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> takes(Lane y, Lane degree) const {
    return y == y0 || y == y1 || (degree > 0 && Interval<Lane>::of(y0, y1).holds(y));
  }
};

/// The t at which the control polygon gains so much, which is close to where the segment does.
template <class Lane>
HOLDFORM_INLINE Lane polygon_root(Lane rise, Lane start, Lane finish, Lane k, Lane gain) {
  const auto on_first = gain < start;
  const auto on_last = gain > rise - finish;
  const Lane legs_before = select(on_first, Lane(0), select(on_last, k - 1, Lane(1)));
  const Lane part =
      select(on_first, gain, select(on_last, gain - (rise - finish), (k - 2) * (gain - start)));
  const Lane whole = select(on_first, start, select(on_last, finish, rise - start - finish));
  return legs_before + part / whole;
}

/// The next number up. The increment is just over half an ulp, so the sum rounds to a whole one.
template <class Lane>
HOLDFORM_INLINE Lane successor(Lane x) {
  constexpr ScalarOf<Lane> epsilon = epsilon_of<Lane>;
  return x + max(abs(x) * (epsilon / 2 * (1 + epsilon)), Lane(narrowest<Lane> * epsilon));
}

inline constexpr int most_inverse_steps = 64;

/// Halley's method, which halves the bracket instead wherever a step would leave it.
template <class Lane>
HOLDFORM_INLINE Lane invert(const Segment<Lane>& segment, const Bracket<Lane>& bracket, Lane y) {
  const Lane h = segment.width();
  const Lane k = max(segment.left.degree, Lane(3));
  const auto degree = detail::Degree<Lane>::of(k);
  const Lane per_k = degree.per_leg;
  const auto is_chord = segment.left.degree == 1;
  const auto leg = [&](Lane slope) {
    return select(is_chord, segment.rise() * per_k, slope * (h * per_k));
  };
  // In these units the squares below cannot overflow, and the bracket rises.
  const Lane legs = max(abs(leg(segment.left.slope)), abs(leg(segment.right.slope)));
  const Lane size = max(max(legs, abs(segment.rise())), Lane(narrowest<Lane>));
  const Lane unit =
      select(bracket.y1 > bracket.y0, normalising_scale(size), -normalising_scale(size));
  const Lane rise = segment.rise() * unit;
  const Lane start = leg(segment.left.slope) * unit;
  const Lane finish = leg(segment.right.slope) * unit;
  const Lane target = (y - segment.left.y) * unit;
  const auto form = detail::PowerForm<Lane>::of(rise, start, finish, degree);

  Lane low = bracket.t0;
  Lane high = bracket.t1;
  Lane t = min(max(polygon_root(rise, start, finish, k, target) * per_k, low), high);
  auto open = y != bracket.y0 && y != bracket.y1 && y == y;
  for (int step = 0; step < most_inverse_steps && any(open); ++step) {
    const Lane u = 1 - t;
    const detail::Powers<Lane> power = detail::powers(t, u, k - 2);
    const Lane left = power.left * u;
    const Lane right = power.right * t;
    const Lane miss = form.gain(t, {left * u, right * t}) - target;
    const Lane slope = fma(k, fma(form.left, left, form.right * right), form.line);
    const Lane bend =
        (Lane(0.5) * k * (k - 1)) * (form.right * power.right - form.left * power.left);
    const Lane halley = t - miss * slope / fma(-miss, bend, slope * slope);

    const auto beyond = miss >= 0;
    low = select(beyond, low, t);
    high = select(beyond, t, high);
    // A step leaves an error of its cube, in the shortest length over which the slope changes much.
    const auto arrived = abs(miss) * max(abs(bend), k * slope) < Lane(0x1p-19) * slope * slope;
    const auto useful = arrived || (halley > low && halley < high);
    const Lane next = select(useful, min(max(halley, low), high), Lane(0.5) * (low + high));
    open = open && next != t && (arrived || abs(miss) > (epsilon_of<Lane> / 2) * abs(target));
    t = select(open, next, t);
    open = open && !arrived;
  }
  const Lane x =
      select(y == y, clamp(segment.left.x + t * h, bracket.x0, bracket.x1), Lane(not_a_number));
  return select(y == bracket.y0, bracket.x0, select(y == bracket.y1, bracket.x1, x));
}

/// The values that a curve has taken so far. Both fields ascend along it.
template <class Lane>
struct RunningRange {
  Lane highest;
  Lane lowest_negated;

  HOLDFORM_INLINE static RunningRange none() { return {Lane(-infinity), Lane(-infinity)}; }

  HOLDFORM_INLINE static RunningRange of(const Segment<Lane>& segment) {
    const Interval<Lane> extent = extent_of(segment);
    return {extent.high, -extent.low};
  }

  HOLDFORM_INLINE RunningRange operator+(const RunningRange& next) const {
    return {max(highest, next.highest), max(lowest_negated, next.lowest_negated)};
  }
};

struct Inverse : QuantityDefaults {
  static constexpr Quantity quantity = Quantity::inverse;
  static constexpr const char* name = "inverse";
  static constexpr Axis target_axis = Axis::y;

  template <class Lane>
  using Total = RunningRange<Lane>;

  /// Passes the knots before which the curve has not got as far as the target.
  template <class Column>
  HOLDFORM_INLINE static Probe<Column, false> probe(const Spline<Column>& spline, double y) {
    const bool is_above = y >= spline.y[0];
    return {is_above ? spline.totals[0] : spline.totals[1], is_above ? y : -y};
  }

  /// The first segment that reaches y takes it, unless it is a gap or a step.
  template <class Column>
  HOLDFORM_INLINE static Index settle(const Spline<Column>& spline, Index segment, double y) {
    return spline.degree[segment] > 0 ? segment : first_taking(spline, segment, y);
  }

  template <class Site, class Lane = decltype(Site::target)>
  HOLDFORM_INLINE static Lane at(const Site& site, const Ends& /*ends*/) {
    const auto bracket = Bracket<Lane>::around(site.segment, site.target);
    const auto is_taken = bracket.takes(site.target, site.segment.left.degree);
    const Lane x = invert(site.segment, bracket, select(is_taken, site.target, Lane(not_a_number)));
    const auto is_past_jump = site.segment.is_step() && x == site.segment.right.x;
    if (!any(is_past_jump)) return x;
    return select(is_past_jump, min(successor(site.segment.jump()), x), x);
  }

  template <class Site, class Lane>
  HOLDFORM_INLINE static MaskOf<Lane> is_out_of_range(const Site& site, Lane result,
                                                      const Ends& /*ends*/) {
    return result != result && site.target == site.target;
  }

 private:
  template <class Column>
  HOLDFORM_ROUTINE static Index first_taking(const Spline<Column> spline, Index j, double y) {
    for (; j + 2 < spline.count; ++j) {
      if (Bracket<double>::around(spline.segment(j), y).takes(y, spline.degree[j])) break;
    }
    return j;
  }
};

}  // namespace holdform::math
