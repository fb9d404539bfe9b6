// One piece of a spline, between two knots. Compiles as host code and as CUDA device code.
//
// With h = x1 - x0, t = (x - x0)/h, chord slope s, knot slopes v0 and v1, and degree k >= 3,
//
//     W    = (k s - v0 - v1) / (k - 2)
//     c(t) = y0 + h [ W t + (v0 - W)(1 - (1-t)^k)/k + (v1 - W) t^k/k ].
//
// Degree 2 starts at y0 and its slope runs from v0 to v1, degree 1 the chord, and degree 0 a
// gap. A negative degree is the code of a step. Compiled without FMA contraction, these functions
// give the library's results bit for bit.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"
#include "holdform/detail/piece.hpp"
#include "holdform/detail/power.hpp"

namespace holdform {

/// In place of a degree: the segment takes the value of one of its knots, and ignores their slopes.
/// Its derivatives are 0, at the jump too.
namespace step_code {
inline constexpr int previous = -1;  ///< The left knot's.
inline constexpr int next = -2;      ///< The right knot's.
inline constexpr int nearest = -3;   ///< The nearer knot's, and at the midpoint the left one's.
}  // namespace step_code

template <class Lane = double>
struct Knot {
  Lane x;
  Lane y;
  Lane slope;
  Lane degree;  ///< Of the segment to the right.
};

/// Every member takes an x from left.x to right.x.
template <class Lane = double>
struct Segment {
  Knot<Lane> left;
  Knot<Lane> right;

  /// Exact at the knots. A monotone segment never leaves the range of its two values.
  [[nodiscard]] HOLDFORM_INLINE Lane value(Lane x) const {
    return prepared_or_general<detail::ValuePiece<Lane>, 0>(x);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane derivative(Lane x) const {
    return prepared_or_general<detail::SlopePiece<Lane>, 1>(x);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane second_derivative(Lane x) const {
    using namespace detail;
    Lane left_power = from_right(x);
    Lane right_power = from_left(x);
    if (any(is_high())) {
      const Powers<Lane> power = powers(right_power, left_power, high_degree() - 2);
      left_power = select(is_high(), power.left, left_power);
      right_power = select(is_high(), power.right, right_power);
    }
    const Lane middle = middle_slope();
    const Lane bend = (right_slope() - middle) * right_power - (left_slope() - middle) * left_power;
    return only_where(!is_step(), unless_gap((high_degree() - 1) * (bend / width())));
  }

  /// From left.x to x.
  [[nodiscard]] HOLDFORM_INLINE Lane integral(Lane x) const {
    using namespace detail;
    const Lane t = from_left(x);
    const Cubic cubic = cubic_form();
    const Lane cubed = (2 * cubic.left + cubic.right) * Lane(1.0 / 3);
    Lane gain = t * t *
                (Lane(0.5) * (cubic.rise + cubic.left) -
                 t * (cubed - Lane(0.25) * t * (cubic.left + cubic.right)));
    if (any(is_high())) {
      const PowerForm<Lane> high = high_form();
      const Powers<Lane> power = powers(t, from_right(x), high_degree() + 1);
      const Lane ends =
          (high.right * power.right - high.left * (1 - power.left)) / (high_degree() + 1);
      gain = select(is_high(), t * (Lane(0.5) * t * high.line + high.left) + ends, gain);
    }
    return select(x == left.x, 0, unless_step(x, width() * (left.y * t + gain)));
  }

  /// From left.x to right.x: the width times the mean of the k + 1 control points.
  [[nodiscard]] HOLDFORM_INLINE Lane area() const {
    using namespace detail;
    const Lane k = left.degree;
    const Lane lever = width() * ((k - 1) / (2 * k * (k + 1)));
    const Lane gain = Lane(0.5) * cubic_form().rise + lever * (left.slope - right.slope);
    return unless_step(right.x, unless_gap(width() * (left.y + gain)));
  }

  [[nodiscard]] HOLDFORM_INLINE detail::MaskOf<Lane> is_step() const {
    return left.degree < 0 && left.degree >= step_code::nearest;
  }

  /// Between its knots, a step has the left value up to and at this x, and the right one after it.
  [[nodiscard]] HOLDFORM_INLINE Lane jump() const {
    using namespace detail;
    const Lane midpoint = Lane(0.5) * left.x + Lane(0.5) * right.x;
    return select(left.degree == step_code::previous, right.x,
                  select(left.degree == step_code::next, left.x, midpoint));
  }

  [[nodiscard]] HOLDFORM_INLINE Lane width() const { return right.x - left.x; }
  [[nodiscard]] HOLDFORM_INLINE Lane rise() const { return right.y - left.y; }
  [[nodiscard]] HOLDFORM_INLINE Lane chord_slope() const { return rise() / width(); }

  // The slopes at the two ends, where a chord or a step ignores those of its knots.
  [[nodiscard]] HOLDFORM_INLINE Lane left_slope() const { return unless_chord(left.slope); }
  [[nodiscard]] HOLDFORM_INLINE Lane right_slope() const { return unless_chord(right.slope); }

  /// W, the slope of the middle of the control polygon. Lower degrees count as cubics.
  [[nodiscard]] HOLDFORM_INLINE Lane middle_slope() const {
    using namespace detail;
    const Lane s = select(left.degree == 2, Lane(0.5) * (left.slope + right.slope), chord_slope());
    const Lane excess = select(left.degree == 1, 0, (s - left.slope) + (s - right.slope));
    return only_where(left.degree >= 0, s + excess / (high_degree() - 2));
  }

 private:
  using Cubic = detail::CubicForm<Lane>;

  /// A back end that prepares a piece once for many points gets the same bits as this.
  template <class Piece, int Order>
  [[nodiscard]] HOLDFORM_INLINE Lane prepared_or_general(Lane x) const {
    using namespace detail;
    Lane result = 0;
    auto is_prepared = !is_high() && x >= left.x && x < right.x;
    if (any(is_prepared)) {
      Piece piece;
      is_prepared = Piece::prepare(*this, piece) && is_prepared;
      result = piece.at(Span<Lane>::of(left.x, right.x).share(x));
      if (all(is_prepared)) return result;
    }
    return select(is_prepared, result, Order == 0 ? general_value(x) : general_derivative(x));
  }

  [[nodiscard]] HOLDFORM_INLINE Lane general_value(Lane x) const {
    using namespace detail;
    Lane gain = 0;
    if (!all(is_high())) {
      const Lane t = from_left(x);
      const Cubic cubic = cubic_form();
      gain = t * cubic.rise + (t * (1 - t)) * (cubic.left - t * (cubic.left + cubic.right));
    }
    if (any(is_high())) {
      const Lane per_width = 1 / width();
      const Lane t = (x - left.x) * per_width;
      const Powers<Lane> power = powers(t, (right.x - x) * per_width, high_degree());
      gain = select(is_high(), high_form().gain(t, power), gain);
    }
    const Lane raw = left.y + gain;
    if (all(raw > min(left.y, right.y) && raw < max(left.y, right.y) && x < right.x)) return raw;

    // An excursion the size of rounding is rounding.
    const Lane held = clamp(raw, right.y, left.y);
    const auto is_rounding = abs(raw - held) <= value_noise(left.y, right.y);
    Lane inside = select(is_rounding, held, raw);
    if (any(is_step())) inside = select(is_step(), select(x > jump(), right.y, left.y), inside);
    return at_knots(x, left.y, right.y, inside);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane general_derivative(Lane x) const {
    using namespace detail;
    const Lane v0 = left_slope();
    const Lane v1 = right_slope();
    const Lane middle = middle_slope();
    const Powers<Lane> power = powers(from_left(x), from_right(x), high_degree() - 1);
    const Lane inside = middle + (v0 - middle) * power.left + (v1 - middle) * power.right;
    return at_knots(x, v0, v1, only_where(!is_step(), unless_gap(inside)));
  }

  [[nodiscard]] HOLDFORM_INLINE Cubic cubic_form() const { return Cubic::of(*this); }

  [[nodiscard]] HOLDFORM_INLINE detail::PowerForm<Lane> high_form() const {
    return detail::PowerForm<Lane>::of(*this, high_degree());
  }

  [[nodiscard]] HOLDFORM_INLINE Lane from_left(Lane x) const { return (x - left.x) / width(); }
  [[nodiscard]] HOLDFORM_INLINE Lane from_right(Lane x) const { return (right.x - x) / width(); }

  [[nodiscard]] HOLDFORM_INLINE detail::MaskOf<Lane> is_high() const { return left.degree > 3; }

  [[nodiscard]] HOLDFORM_INLINE Lane high_degree() const {
    using namespace detail;
    return max(left.degree, Lane(3));
  }

  [[nodiscard]] HOLDFORM_INLINE Lane unless_chord(Lane slope) const {
    using namespace detail;
    return select(left.degree == 1, chord_slope(), only_where(left.degree >= 0, slope));
  }

  /// Takes the integral from left.x to x.
  [[nodiscard]] HOLDFORM_INLINE Lane unless_step(Lane x, Lane integral) const {
    using namespace detail;
    if (!any(is_step())) return integral;
    const Lane split = min(jump(), x);
    return select(is_step(), left.y * (split - left.x) + right.y * (x - split), integral);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane unless_gap(Lane result) const {
    using namespace detail;
    return select(left.degree < 1, Lane(not_a_number), result);
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at_knots(Lane x, Lane at_left, Lane at_right,
                                              Lane inside) const {
    using namespace detail;
    return select(x == left.x, at_left, select(x == right.x, at_right, inside));
  }
};

}  // namespace holdform
