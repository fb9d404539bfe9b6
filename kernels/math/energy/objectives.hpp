// The programs of section 5, whose unknowns are the slopes. Each has a block for every segment, and
// returns the lanes that did not converge.
#pragma once

#include "kernels/math/energy/interior_point.hpp"
#include "kernels/math/energy/plane.hpp"
#include "kernels/math/rules/brodlie.hpp"

namespace holdform::math::energy {

inline constexpr int most_shape_bounds = Region::most_sides + Region::convexity_sides;

/// Gives the wanted lanes slopes strictly inside the region, where it has an inside.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void start_inside(const Problem<Curve>& problem, MaskOf<Lane> wanted) {
  const Index last = problem.last();
  const auto kept = problem.temporary();
  for (Index i = 0; i <= last; ++i) {
    kept[i] = problem.slope[i];
    problem.slope[i] = i == 0      ? problem.chord[0]
                       : i == last ? problem.chord[last - 1]
                                   : Brodlie::slope(around(problem, i));
  }
  settle(problem, problem.region, 0.2);
  for (Index i = 0; i <= last; ++i) problem.slope[i] = select(wanted, problem.slope[i], kept[i]);
}

/// A program over the slopes. Block k sees those at knots k, k + 1 and k + 2, `Stride` apart.
template <class Curve, int Width, int Stride = 1>
struct SlopeProgram : Program<typename Curve::Lane, decltype(Curve::x), Width> {
  using Lane = typename Curve::Lane;
  using Term = Form<Lane, Width>;

  const Problem<Curve>& problem;

  HOLDFORM_INLINE SlopeProgram(const Problem<Curve>& curve, BlockShape shape)
      : SlopeProgram::Program(curve.memory(), curve.last(), shape), problem(curve) {}

  /// A slope with no room to move is pinned, since a barrier needs an inside.
  [[nodiscard]] HOLDFORM_INLINE Term slope(Index block, int offset) const {
    const Index knot = block + offset;
    const Lane room = (problem.high()[knot] - problem.low()[knot]) * problem.per_unit;
    const Lane start = problem.scaled_slope(knot);
    return Term::unknown(offset * Stride, start,
                         one_if<Lane>(room > 0x1p-40 * abs(start) + negligible));
  }

  [[nodiscard]] HOLDFORM_INLINE Piece<Term> piece(Index block, int offset = 0) const {
    return Piece<Term>::hermite(slope(block, offset),
                                Term::constant(problem.scaled_chord(block + offset)),
                                slope(block, offset + 1));
  }

  /// Half the jump of the second derivative at the end of the block's segment, (44).
  [[nodiscard]] HOLDFORM_INLINE Term jump(Index block) const {
    if (block + 1 == problem.last()) return Term::constant(0.0);
    const Term own = problem.weight(block) * piece(block).right_bend() -
                     problem.weight(block + 1) * piece(block, 1).left_bend();
    if (!problem.given_slopes.has_dydx()) return own;
    return one_if<Lane>(!is_given(problem.given(block + 1))) * own;
  }

  /// The size that jumps near this block have, unless they are optimised away.
  [[nodiscard]] HOLDFORM_INLINE Lane jump_size(Index block) const {
    const Index next = block + 1 < problem.last() ? block + 1 : block;
    return problem.size()[block] * (problem.weight(block) + problem.weight(next));
  }

  HOLDFORM_INLINE void keep_shape(Index block) {
    const Piece<Term> own = piece(block);
    const Lane room = 0x1p-20 * abs(problem.scaled_chord(block)) + negligible;
    for (int j = 0; j < problem.region.count; ++j)
      this->add_bound(problem.margin(block, j, own), room);
  }

  HOLDFORM_INLINE MaskOf<Lane> solve(MaskOf<Lane> wanted) const {
    const auto unfinished = energy::minimise(*this, wanted);
    for (Index i = 0; i < problem.count; ++i) {
      const Lane change = problem.unit * this->moved[i * Stride];
      problem.slope[i] = select(wanted, problem.slope[i] + change, problem.slope[i]);
    }
    return unfinished;
  }
};

/// An objective gives minimise(), for lanes with no C2 spline, and then finish(), for all.
struct OfJumps {
  /// The jumps leave up to two slopes open, and the least linearised energy decides them.
  template <class Curve, class Mask>
  HOLDFORM_INLINE static Mask finish(const Problem<Curve>& problem, Mask /*is_c2*/,
                                     Mask has_jumps) {
    if (any(has_jumps)) relax_ends(problem, Origin::inside, has_jumps);
    return everywhere<typename Curve::Lane>(false);
  }
};

/// (29).
struct LinearisedEnergy {
  static constexpr int columns = program_columns<3>({1, most_shape_bounds, 2});

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static MaskOf<Lane> minimise(const Problem<Curve>& problem,
                                                MaskOf<Lane> wanted) {
    SlopeProgram<Curve, 3> program(problem, {1, problem.region.count, 2});
    for (Index i = 0; i < problem.last(); ++i) {
      program.open(i, problem.size()[i] * problem.size()[i]);
      program.keep_shape(i);
      const Lane root = square_root(problem.weight(i));
      program.add_square(root * program.piece(i).turn());
      program.add_square(root * program.piece(i).twist());
    }
    return program.solve(wanted);
  }

  template <class Curve, class Mask>
  HOLDFORM_INLINE static Mask finish(const Problem<Curve>& /*problem*/, Mask /*is_c2*/,
                                     Mask /*has_jumps*/) {
    return everywhere<typename Curve::Lane>(false);
  }
};

/// (44).
struct SquaredJumps : OfJumps {
  static constexpr int columns = program_columns<3>({1, most_shape_bounds, 1});

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static MaskOf<Lane> minimise(const Problem<Curve>& problem,
                                                MaskOf<Lane> wanted) {
    SlopeProgram<Curve, 3> program(problem, {1, problem.region.count, 1});
    for (Index i = 0; i < problem.last(); ++i) {
      program.open(i, problem.size()[i] * problem.size()[i]);
      program.keep_shape(i);
      program.add_square(program.jump(i));
    }
    return program.solve(wanted);
  }
};

/// (46). The bound on each jump is an unknown between two slopes.
struct AbsoluteJumps : OfJumps {
  static constexpr int columns = program_columns<5>({2, most_shape_bounds + 2, 0});

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static MaskOf<Lane> minimise(const Problem<Curve>& problem,
                                                MaskOf<Lane> wanted) {
    SlopeProgram<Curve, 5, 2> program(problem, {2, problem.region.count + 2, 0});
    for (Index i = 0; i < problem.last(); ++i) {
      const Lane size = program.jump_size(i);
      program.open(i, problem.size()[i]);
      program.keep_shape(i);
      const auto jump = program.jump(i);
      const auto bound = Form<Lane, 5>::unknown(1, abs(jump.value) + 0.5 * size);
      program.add_bound(bound - jump, size);
      program.add_bound(bound + jump, size);
      program.add_cost(bound);
    }
    return program.solve(wanted);
  }
};

/// (50). The bound on all jumps is the shared unknown.
struct LargestJump : OfJumps {
  static constexpr int columns = program_columns<4>({1, most_shape_bounds + 2, 0});

  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static MaskOf<Lane> minimise(const Problem<Curve>& problem,
                                                MaskOf<Lane> wanted) {
    SlopeProgram<Curve, 4> program(problem, {1, problem.region.count + 2, 0, true});
    Lane most = negligible * negligible;
    for (Index i = 0; i < problem.last(); ++i) most = max(most, abs(program.jump(i).value));
    const auto bound = Form<Lane, 4>::unknown(3, 2.0 * most);
    for (Index i = 0; i < problem.last(); ++i) {
      program.open(i);
      program.keep_shape(i);
      const auto jump = program.jump(i);
      program.add_bound(bound - jump, most);
      program.add_bound(bound + jump, most);
    }
    program.add_cost(bound);
    return program.solve(wanted);
  }
};

/// (43): the integral of f'' + K, where the shared unknown K lifts f'' to 0 or more.
struct LiftedCurvature {
  static constexpr int columns = LargestJump::columns;

  /// Over all slopes, or else over the plane of splines with the present jumps.
  template <class Curve, class Lane = typename Curve::Lane>
  HOLDFORM_ROUTINE static MaskOf<Lane> minimise(const Problem<Curve>& problem, MaskOf<Lane> wanted,
                                                bool in_plane = false) {
    SlopeProgram<Curve, 4> program(problem, {in_plane ? 0 : 1, problem.region.count + 2, 0, true});
    Lane most = 0.0;
    for (Index i = 0; i < problem.last(); ++i) {
      const auto piece = Piece<Lane>::hermite(problem.scaled_slope(i), problem.scaled_chord(i),
                                              problem.scaled_slope(i + 1));
      const Lane bends = abs(piece.left_bend()) + abs(piece.right_bend());
      most = max(most, problem.weight(i) * (bends + 0x1p-30 * problem.size()[i]));
    }
    const auto half_lift = Form<Lane, 4>::unknown(3, 2.0 * most);
    for (Index i = 0; i < problem.last(); ++i) {
      const auto piece = in_plane ? piece_over_plane<4>(problem, i) : program.piece(i);
      program.open(i);
      if (!in_plane) program.keep_shape(i);
      for (int j = 0; in_plane && j < problem.region.count; ++j) {
        auto margin = problem.margin(i, j, piece);
        margin.value = max(margin.value, Lane(0.0)) + leeway(problem, i);
        program.add_bound(margin, problem.size()[i]);
      }
      const Lane weight = problem.weight(i);
      program.add_bound(half_lift + weight * piece.left_bend(), most);
      program.add_bound(half_lift + weight * piece.right_bend(), most);
      program.add_cost(piece.turn() + 2.0 / weight * half_lift);
    }
    if (!in_plane) return program.solve(wanted);
    const auto unfinished = energy::minimise(program, wanted);
    move_to(problem, Point<Lane>{{program.moved[0], program.moved[1]}}, wanted && !unfinished);
    return unfinished;
  }

  template <class Curve, class Mask>
  HOLDFORM_INLINE static Mask finish(const Problem<Curve>& problem, Mask is_c2,
                                     Mask /*has_jumps*/) {
    return any(is_c2) ? minimise(problem, is_c2, true) : is_c2;
  }
};

}  // namespace holdform::math::energy
