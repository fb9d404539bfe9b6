// Section 8.3: which segments need two more knots for a C2 spline that keeps the shape.
//
// Each knot has a safe slope and second derivative, with which any split segment keeps its shape.
// A run of whole segments is the C2 spline between the safe slopes at its ends, and passes its
// second derivatives to the split ones there. Segments are split until all keep their shape.
#pragma once

#include "kernels/math/cubic/convex.hpp"
#include "kernels/math/energy/shape.hpp"
#include "kernels/math/energy/thomas.hpp"
#include "kernels/math/rules/parabolic.hpp"

namespace holdform::math::energy {

static_assert(straight == convex::straight);

inline constexpr int refinement_columns = problem_columns + 8;

// The bounds of a split segment.
inline constexpr int monotone_bounds = 8;
inline constexpr int convex_bounds = 4;

/// A problem with slopes and scratch columns of its own, whose segments may be split.
template <class Curve>
struct Refinement : Problem<Curve> {
  using Lane = typename Curve::Lane;
  using Column = decltype(Curve::x);

  HOLDFORM_INLINE Refinement(const Problem<Curve>& problem, Column columns)
      : Problem<Curve>(problem) {
    this->spare = columns;
    this->slope = own(0);
  }

  [[nodiscard]] HOLDFORM_INLINE Column safe_slope() const { return own(1); }
  /// For each segment: 1 if it is a single cubic, else 0.
  [[nodiscard]] HOLDFORM_INLINE Column wholeness() const { return own(2); }
  /// For each segment, by how much it misses its shape.
  [[nodiscard]] HOLDFORM_INLINE Column miss() const { return own(3); }
  /// For each segment, where its knots would go; NaN if there is no room.
  [[nodiscard]] HOLDFORM_INLINE Column knot_x(int which) const { return own(4 + which); }
  /// For each segment, the turns that it has where no whole segment decides them.
  [[nodiscard]] HOLDFORM_INLINE Column free_turn(int which) const { return own(6 + which); }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_whole(Index segment) const {
    if (segment < 0 || segment == this->last()) return everywhere<Lane>(false);
    return wholeness()[segment] > 0.0;
  }
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_straight(Index segment) const {
    if (segment < 0 || segment == this->last()) return everywhere<Lane>(false);
    return this->bend()[segment] == straight;
  }
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> can_split(Index segment) const {
    return is_whole(segment) && !is_straight(segment);
  }

  /// Whether the knot can have only its safe slope.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_pinned(Index knot) const {
    const auto pinned = is_given(this->given(knot)) || is_straight(knot - 1) || is_straight(knot);
    if (knot == 0 || knot == this->last()) return pinned;
    return pinned || this->direction()[knot - 1] * this->direction()[knot] < 0.0;
  }

  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_inside_run(Index knot) const {
    return is_whole(knot - 1) && is_whole(knot) && !is_pinned(knot);
  }

  /// Whether one cubic between the safe slopes keeps the segment's shape.
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> is_safe_cubic(Index segment) const {
    const Lane left = safe_slope()[segment];
    const Lane right = safe_slope()[segment + 1];
    const Lane own_chord = this->chord[segment];
    const auto cubic = Piece<Lane>::hermite(left, own_chord, right);
    const Lane way = this->bend()[segment];
    return min(way * cubic.left_bend(), way * cubic.right_bend()) >= 0.0 &&
           is_monotone(left, right, own_chord);
  }

  [[nodiscard]] HOLDFORM_INLINE Shares<Lane> shares(Index segment) const {
    const Lane inner[2] = {knot_x(0)[segment], knot_x(1)[segment]};
    const Shares<Lane> share = Shares<Lane>::of(this->x[segment], inner, this->x[segment + 1]);
    const auto whole = is_whole(segment);
    return {select(whole, 1.0 / 3, share.first), select(whole, 1.0 / 3, share.middle),
            select(whole, 1.0 / 3, share.last)};
  }

  [[nodiscard]] HOLDFORM_INLINE int shape_bounds() const {
    return this->region.sides > monotone_bounds ? this->region.sides : monotone_bounds;
  }
  [[nodiscard]] HOLDFORM_INLINE int bounds() const {
    return shape_bounds() + (this->region.has_convexity() ? convex_bounds : 0);
  }

 private:
  [[nodiscard]] HOLDFORM_INLINE Column own(int column) const {
    return this->scratch(problem_columns + column);
  }
};

/// The spline as it stands. insertion.hpp has the same as forms of its unknowns.
template <class Curve>
struct Present {
  using Value = typename Curve::Lane;
  const Refinement<Curve>& fine;

  [[nodiscard]] HOLDFORM_INLINE Value chord(Index segment) const { return fine.chord[segment]; }
  [[nodiscard]] HOLDFORM_INLINE Value slope(Index knot, int /*end*/) const {
    return fine.slope[knot];
  }
  [[nodiscard]] HOLDFORM_INLINE Value free_turn(Index segment, int end) const {
    return fine.free_turn(end)[segment];
  }
};

/// A segment as one cubic, and as three with the turns that make the spline C2.
template <class Value>
struct RefinedSegment {
  Piece<Value> cubic;
  Value turn[2];
  ThreePieces<Value> parts;
};

template <class Values, class Value = typename Values::Value>
HOLDFORM_ROUTINE RefinedSegment<Value> refined_segment(const Values values, Index i) {
  const auto& fine = values.fine;
  const Value slope[2] = {values.slope(i, 0), values.slope(i + 1, 1)};
  const auto cubic = Piece<Value>::hermite(slope[0], values.chord(i), slope[1]);
  Value turn[2];
  for (int end = 0; end < 2; ++end) {
    turn[end] = values.free_turn(i, end);
    const Index other = i + 2 * end - 1;
    if (other >= 0 && other < fine.last()) {
      // The segment before is taken backwards, which changes the sign of its bends.
      const auto beside =
          Piece<Value>::hermite(slope[end], values.chord(other), values.slope(other + end, end));
      const auto ratio = select(fine.is_straight(other), 0.0, turn_ratio(fine, i, other));
      turn[end] =
          select(fine.is_whole(other), (2.0 * end - 1) * ratio * beside.left_bend(), turn[end]);
    }
    turn[end] =
        select(fine.is_whole(i), end == 0 ? cubic.left_bend() : cubic.right_bend(), turn[end]);
  }
  return {cubic, {turn[0], turn[1]}, {slope, turn, values.chord(i), fine.shares(i)}};
}

/// Bound j of a segment, which must be at least 0. A whole segment keeps to the polygon. The pieces
/// of a split one keep their slopes from 0 to 3 times their chords', which takes far fewer bounds.
template <class Curve, class Value, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Value bound_of(const Refinement<Curve>& fine, Index i, int j,
                               const RefinedSegment<Value>& segment) {
  const auto& piece = segment.parts.piece;
  if (j >= fine.shape_bounds()) {
    const int k = j - fine.shape_bounds();
    const Piece<Value>& outer = k < 2 ? piece[0] : piece[2];
    const Lane bend = select(fine.is_straight(i), 0.0, Lane(fine.bend()[i]));
    return bend * (k % 2 == 0 ? outer.left_bend() : outer.right_bend());
  }
  const Value none = Lane(0.0) * segment.cubic.left;
  Value split = j == 6 ? piece[0].left : j == 7 ? piece[2].right : none;
  if (j < 6) split = piece[j / 2].middle + (j % 2 == 0 ? piece[j / 2].left : piece[j / 2].right);
  const Value whole = j < fine.region.sides ? fine.region.side[j].of(segment.cubic) : none;
  const Lane direction = select(fine.is_straight(i), 0.0, Lane(fine.direction()[i]));
  return direction * select(fine.is_whole(i), whole, split);
}

/// With slopes up to 1.5 times the chords', turns of 0 keep a segment monotone on any two knots.
struct SafeSlopes {
  static constexpr double most = 1.5;

  template <class Lane>
  HOLDFORM_INLINE static Lane end_slope(const Neighbours<Lane>& at) {
    return held(ParabolaEnds::end_slope(at), most, at.s0);
  }
};

template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void plan_monotone_splits(const Refinement<Curve>& fine,
                                           const Problem<Curve>& problem,
                                           const Settings& settings) {
  set_end_slopes<SafeSlopes, Curve>(fine, settings);
  for (Index i = 1; i < fine.last(); ++i) {
    const Neighbours<Lane> at = around(fine, i);
    fine.slope[i] = held(Parabolic::slope(at), SafeSlopes::most, at);
  }
  set_given_inner_slopes<Curve>(fine, settings);
  for (Index i = 0; i < fine.last(); ++i) {
    const Lane chord = fine.chord[i];
    fine.direction()[i] = problem.direction()[i];
    fine.bend()[i] = select(chord == 0.0 && fine.direction()[i] != 0.0, straight, Lane(0.0));
    const Lane first = fine.x[i] + fine.width(i) * (1.0 / 3);
    const Lane second = fine.x[i] + fine.width(i) * (2.0 / 3);
    const Lane least = min(min(first - fine.x[i], second - first), fine.x[i + 1] - second);
    fine.knot_x(0)[i] = select(least >= narrowest<Lane>, first, not_a_number);
    fine.knot_x(1)[i] = second;
    for (int end = 0; end < 2; ++end) {
      // A steeper slope was given, and must fall away within the first piece.
      const Lane slope = fine.slope[i + end];
      fine.free_turn(end)[i] = select(abs(slope) > SafeSlopes::most * abs(chord),
                                      (6.0 * end - 3) * (slope - 0.25 * chord), 0.0);
    }
  }
}

/// The safe values are those of Pruess's convex spline.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE convex::Verdict<Lane> plan_convex_splits(const Refinement<Curve>& fine,
                                                          const Settings& settings) {
  const Curve& curve = fine;
  set_directions(fine, settings.as_published);
  convex::Verdict<Lane> verdict = convex::set_slopes(curve, fine.bend(), settings);
  for (Index i = 0; i < fine.last(); ++i) {
    const convex::Layout<Lane> layout = convex::lay_out(curve, i, Lane(fine.bend()[i]));
    convex::judge(curve, i, layout, settings, verdict);
    fine.direction()[i] = select(layout.turns_back, 0.0, Lane(fine.direction()[i]));
    for (int end = 0; end < 2; ++end) {
      fine.knot_x(end)[i] = select(layout.has_room, layout.x[end], not_a_number);
      fine.free_turn(end)[i] = convex::turn_at(curve, fine.bend(), i, end, layout.most_turn[end]);
    }
  }
  return verdict;
}

/// Solves the runs, and sets miss() where a split could mend it. Returns the lanes that have any.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> find_misses(const Refinement<Curve>& fine) {
  for (Index i = 0; i < fine.count; ++i)
    fine.slope[i] = select(fine.is_inside_run(i), not_a_number, Lane(fine.safe_slope()[i]));
  solve_continuity<Curve>(fine, fine.slope, fine.temporary(), 1);
  auto misses = everywhere<Lane>(false);
  for (Index i = 0; i < fine.last(); ++i) {
    const auto segment = refined_segment(Present<Curve>{fine}, i);
    Lane miss = select(abs(segment.parts.piece[1].middle) < infinity, Lane(0.0), infinity);
    for (int j = 0; j < fine.bounds(); ++j) miss = max(-bound_of(fine, i, j, segment), miss);
    const auto counts = miss > 0x1p-46 * abs(fine.chord[i]) &&
                        (fine.can_split(i - 1) || fine.can_split(i) || fine.can_split(i + 1));
    fine.miss()[i] = select(counts, miss, 0.0);
    misses = misses || counts;
  }
  return misses;
}

/// A miss is mostly the ringing of a rough segment nearby. So this marks the roughest that can be
/// split, of each segment that misses and its two neighbours.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void mark_causes(const Refinement<Curve>& fine, bool only_worst) {
  const Index last = fine.last();
  const auto marks = fine.temporary();
  for (Index i = 0; i < last; ++i) marks[i] = 0.0;
  for (Index i = 0; i < last; ++i) {
    auto acts = fine.miss()[i] > 0.0;
    for (Index j = i > 2 ? i - 2 : 0; only_worst && j <= i + 2 && j < last; ++j)
      acts = acts && fine.miss()[i] >= fine.miss()[j];
    if (!any(acts)) continue;
    Lane roughest = -1.0;
    Lane cause = 0.0;
    for (int pass = 0; pass < 2; ++pass) {
      for (Index j = i > 0 ? i - 1 : 0; j <= i + 1 && j < last; ++j) {
        const Lane place = static_cast<double>(j);
        if (pass == 1) {
          marks[j] = select(acts && cause == place, 1.0, Lane(marks[j]));
          continue;
        }
        const Lane roughness =
            max(abs(own_turn(fine, j, j)) + abs(own_turn(fine, j, j + 1)), Lane(0.0));
        const auto leads = fine.can_split(j) && roughness > roughest;
        roughest = select(leads, roughness, roughest);
        cause = select(leads, place, cause);
      }
    }
  }
}

/// Splits the marked segments, and those less than `reach` away from one.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE void split_marked(const Refinement<Curve>& fine, double reach) {
  const Index last = fine.last();
  Lane left = 0.0;
  for (Index step = 0; step < 2 * last; ++step) {
    const Index i = step < last ? step : 2 * last - 1 - step;
    left = max(left - 1.0, reach * fine.temporary()[i]);
    fine.wholeness()[i] = select(left > 0.0 && fine.can_split(i), 0.0, Lane(fine.wholeness()[i]));
  }
}

/// Leaves a C2 spline that keeps the shape. Returns the lanes that have no room for its knots.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> choose_splits(const Refinement<Curve>& fine, MaskOf<Lane> wanted) {
  const Index last = fine.last();
  for (Index i = 0; i <= last; ++i) {
    fine.safe_slope()[i] = fine.slope[i];
    fine.wholeness()[i] = 1.0;
  }
  // A pinned slope costs a run its continuity, so a segment beside it must be split.
  for (Index knot = 1; knot < last; ++knot) {
    const auto needs = fine.is_pinned(knot) && fine.is_whole(knot - 1);
    const auto is_left_steeper = abs(fine.chord[knot - 1]) > abs(fine.chord[knot]);
    const auto left = fine.can_split(knot - 1) && (fine.is_straight(knot) || is_left_steeper);
    fine.wholeness()[knot - 1] = select(needs && left, 0.0, Lane(fine.wholeness()[knot - 1]));
    fine.wholeness()[knot] = select(needs && !left && fine.can_split(knot), 0.0, Lane(1.0));
  }

  // One split may only move a miss to the next segment. Later rounds split ever more at once, so
  // that their number grows with the logarithm of the length at most.
  constexpr int careful_rounds = 6;
  constexpr int local_rounds = 16;
  double reach = 1;
  for (int round = 0; any(find_misses(fine) && wanted); ++round) {
    mark_causes(fine, round < careful_rounds);
    if (round >= local_rounds) reach *= 2;
    split_marked(fine, reach);
  }

  auto room = everywhere<Lane>(true);
  for (Index i = 0; i < last; ++i) room = room && (fine.is_whole(i) || fine.shares(i).first > 0.0);
  return wanted && !room;
}

}  // namespace holdform::math::energy
