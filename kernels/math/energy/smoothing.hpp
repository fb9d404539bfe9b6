// Section 8.4: the monotone C2 spline nearest to noisy data, in squared or absolute error.
//
// The unknowns are its B-spline coefficients, four for each segment, so it is C2 whatever they are.
#pragma once

#include "kernels/math/chords.hpp"
#include "kernels/math/energy/objectives.hpp"
#include "kernels/math/interval.hpp"

namespace holdform::math::energy {

/// For absolute errors, a bound on each error is an unknown between two coefficients.
inline constexpr int absolute_width = 7;
inline constexpr int smoothing_columns =
    program_columns<absolute_width>({2, Region::most_sides + 4, 0});
static_assert(smoothing_columns >= program_columns<4>({1, Region::most_sides, 2}));

/// Rises less falls, between points a half, a quarter and an eighth of the curve apart. An outlier
/// counts for no more than any other point.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane net_rises(const Curve& curve) {
  Lane net = 0.0;
  for (Index parts = 2; parts <= 8; parts *= 2) {
    const Index lag = (curve.count + parts - 1) / parts;
    for (Index i = lag; i < curve.count; ++i) {
      net = net + one_if<Lane>(curve.y[i] > curve.y[i - lag]) -
            one_if<Lane>(curve.y[i] < curve.y[i - lag]);
    }
  }
  return net;
}

/// 1 or -1: as asked, or else the sign of the least-squares line's slope. For absolute errors, that
/// only decides where as many pairs of points rise as fall.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_INLINE Lane smoothing_direction(const Curve& curve, const Settings& settings) {
  const Smoothing smoothing = settings.smoothing;
  if (smoothing != Smoothing::monotone) return smoothing == Smoothing::increasing ? 1.0 : -1.0;
  const Lane span = curve.x[curve.last()] - curve.x[0];
  const double share = 1 / static_cast<double>(curve.count);
  Lane mean = 0.0;
  for (Index i = 0; i < curve.count; ++i) mean = mean + (curve.x[i] - curve.x[0]) / span * share;
  Lane trend = 0.0;
  for (Index i = 0; i < curve.count; ++i) {
    const Lane height = 0.5 * curve.y[i] - 0.5 * curve.y[0];
    trend = trend + ((curve.x[i] - curve.x[0]) / span - mean) * share * height;
  }
  if (settings.smoothing_loss == Loss::absolute) {
    const Lane net = net_rises(curve);
    trend = select(net == 0.0, trend, net);
  }
  return select(trend < 0.0, Lane(-1.0), Lane(1.0));
}

/// One segment of the spline, with slopes in units of its width.
template <class Lane>
struct Span {
  Form<Lane, 4> left_value;
  Form<Lane, 4> right_value;
  Piece<Form<Lane, 4>> piece;
};

/// The coefficients start on a ramp from -1 to 1, or back, which is strictly monotone.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE Span<Lane> span_of(const Problem<Curve>& problem, Index segment) {
  const Index last = problem.last();
  const auto x = [&](Index offset) {
    const Index knot = segment + offset;
    return problem.x[knot < 0 ? 0 : knot > last ? last : knot];
  };
  Form<Lane, 4> coefficient[4];
  HOLDFORM_UNROLL for (int j = 0; j < 4; ++j) {
    const double ramp = 2 * static_cast<double>(segment + j) / static_cast<double>(last + 2) - 1;
    coefficient[j] = Form<Lane, 4>::unknown(j, ramp * problem.direction()[segment]);
  }
  const Lane width = problem.width(segment);
  Form<Lane, 4> leg[3];  // The derivative's coefficients.
  HOLDFORM_UNROLL for (int j = 0; j < 3; ++j) {
    leg[j] = 3.0 * (width / (x(j + 1) - x(j - 2))) * (coefficient[j + 1] - coefficient[j]);
  }
  const Lane before = x(0) - x(-1);
  const Lane after = x(2) - x(1);
  const Piece<Form<Lane, 4>> piece{
      width / (before + width) * leg[0] + before / (before + width) * leg[1], leg[1],
      after / (width + after) * leg[1] + width / (width + after) * leg[2]};
  const auto rise = 1.0 / (x(2) - x(-1)) * (coefficient[2] - coefficient[1]);
  return {coefficient[1] + before * rise - (1.0 / 3) * piece.left,
          coefficient[2] - after * rise + (1.0 / 3) * piece.right, piece};
}

/// The same form, with an unknown between each two coefficients if the window is that wide.
template <int Width, class Lane>
HOLDFORM_INLINE Form<Lane, Width> spread(const Form<Lane, 4>& form) {
  auto wide = Form<Lane, Width>::constant(form.value);
  HOLDFORM_UNROLL for (int j = 0; j < 4; ++j) wide.rate[j * (Width / 3)] = form.rate[j];
  return wide;
}

/// The program sees the data clamped to a range, and scaled so that this is from -1 to 1.
template <class Lane>
struct Frame {
  Interval<Lane> range;
  Lane centre = 0.5 * range.low + 0.5 * range.high;
  Lane radius = max(range.high - centre, centre - range.low);
};

/// Minimises the squared errors with a Width of 4, and else (63). Sets the slopes and `values` in
/// the wanted lanes, and returns those that did not converge.
template <int Width, class Curve, class Lane>
HOLDFORM_ROUTINE MaskOf<Lane> fit_nearest(const Problem<Curve>& problem, const Frame<Lane>& frame,
                                          decltype(Curve::x) values, MaskOf<Lane> wanted) {
  using Term = Form<Lane, Width>;
  const Index last = problem.last();
  const int sides = problem.region.sides;
  Program<Lane, decltype(Curve::x), Width> program(
      problem.memory(), last, Width == 4 ? BlockShape{1, sides, 2} : BlockShape{2, sides + 4, 0});
  for (Index i = 0; i < last; ++i) {
    const Span<Lane> span = span_of(problem, i);
    program.open(i);
    for (int j = 0; j < sides; ++j)
      program.add_bound(spread<Width>(problem.margin(i, j, span.piece)), negligible);
    for (int end = 0; end < 2; ++end) {
      const Lane datum = (frame.range.clamp(problem.y[i + end]) - frame.centre) / frame.radius;
      const Lane counts = end == 0 || i + 1 == last ? 1.0 : 0.0;
      const Term value = spread<Width>(end == 0 ? span.left_value : span.right_value);
      const Term error = counts * (value - Term::constant(datum));
      if constexpr (Width == 4) {
        program.add_square(error);
      } else {
        const Term bound = counts * Term::unknown(2 * end + 1, abs(error.value) + 0.5);
        program.add_bound(bound - error, 1.0);
        program.add_bound(bound + error, 1.0);
        program.add_cost(bound);
      }
    }
  }
  const auto unfinished = minimise(program, wanted);

  const Lane direction = problem.direction()[0];
  Lane reached = -infinity;
  for (Index i = 0; i <= last; ++i) {
    const Index segment = i < last ? i : last - 1;
    const Span<Lane> span = span_of(problem, segment);
    const auto solved = [&](const Form<Lane, 4>& left, const Form<Lane, 4>& right) {
      return program.solved(spread<Width>(i < last ? left : right), segment);
    };
    const Lane value = solved(span.left_value, span.right_value);
    const Lane slope = solved(span.piece.left, span.piece.right);
    reached = max(direction * (frame.centre + frame.radius * value), reached);
    values[i] = select(wanted, direction * reached, values[i]);
    problem.slope[i] =
        select(wanted, frame.radius * slope / problem.width(segment), problem.slope[i]);
  }
  return unfinished;
}

/// The solver's error is a share of the data's range, which a far outlier would make useless. But
/// the least absolute error only cares on which side of the curve a point lies. So such points are
/// drawn in, and the curve is fitted again.
template <class Curve, class Lane>
HOLDFORM_INLINE MaskOf<Lane> fit_least_absolute(const Problem<Curve>& problem, Interval<Lane> range,
                                                decltype(Curve::x) values, MaskOf<Lane> wanted) {
  constexpr int most_rounds = 16;
  auto unfinished = everywhere<Lane>(false);
  for (int round = 0; round < most_rounds && any(wanted); ++round) {
    const Frame<Lane> frame{range};
    unfinished =
        fit_nearest<absolute_width>(problem, frame, values, wanted) || (unfinished && !wanted);
    const auto fitted = Interval<Lane>::of(values[0], values[problem.last()]);
    const Lane margin = max(fitted.high - fitted.low, 0x1p-20 * frame.radius);
    range = range & Interval<Lane>{fitted.low - margin, fitted.high + margin};
    const Frame<Lane> next{range};
    wanted = wanted && next.radius < 0x1p-6 * frame.radius &&
             next.radius > 0x1p-46 * abs(next.centre) + narrowest<Lane>;
  }
  return unfinished;
}

/// Replaces y, the chords and the slopes in the wanted lanes. Returns those that did not converge.
template <class Curve, class Lane = typename Curve::Lane>
HOLDFORM_ROUTINE MaskOf<Lane> smooth(const Problem<Curve>& problem, Loss loss,
                                     MaskOf<Lane> wanted) {
  const auto values = problem.temporary();
  Interval<Lane> extent{problem.y[0], problem.y[0]};
  for (Index i = 0; i < problem.count; ++i) {
    extent = {min(extent.low, problem.y[i]), max(extent.high, problem.y[i])};
    values[i] = problem.y[i];
  }
  const auto unfinished = loss == Loss::absolute
                              ? fit_least_absolute(problem, extent, values, wanted)
                              : fit_nearest<4>(problem, Frame<Lane>{extent}, values, wanted);
  for (Index i = 0; i < problem.count; ++i) problem.y[i] = values[i];
  measure_chords<Curve>(problem);
  return unfinished;
}

}  // namespace holdform::math::energy
