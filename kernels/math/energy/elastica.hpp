// The search for the C2 spline of least bending energy, over its two end slopes.
//
// The energy has many local minima, as the paper notes. A grid finds the promising basins, and
// Newton's method on finite differences descends in the best of them.
#pragma once

#include "kernels/math/energy/bending.hpp"
#include "kernels/math/energy/plane.hpp"

namespace holdform::math::energy {

template <class Curve>
class Elastica {
  using Lane = typename Curve::Lane;
  using Mask = MaskOf<Lane>;

 public:
  /// If `keeps_shape`, the slopes in the wanted lanes must keep it already.
  HOLDFORM_INLINE Elastica(const Problem<Curve>& problem, bool keeps_shape, Mask wanted)
      : problem_(problem),
        keeps_shape_(keeps_shape),
        wanted_(wanted),
        // Beyond these limits the curve is as good as level, or as good as upright.
        steepness_(clamp(problem.unit, Lane(0x1p-40), Lane(0x1p40))),
        reach_{problem.size()[0], problem.size()[problem.last() - 1]} {}

  /// Searches from the present slopes, from the hint, and from the grid, and moves to the best.
  /// Returns the lanes in which that descent was cut short.
  HOLDFORM_ROUTINE Mask minimise(const Solution<Lane>& hint) const {
    Trial best = descend(trial({{0.0, 0.0}}), wanted_);
    if (any(hint.exists)) keep_better(best, descend(trial(hint.point), hint.exists), hint.exists);
    keep_better(best, descend(scan(), wanted_), wanted_);
    move_to(problem_, best.point, wanted_);
    return wanted_ && best.unfinished > 0.0;
  }

 private:
  struct Trial {
    Point<Lane> point;
    Lane energy;
    Lane unfinished;
  };

  HOLDFORM_INLINE static Mask keep_better(Trial& best, const Trial& other, Mask where) {
    const Mask better = where && other.energy < best.energy * (1 - 0x1p-46);
    for (int j = 0; j < 2; ++j)
      best.point.at[j] = select(better, other.point.at[j], best.point.at[j]);
    best.energy = select(better, other.energy, best.energy);
    best.unfinished = select(better, other.unfinished, best.unfinished);
    return better;
  }

  /// Leaves out the segments that the end slopes hardly reach, so long curves cost no more.
  [[nodiscard]] HOLDFORM_ROUTINE Trial trial(Point<Lane> point) const {
    const auto slope = [&](Index knot) { return slope_over_plane<2>(problem_, knot); };
    Lane sum = 0.0;
    for (Index i = 0; i < problem_.last(); ++i) {
      const Lane influence =
          abs(slope(i).rate[0]) * reach_[0] + abs(slope(i + 1).rate[1]) * reach_[1];
      const Mask matters = influence > 0x1p-24 * problem_.size()[i];
      if (!any(matters)) continue;
      const auto piece = Piece<Lane>::hermite(steepness_ * slope(i).at(point.at),
                                              steepness_ * problem_.scaled_chord(i),
                                              steepness_ * slope(i + 1).at(point.at));
      sum = sum + select(matters, problem_.weight(i) * bending_energy(piece, 2), 0.0);
    }
    return {point, sum, 0.0};
  }

  [[nodiscard]] HOLDFORM_INLINE Solution<Lane> lowest(const QuadraticModel<Lane>& quadratic,
                                                      Mask where) const {
    if (keeps_shape_) return constrained_minimiser(problem_, quadratic, Origin::inside, where);
    return {quadratic.minimiser(), where};
  }

  /// The best of the end slopes from 0 to 4 times their chord slopes, or of the nearest allowed.
  [[nodiscard]] HOLDFORM_ROUTINE Trial scan() const {
    constexpr int steps = 5;
    Trial best{{{0.0, 0.0}}, infinity, 0.0};
    const Index last = problem_.last();
    for (int cell = 0; cell < steps * steps; ++cell) {
      const int alpha = cell / steps;
      const int beta = cell % steps;
      const Mask tried = wanted_ && !(is_given(problem_.given(0)) && everywhere<Lane>(alpha > 0)) &&
                         !(is_given(problem_.given(last)) && everywhere<Lane>(beta > 0));
      if (!any(tried)) continue;
      const Lane a = alpha * problem_.scaled_chord(0) - problem_.scaled_slope(0);
      const Lane b = beta * problem_.scaled_chord(last - 1) - problem_.scaled_slope(last);
      const Lane aa = reach_[1] / reach_[0];
      const Lane bb = reach_[0] / reach_[1];
      const Solution<Lane> found = lowest({aa, 0.0, bb, {-aa * a, -bb * b}}, tried);
      keep_better(best, trial(found.point), found.exists);
    }
    return best;
  }

  /// A convex model of the energy from five trials nearby. Its step is at most about `reach_`.
  [[nodiscard]] HOLDFORM_ROUTINE QuadraticModel<Lane> model(const Trial& centre,
                                                            Lane spacing) const {
    const Lane step[2] = {spacing * reach_[0], spacing * reach_[1]};
    const auto gain = [&](double a, double b) {
      const Point<Lane> point{{centre.point.at[0] + a * step[0], centre.point.at[1] + b * step[1]}};
      return trial(point).energy / centre.energy - 1.0;
    };
    Lane ahead[2];
    Lane gradient[2];
    Lane curvature[2];
    for (int j = 0; j < 2; ++j) {
      ahead[j] = gain(1 - j, j);
      const Lane behind = gain(j - 1, -j);
      gradient[j] = 0.5 * (ahead[j] - behind) / step[j];
      curvature[j] = max(abs(ahead[j] + behind) / (step[j] * step[j]),
                         (abs(gradient[j]) + 0x1p-40 / reach_[j]) / reach_[j]);
    }
    const Lane most = (1 - 0x1p-16) * square_root(curvature[0]) * square_root(curvature[1]);
    const Lane ab = clamp((gain(1, 1) - ahead[0] - ahead[1]) / (step[0] * step[1]), -most, most);
    const Lane(&at)[2] = centre.point.at;
    return {curvature[0],
            ab,
            curvature[1],
            {gradient[0] - curvature[0] * at[0] - ab * at[1],
             gradient[1] - ab * at[0] - curvature[1] * at[1]}};
  }

  [[nodiscard]] HOLDFORM_ROUTINE Trial descend(Trial best, Mask active) const {
    constexpr int most_steps = 60;
    constexpr int most_retreats = 5;
    constexpr double finest = 0x1p-20;
    Lane spacing = 0x1p-8;
    active = active && best.energy > 0.0 && best.energy < infinity;
    for (int round = 0; round < most_steps && any(active); ++round) {
      const Trial from = best;
      const Solution<Lane> target = lowest(model(from, spacing), active);
      const Lane a = target.point.at[0] - from.point.at[0];
      const Lane b = target.point.at[1] - from.point.at[1];
      Mask trying = target.exists;
      double share = 1;
      for (int retreat = 0; retreat < most_retreats && any(trying); ++retreat, share *= 0.25) {
        const Point<Lane> point{{from.point.at[0] + share * a, from.point.at[1] + share * b}};
        trying = trying && !keep_better(best, trial(point), trying);
      }
      const Lane moved = max(abs(best.point.at[0] - from.point.at[0]) / reach_[0],
                             abs(best.point.at[1] - from.point.at[1]) / reach_[1]);
      active = active && (best.energy < from.energy * (1 - 0x1p-30) || spacing > finest);
      spacing = clamp(max(moved, spacing) * 0x1p-6, Lane(finest), Lane(0x1p-8));
    }
    best.unfinished = one_if<Lane>(active);
    return best;
  }

  const Problem<Curve>& problem_;
  bool keeps_shape_;
  Mask wanted_;
  Lane steepness_;  ///< The unit of the slopes. This energy depends on it.
  Lane reach_[2];   ///< How far it makes sense to move each end slope.
};

}  // namespace holdform::math::energy
