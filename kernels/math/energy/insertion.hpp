// Section 8.3: the C2 spline of least linearised energy, on the knots that refinement.hpp chose.
//
// Each knot has a pair of unknowns. Between two split segments they move its slope and its second
// derivative. The knots of a run of whole segments share one pair, which moves the run's two end
// slopes. So the curve interpolates and is C2 whatever they are, and only the shape needs bounds.
#pragma once

#include "kernels/math/energy/interior_point.hpp"
#include "kernels/math/energy/refinement.hpp"

namespace holdform::math::energy {

inline constexpr int thirds = 3;
inline constexpr int insertion_columns =
    program_columns<4>({2, Region::most_sides + convex_bounds, 2 * thirds}, thirds);

/// The program has too little range for a segment this gentle, which keeps its safe values.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> is_beside_negligible(const Problem<Curve>& problem, Index knot) {
  const auto is_negligible = [&](Index i) {
    return problem.direction()[i] != 0.0 && abs(problem.scaled_chord(i)) <= negligible;
  };
  return is_negligible(knot > 0 ? knot - 1 : 0) ||
         is_negligible(knot < problem.last() ? knot : knot - 1);
}

/// Sets the two modes: how the slopes of each run follow those at its start and at its end.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void span_runs(const Refinement<Curve>& fine) {
  for (int end = 0; end < 2; ++end) {
    const auto mode = end == 0 ? fine.left_mode() : fine.right_mode();
    for (Index i = 0; i < fine.count; ++i) {
      const auto is_own = end == 0 ? !fine.is_whole(i - 1) : fine.is_whole(i - 1);
      const auto moves = is_own && !fine.is_pinned(i) && !is_beside_negligible(fine, i);
      mode[i] = select(fine.is_inside_run(i), not_a_number, one_if<Lane>(moves));
    }
    solve_continuity<Curve>(fine, mode, fine.temporary(), 0);
    for (Index i = 0; i < fine.count; ++i)
      mode[i] = select(abs(mode[i]) > negligible, mode[i], 0.0);
  }
}

/// The spline as forms of the pairs at a segment's two ends, within the stretch of segments from
/// `first` up to `stop`. Nothing moves outside that.
template <class Curve>
struct Movable {
  using Lane = typename Curve::Lane;
  using Value = Form<Lane, 4>;
  const Refinement<Curve>& fine;
  Index first;
  Index stop;

  /// The two modes, without those that would reach beyond the stretch.
  [[nodiscard]] HOLDFORM_INLINE auto mode(int which) const {
    return which == 0 ? fine.low() : fine.high();
  }

  [[nodiscard]] HOLDFORM_INLINE bool is_border(Index knot) const {
    return (knot == first && knot > 0) || (knot == stop && knot < fine.last());
  }

  [[nodiscard]] HOLDFORM_INLINE Value chord(Index segment) const {
    return Value::constant(fine.scaled_chord(segment));
  }

  /// For a knot that shares the pair at this end.
  [[nodiscard]] HOLDFORM_INLINE Value slope(Index knot, int end) const {
    if (knot < first || knot > stop) return Value::constant(fine.scaled_slope(knot));
    return Value::unknown(2 * end, fine.scaled_slope(knot), mode(0)[knot]) +
           Value::unknown(2 * end + 1, 0.0, mode(1)[knot]);
  }

  [[nodiscard]] HOLDFORM_INLINE Value free_turn(Index segment, int end) const {
    const Index knot = segment + end;
    const Lane own = fine.width(segment);
    const Lane share = own / (own + fine.width_or(segment + 2 * end - 1, own));
    const auto stays = is_beside_negligible(fine, knot) || everywhere<Lane>(is_border(knot));
    return Value::unknown(2 * end + 1, fine.free_turn(end)[segment] * fine.per_unit,
                          select(stays, 0.0, share));
  }
};

/// Sets Movable::mode(). A run that reaches a border may still move its inner end, if that mode has
/// died away by then. Returns the lanes in which anything can move.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> confine_modes(const Movable<Curve> stretch) {
  const Refinement<Curve>& fine = stretch.fine;
  for (Index i = stretch.first; i <= stretch.stop; ++i) {
    stretch.mode(0)[i] = fine.left_mode()[i];
    stretch.mode(1)[i] = fine.right_mode()[i];
  }
  for (int side = 0; side < 2; ++side) {
    const Index border = side == 0 ? stretch.first : stretch.stop;
    if (!stretch.is_border(border)) continue;
    const Index inwards = 1 - 2 * side;
    const auto outer = stretch.mode(side);
    const auto inner = stretch.mode(1 - side);
    const auto is_felt = !fine.is_whole(border - side) ||
                         abs(inner[border]) + abs(inner[border + inwards]) > 0x1p-46;
    auto in_run = everywhere<Lane>(true);
    // With the mask in its condition, nvcc 13.0 ends this loop after one turn.
    for (Index step = 0; step <= stretch.stop - stretch.first; ++step) {
      const Index i = border + step * inwards;
      outer[i] = select(in_run, 0.0, Lane(outer[i]));
      inner[i] = select(in_run && is_felt, 0.0, Lane(inner[i]));
      in_run = in_run && fine.is_whole(i - side);
    }
  }
  auto moves = everywhere<Lane>(false);
  for (Index i = stretch.first; i <= stretch.stop; ++i) {
    moves = moves || stretch.mode(0)[i] != 0.0 || stretch.mode(1)[i] != 0.0;
    if (i < stretch.stop) moves = moves || !fine.is_whole(i);
  }
  return moves;
}

/// Returns the lanes that did not converge, which keep the spline that they had.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> minimise_stretch(const Movable<Curve> stretch,
                                               decltype(Curve::x) memory, MaskOf<Lane> wanted) {
  const Refinement<Curve>& fine = stretch.fine;
  const Index blocks = stretch.stop - stretch.first;
  Program<Lane, decltype(Curve::x), 4> program(memory, blocks, {2, fine.bounds(), 2 * thirds});
  program.matrix.ties = fine.wholeness() + stretch.first;
  program.matrix.tied_size = 2 * blocks;
  for (Index i = stretch.first; i < stretch.stop; ++i) {
    program.open(i - stretch.first, fine.size()[i] * fine.size()[i]);
    const auto segment = refined_segment(stretch, i);
    const Lane chord = fine.scaled_chord(i);
    const Lane bend = min(abs(chord - fine.scaled_slope(i)), abs(fine.scaled_slope(i + 1) - chord));
    for (int j = 0; j < fine.bounds(); ++j) {
      const Lane room = 0.1 * (j < fine.shape_bounds() ? abs(chord) : bend) + negligible;
      Form<Lane, 4> bound = bound_of(fine, i, j, segment);
      // A bound that the start misses by rounding may be out of every unknown's reach.
      const Lane rounding = 0x1p-30 * abs(chord);
      bound.value = select(bound.value > -rounding, max(bound.value, 0x1p-44 * room), bound.value);
      program.add_bound(bound, room);
    }
    const Shares<Lane> shares = fine.shares(i);
    for (int j = 0; j < thirds; ++j) {
      const Lane share = j == 0 ? shares.first : j == 1 ? shares.middle : shares.last;
      const Lane root = square_root(fine.weight(i) / share);
      program.add_square(root * segment.parts.piece[j].turn());
      program.add_square(root * segment.parts.piece[j].twist());
    }
  }
  const auto unfinished = minimise(program, wanted);

  const auto move = [&](Lane& value, Form<Lane, 4> form, Index segment) {
    form.value = 0.0;
    const Lane change = fine.unit * program.solved(form, segment - stretch.first);
    value = select(wanted && !unfinished, value + change, value);
  };
  for (Index i = stretch.first; i < stretch.stop; ++i) {
    move(fine.slope[i], stretch.slope(i, 0), i);
    for (int end = 0; end < 2; ++end) move(fine.free_turn(end)[i], stretch.free_turn(i, end), i);
  }
  move(fine.slope[stretch.stop], stretch.slope(stretch.stop, 1), stretch.stop - 1);
  return unfinished;
}

/// Takes a long curve in overlapping stretches. As one program, it would need more iterations and
/// outgrow the cache. Returns the lanes in which any did not converge.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE MaskOf<Lane> minimise_with_knots(const Refinement<Curve>& fine,
                                                 decltype(Curve::x) memory, MaskOf<Lane> wanted) {
  constexpr Index longest = 160;
  constexpr Index overlap = 32;  // In which a mode dies away.
  span_runs(fine);
  auto unfinished = everywhere<Lane>(false);
  for (Index first = 0, stop = 0; stop < fine.last(); first = stop - overlap) {
    stop = first + longest < fine.last() ? first + longest : fine.last();
    const Movable<Curve> stretch{fine, first, stop};
    const auto moves = confine_modes(stretch) && wanted;
    if (any(moves)) unfinished = minimise_stretch(stretch, memory, moves) || unfinished;
  }
  return unfinished;
}

/// The refined curve, in columns of the problem that are no longer needed. A whole segment takes
/// the first of its three slots.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void write_knots(const Refinement<Curve>& fine, const Problem<Curve>& refined) {
  put_knot(refined, refined.last(), segment_of(fine, fine.last() - 1).right);
  for (Index i = 0; i < fine.last(); ++i) {
    const Segment<Lane> whole = segment_of(fine, i);
    const Lane x[2] = {fine.knot_x(0)[i], fine.knot_x(1)[i]};
    const NewKnots<Lane> knots = knots_for_turns(whole, Lane(fine.chord[i]), x,
                                                 refined_segment(Present<Curve>{fine}, i).turn);
    Knot<Lane> next = whole.right;
    for (int third = thirds - 1; third >= 0; --third) {
      Knot<Lane> knot = third == 0 ? whole.left : third == 1 ? knots.first : knots.second;
      const auto used = everywhere<Lane>(third == 0) || !fine.is_whole(i);
      knot.y = select(fine.direction()[i] == 0.0, knot.y, clamp(knot.y, whole.left.y, next.y));
      const Index slot = thirds * i + third;
      refined.chord[slot] = select(used, (next.y - knot.y) / (next.x - knot.x), no_segment);
      refined.direction()[slot] = select(used, Lane(fine.direction()[i]), 0.0);
      next = select_knot(used, knot, next);
      put_knot(refined, slot, next);
      refined.x[slot] = select(used, next.x, not_a_number);
    }
  }
  if (refined.given_slopes.has_dydx()) {
    const auto given = refined.extra(refined.given_slopes.column);
    for (Index slot = refined.last(); slot > 0; --slot)
      given[slot] = slot % thirds == 0 ? Lane(given[slot / thirds]) : Lane(not_a_number);
  }
  enforce_monotonicity(refined);
}

/// Moves knot i to slot 3 i. The lanes that are `wanted` get the refinement's slopes and knots.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void insert_knots(const Problem<Curve>& problem, const Refinement<Curve>& fine,
                                   MaskOf<Lane> wanted) {
  Problem<Curve> refined = problem;
  refined.count = thirds * problem.last() + 1;
  refined.x = problem.left_mode();
  refined.y = problem.right_mode();
  refined.chord = problem.temporary();
  refined.slope = problem.borrow_degrees();
  const bool has_knots = any(wanted);
  if (has_knots) write_knots(fine, refined);
  for (Index slot = refined.last(); slot >= 0; --slot) {
    const Index i = slot / thirds;
    Knot<Lane> knot{slot % thirds == 0 ? Lane(problem.x[i]) : Lane(not_a_number), problem.y[i],
                    problem.slope[i], 0.0};
    if (has_knots)
      knot =
          select_knot(wanted, {refined.x[slot], refined.y[slot], refined.slope[slot], 0.0}, knot);
    put_knot(problem, slot, knot);
  }
}

}  // namespace holdform::math::energy
