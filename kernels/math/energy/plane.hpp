// The splines that share a curve's jumps of the second derivative. They differ in their two end
// slopes alone, so they form a plane, and those that keep the shape form a convex polygon in it.
#pragma once

#include "kernels/math/energy/shape.hpp"
#include "kernels/math/energy/thomas.hpp"

namespace holdform::math::energy {

/// How far the two scaled end slopes have moved from those in problem.slope.
template <class Lane>
struct Point {
  Lane at[2];
};

/// Half of x' [[aa, ab], [ab, bb]] x, plus gradient . x. The matrix is positive definite.
template <class Lane>
struct QuadraticModel {
  Lane aa;
  Lane ab;
  Lane bb;
  Lane gradient[2];

  [[nodiscard]] HOLDFORM_INLINE Point<Lane> minimiser() const {
    const Lane ratio = ab / aa;
    const Lane b = (ratio * gradient[0] - gradient[1]) / (bb - ratio * ab);
    return {{-gradient[0] / aa - ratio * b, b}};
  }

  /// The t at which from + t along is lowest.
  [[nodiscard]] HOLDFORM_INLINE Lane minimiser(const Point<Lane>& from,
                                               const Point<Lane>& along) const {
    const Lane a = aa * along.at[0] + ab * along.at[1];
    const Lane b = ab * along.at[0] + bb * along.at[1];
    const Lane descent = gradient[0] * along.at[0] + gradient[1] * along.at[1];
    return -(a * from.at[0] + b * from.at[1] + descent) / (a * along.at[0] + b * along.at[1]);
  }
};

/// Fills the two modes. That of a given slope is 0.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void span_plane(const Problem<Curve>& problem) {
  const Index last = problem.last();
  for (Index end = 0; end < 2; ++end) {
    const auto mode = end == 0 ? problem.left_mode() : problem.right_mode();
    for (Index i = 0; i <= last; ++i) {
      const double free = i == end * last ? 1.0 : i == 0 || i == last ? 0.0 : not_a_number;
      mode[i] = select(is_given(problem.given(i)), 0.0, free);
    }
    solve_continuity<Curve>(problem, mode, problem.temporary(), 0);
    for (Index i = 0; i <= last; ++i) mode[i] = select(abs(mode[i]) > negligible, mode[i], 0.0);
  }
}

/// A slope over the plane, whose coordinates are the first two unknowns.
template <int Width, class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Form<Lane, Width> slope_over_plane(const Problem<Curve>& problem, Index knot) {
  auto slope = Form<Lane, Width>::unknown(0, problem.scaled_slope(knot), problem.left_mode()[knot]);
  slope.rate[1] = problem.right_mode()[knot];
  return slope;
}

template <int Width, class Curve, class Term = Form<typename Curve::Lane, Width>>
HOLDFORM_INLINE Piece<Term> piece_over_plane(const Problem<Curve>& problem, Index segment) {
  return Piece<Term>::hermite(slope_over_plane<Width>(problem, segment),
                              Term::constant(problem.scaled_chord(segment)),
                              slope_over_plane<Width>(problem, segment + 1));
}

template <class Curve, class Lane>
HOLDFORM_ROUTINE void move_to(const Problem<Curve>& problem, Point<Lane> point,
                              MaskOf<Lane> where) {
  for (Index i = 0; i < problem.count; ++i) {
    const Lane change =
        problem.left_mode()[i] * point.at[0] + problem.right_mode()[i] * point.at[1];
    problem.slope[i] = select(where, problem.slope[i] + problem.unit * change, problem.slope[i]);
  }
}

/// The linearised energy (29) over the plane.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE QuadraticModel<Lane> energy_model(const Problem<Curve>& problem) {
  QuadraticModel<Lane> quadratic{one_if<Lane>(is_given(problem.given(0))),
                                 0.0,
                                 one_if<Lane>(is_given(problem.given(problem.last()))),
                                 {0.0, 0.0}};
  for (Index i = 0; i < problem.last(); ++i) {
    const auto piece = piece_over_plane<2>(problem, i);
    const Lane weight = problem.weight(i);
    for (int part = 0; part < 2; ++part) {
      const Form<Lane, 2> term = part == 0 ? piece.turn() : piece.twist();
      const Form<Lane, 2> weighted = weight * term;
      quadratic.aa = quadratic.aa + weighted.rate[0] * term.rate[0];
      quadratic.ab = quadratic.ab + weighted.rate[0] * term.rate[1];
      quadratic.bb = quadratic.bb + weighted.rate[1] * term.rate[1];
      for (int j = 0; j < 2; ++j)
        quadratic.gradient[j] = quadratic.gradient[j] + weighted.value * term.rate[j];
    }
  }
  return quadratic;
}

/// By how much a side may be missed, so that rounding cannot empty a polygon that is a point or a
/// line. It is wider for convexity, which depends on differences of chord slopes.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane leeway(const Problem<Curve>& problem, Index segment) {
  const Lane rounding = 0x1p-46 * problem.size()[segment];
  if (!problem.region.has_convexity()) return rounding;
  return rounding + 4.0 * chord_noise(problem, segment) * problem.per_unit;
}

enum class Origin : std::uint8_t {
  anywhere,
  inside,  ///< problem.slope is known to keep the shape, and any side that it misses is rounding.
};

template <class Lane>
struct Solution {
  Point<Lane> point;
  MaskOf<Lane> exists;
};

/// Sets `side` to the one that the point misses by most, and returns the lanes that miss any.
template <class Curve, class Lane>
HOLDFORM_ROUTINE MaskOf<Lane> find_worst_side(const Problem<Curve>& problem, Origin origin,
                                              Point<Lane> point, Form<Lane, 2>& side) {
  Form<Lane, 2> worst = Form<Lane, 2>::constant(1.0);
  Lane most = 1.0;
  for (Index i = 0; i < problem.last(); ++i) {
    const auto piece = piece_over_plane<2>(problem, i);
    const Lane allowed = leeway(problem, i);
    const Lane measure = -1.0 / allowed;
    for (int j = 0; j < problem.region.count; ++j) {
      Form<Lane, 2> margin = problem.margin(i, j, piece);
      if (origin == Origin::inside) margin.value = max(margin.value, Lane(0.0));
      margin.value = margin.value + allowed;
      const Lane miss = margin.at(point.at) * measure;
      worst = select(miss > most, margin, worst);
      most = max(miss, most);
    }
  }
  side = worst;
  return most > 1.0;
}

/// The minimum of the model that keeps the shape, by the dual active-set method: the side that
/// is missed by most becomes active, and at most one of the two active before stays so.
template <class Curve, class Lane>
HOLDFORM_ROUTINE Solution<Lane> constrained_minimiser(const Problem<Curve>& problem,
                                                      const QuadraticModel<Lane>& quadratic,
                                                      Origin origin, MaskOf<Lane> wanted) {
  using Line = Form<Lane, 2>;
  constexpr int most_rounds = 48;
  const Line none = Line::constant(1.0);
  Line active[2] = {none, none};
  Solution<Lane> found{quadratic.minimiser(), everywhere<Lane>(false)};
  auto searching = wanted;
  for (int round = 0; round < most_rounds; ++round) {
    const Lane distance = abs(found.point.at[0]) + abs(found.point.at[1]);
    searching = searching && distance < 1 / negligible;
    if (!any(searching)) break;
    Line side;
    const auto misses = find_worst_side(problem, origin, found.point, side);
    found.exists = found.exists || (searching && !misses);
    searching = searching && misses;

    side = 1.0 / max(abs(side.rate[0]), abs(side.rate[1])) * side;
    const Lane offset = -side.value / (side.rate[0] * side.rate[0] + side.rate[1] * side.rate[1]);
    const Point<Lane> foot{{offset * side.rate[0], offset * side.rate[1]}};
    const Point<Lane> along{{-side.rate[1], side.rate[0]}};
    AllowedRange<Lane> allowed{-infinity, infinity};
    Lane t = quadratic.minimiser(foot, along);
    Line blocking = none;
    for (const Line& other : active) {
      const Lane gain = other.rate[0] * along.at[0] + other.rate[1] * along.at[1];
      const Lane margin = other.at(foot.at);
      const Lane limit = -margin / gain;
      allowed.low = select(gain > 0.0, max(allowed.low, limit), allowed.low);
      allowed.high = select(gain < 0.0, min(allowed.high, limit), allowed.high);
      searching = searching && (gain != 0.0 || margin >= 0.0) && allowed.low <= allowed.high;
      blocking = select(allowed.clamp(t) != t, other, blocking);
      t = allowed.clamp(t);
    }
    active[0] = side;
    active[1] = blocking;
    for (int j = 0; j < 2; ++j) {
      found.point.at[j] = select(searching, foot.at[j] + t * along.at[j], found.point.at[j]);
    }
  }
  return found;
}

/// Moves to the least linearised energy that keeps the shape, in the lanes that it returns.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> relax_ends(const Problem<Curve>& problem, Origin origin,
                                         MaskOf<Lane> wanted) {
  const Solution<Lane> found =
      constrained_minimiser(problem, energy_model(problem), origin, wanted);
  move_to(problem, found.point, found.exists);
  return found.exists;
}

/// Returns the lanes where a C2 spline keeps the shape, and gives them the one of least energy.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> find_c2_spline(const Problem<Curve>& problem, MaskOf<Lane> wanted) {
  set_natural_slopes<Curve>(problem, problem.given_slopes);
  span_plane(problem);
  return relax_ends(problem, Origin::anywhere, wanted);
}

}  // namespace holdform::math::energy
