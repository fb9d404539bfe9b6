// Section 8.3: two more knots in each segment, at its thirds, always admit a monotone C2 spline.
//
// On three equal pieces the derivative is a quadratic B-spline with five coefficients. The first
// and second derivatives at the data fix four, and the rise fixes the fifth. With those derivatives
// as unknowns the curve interpolates and is C2 whatever they are, so only the shape needs bounds.
#pragma once

#include "kernels/math/chords.hpp"
#include "kernels/math/energy/objectives.hpp"

namespace holdform::math::energy {

inline constexpr int thirds = 3;
inline constexpr int insertion_columns =
    program_columns<4>({2, thirds* Region::most_sides, 2 * thirds}, thirds);

template <class Value>
struct Thirds {
  Piece<Value> piece[thirds];

  /// `lead` is f'' h / 6 at each end.
  HOLDFORM_INLINE Thirds(const Value (&slope)[2], const Value (&lead)[2], const Value& chord) {
    const Value second = slope[0] + lead[0];
    const Value fourth = slope[1] - lead[1];
    const Value centre = 3.0 * chord - (1.0 / 3) * (slope[0] + slope[1] + 2.0 * (second + fourth));
    piece[0] = {slope[0], second, 0.5 * (second + centre)};
    piece[2] = {0.5 * (centre + fourth), fourth, slope[1]};
    piece[1] = {piece[0].right, centre, piece[2].left};
  }
};

/// The unknowns at each knot are its slope, and f'' times a sixth of its two segments' width.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE Thirds<Form<Lane, 4>> thirds_of(const Problem<Curve>& problem, Index segment) {
  using Term = Form<Lane, 4>;
  const auto is_level = [&](Index i) {
    return problem.direction()[i] != 0.0 && abs(problem.scaled_chord(i)) <= negligible;
  };
  Term slope[2];
  Term lead[2];
  HOLDFORM_UNROLL for (int end = 0; end < 2; ++end) {
    const Index knot = segment + end;
    const Index before = knot > 0 ? knot - 1 : 0;
    const Index after = knot < problem.last() ? knot : knot - 1;
    const Neighbours<Lane> at = segment_pair(problem, before, after);
    const auto level = is_level(before) || is_level(after);
    const auto turns = problem.direction()[before] * problem.direction()[after] < 0.0;
    const Lane start = (1.0 / 3) * Brodlie::slope(at) * problem.per_unit;
    const Lane given = problem.given(knot);
    slope[end] =
        Term::unknown(2 * end, given_or(given * problem.per_unit, select(level, 0.0, start)),
                      one_if<Lane>(!level && !turns && !is_given(given)));
    const Lane share = problem.width(segment) / (0.5 * at.h0 + 0.5 * at.h1);
    lead[end] = Term::unknown(2 * end + 1, 0.0, select(level, 0.0, 0.5 * share));
  }
  return {slope, lead, Term::constant(problem.scaled_chord(segment))};
}

template <class Curve>
HOLDFORM_INLINE auto inserted_x(const Curve& curve, Index segment, int third) {
  return curve.x[segment] + curve.width(segment) * (static_cast<double>(third) / thirds);
}

/// Lanes in which doubles can hold every new knot, and every new slope.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> has_room_for_knots(const Problem<Curve>& problem) {
  auto room = problem.unit <= steepest<Lane> / 16;
  for (Index i = 0; i < problem.last(); ++i) {
    const Lane first = inserted_x(problem, i, 1);
    const Lane second = inserted_x(problem, i, 2);
    const Lane least = min(first - problem.x[i], problem.x[i + 1] - second);
    room = room && min(least, second - first) >= narrowest<Lane>;
  }
  return room;
}

/// Moves knot i to slot 3 i. In the wanted lanes it fills the slots between with the monotone C2
/// spline of least linearised energy, and returns those that did not converge.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> insert_knots(const Problem<Curve>& problem, MaskOf<Lane> wanted) {
  const Index last = problem.last();
  const int sides = problem.region.sides;
  Program<Lane, decltype(Curve::x), 4> program(problem.memory(), last,
                                               {2, thirds * sides, 2 * thirds});
  for (Index i = 0; i < last; ++i) {
    const Lane weight = problem.weight(i);
    program.open(i, problem.size()[i] * problem.size()[i]);
    const auto parts = thirds_of(problem, i);
    const Lane room = 0.1 * abs(problem.scaled_chord(i)) + negligible;
    for (const auto& piece : parts.piece) {
      for (int j = 0; j < sides; ++j) program.add_bound(problem.margin(i, j, piece), room);
      program.add_square(square_root(weight) * piece.turn());
      program.add_square(square_root(weight) * piece.twist());
    }
  }
  const auto unfinished = minimise(program, wanted);

  // The new curve grows in columns of its own, since thirds_of() still reads the old one.
  Problem<Curve> refined = problem;
  refined.count = thirds * last + 1;
  refined.x = problem.left_mode();
  refined.y = problem.right_mode();
  refined.chord = problem.temporary();
  refined.slope = problem.borrow_degrees();
  for (Index i = 0; i < last; ++i) {
    const auto parts = thirds_of(problem, i);
    const auto is_free = problem.direction()[i] == 0.0;
    Lane y = problem.y[i];
    for (int third = 0; third < thirds; ++third) {
      const Piece<Form<Lane, 4>>& piece = parts.piece[third];
      const Index slot = thirds * i + third;
      refined.x[slot] = third == 0 ? problem.x[i] : inserted_x(problem, i, third);
      refined.y[slot] = y;
      refined.slope[slot] = problem.unit * program.solved(piece.left, i);
      refined.slope[slot + 1] = problem.unit * program.solved(piece.right, i);
      const Lane chord = problem.unit * program.solved(piece.chord(), i);
      const Lane next = y + chord * (problem.width(i) * (1.0 / thirds));
      y = select(is_free, next, clamp(next, y, problem.y[i + 1]));
    }
  }
  refined.x[refined.last()] = problem.x[last];
  refined.y[refined.last()] = problem.y[last];
  for (Index slot = refined.last() - 1; slot >= 0; --slot) {
    refined.direction()[slot] = problem.direction()[slot / thirds];
  }
  if (problem.given_slopes.has_dydx()) {
    const auto given = problem.extra(problem.given_slopes.column);
    for (Index slot = refined.last(); slot > 0; --slot)
      given[slot] = slot % thirds == 0 ? given[slot / thirds] : Lane(not_a_number);
  }
  measure_chords<Curve>(refined);
  enforce_monotonicity(refined);

  for (Index slot = refined.last(); slot >= 0; --slot) {
    problem.x[slot] =
        select(wanted || everywhere<Lane>(slot % thirds == 0), refined.x[slot], not_a_number);
    problem.y[slot] = refined.y[slot];
    problem.slope[slot] = select(wanted, refined.slope[slot], problem.slope[slot / thirds]);
  }
  return unfinished;
}

}  // namespace holdform::math::energy
