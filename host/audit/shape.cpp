// Criteria 1 to 4 of Gabrielides and Sapidis (2018), decided without sampling: on any segment c''
// changes sign at most once, so a few known points hold every extreme of c, c' and c''.
#include "host/audit/shape.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "host/audit/fairness.hpp"
#include "kernels/math/turns.hpp"
#include "kernels/math/variable/criteria.hpp"

namespace holdform::auditing {
namespace {

int sign_of(double value, double noise = 0) {
  return value > noise ? 1 : (value < -noise ? -1 : 0);
}

/// What rounding its knots can do to the slopes of a segment. A coarse x excuses no visible break.
double slope_noise(const Segment<>& segment) {
  const double steepest = std::max({std::abs(segment.left_slope()), std::abs(segment.right_slope()),
                                    std::abs(segment.chord_slope())});
  const auto shift = [&](double a, double b) {
    return 0x1p-47 * std::max(std::abs(a), std::abs(b)) / segment.width();
  };
  return steepest * (0x1p-42 + std::min(shift(segment.left.x, segment.right.x), 0x1p-28)) +
         shift(segment.left.y, segment.right.y);
}

/// Numbers with the sign of c'' at the two ends, in units of slope.
std::pair<double, double> end_second_differences(const Segment<>& segment) {
  return {segment.middle_slope() - segment.left_slope(),
          segment.right_slope() - segment.middle_slope()};
}

/// The least and greatest c' between two points of a segment.
math::Interval<> slopes_between(const Segment<>& segment, double from, double to) {
  const auto ends = math::Interval<>::of(segment.derivative(from), segment.derivative(to));
  const auto [left, right] = end_second_differences(segment);
  if (!math::opposite_signs(left, right)) return ends;
  const Segment<> moved = math::at_origin(segment);
  const double slope =
      moved.derivative(std::clamp(inflection(moved), from - segment.left.x, to - segment.left.x));
  return ends | math::Interval<>{slope, slope};
}

/// What the data ask of the curve between two of their points.
class IntervalCriteria {
 public:
  /// The convexities are the signs of the convexity indicators at the two ends.
  IntervalCriteria(const Segment<>& first, const Segment<>& last, int left_convexity,
                   int right_convexity, const math::Settings& settings)
      : chord_{first.left, last.right},
        is_flat_(math::is_flat(chord_.chord_slope(), chord_.width(), chord_.left.y, settings)),
        from_(chord_.left.x),
        to_(chord_.right.x),
        left_convexity_(left_convexity),
        right_convexity_(right_convexity) {
    const int left_sign = sign_of(chord_.left.y, settings.sign_tolerance);
    const int right_sign = sign_of(chord_.right.y, settings.sign_tolerance);
    sign_ = sign_of(left_sign + right_sign);
    // A value within the tolerance may itself lie beyond zero.
    lower_bound_ = std::min({0.0, sign_ * chord_.left.y, sign_ * chord_.right.y});
    if (settings.monotonicity != Monotonicity::weak) return;
    const double margin = settings.lambda * chord_.width();
    if (math::opposite_signs(first.left_slope(), chord_.rise())) from_ += margin;
    if (math::opposite_signs(last.right_slope(), chord_.rise())) to_ -= margin;
  }

  /// Takes the interval's segments from left to right.
  std::uint8_t broken_by(const Segment<>& segment) {
    const auto bit = [](bool kept, Criterion which) {
      return kept ? 0U : static_cast<unsigned>(which);
    };
    if (segment.is_step()) return static_cast<std::uint8_t>(bit(is_flat_, Criterion::convexity));
    const double noise = slope_noise(segment);
    return static_cast<std::uint8_t>(bit(keeps_sign(segment, noise), Criterion::sign) |
                                     bit(is_monotone(segment, noise), Criterion::monotonicity) |
                                     bit(keeps_convexity(segment, noise), Criterion::convexity));
  }

 private:
  [[nodiscard]] bool keeps_sign(const Segment<>& segment, double noise) const {
    if (sign_ == 0) return true;
    const math::Interval<> values = math::extent_of(segment);
    return (sign_ > 0 ? values.low : -values.high) >= lower_bound_ - noise * segment.width();
  }

  [[nodiscard]] bool is_monotone(const Segment<>& segment, double noise) const {
    if (is_flat_) {
      const math::Interval<> slopes = slopes_between(segment, segment.left.x, segment.right.x);
      const double chord = chord_.chord_slope();
      return slopes.low >= chord - noise && slopes.high <= chord + noise;
    }
    const double from = std::max(from_, segment.left.x);
    const double to = std::min(to_, segment.right.x);
    if (from > to) return true;
    const math::Interval<> slopes = slopes_between(segment, from, to);
    return (chord_.rise() > 0 ? slopes.low : -slopes.high) >= -noise;
  }

  bool keeps_convexity(const Segment<>& segment, double noise) {
    const auto [left, right] = end_second_differences(segment);
    bool kept = true;
    for (const int convexity : {sign_of(left, noise), sign_of(right, noise)}) {
      if (convexity == 0) continue;
      if (convexity == -last_convexity_) ++inflections_;
      last_convexity_ = convexity;
      const bool has_inflection = left_convexity_ * right_convexity_ < 0;
      kept =
          kept && (has_inflection ? inflections_ <= 1
                                  : convexity == left_convexity_ && convexity == right_convexity_);
    }
    return kept;
  }

  Segment<> chord_;
  bool is_flat_;
  double from_;  ///< Monotonicity is asked for from here to `to_`.
  double to_;
  int left_convexity_;
  int right_convexity_;
  int sign_ = 0;
  double lower_bound_ = 0;
  int last_convexity_ = 0;
  int inflections_ = 0;
};

/// The data's points among the spline's knots. A smoothing method answers for its own values.
class Polyline {
 public:
  Polyline(const AuditedCurve& curve, const math::Settings& settings)
      : knots_(curve.knots), settings_(settings) {
    for (Index j = 0; j < knots_.count; ++j) {
      if (knots_.x[j] == curve.data.x[std::ssize(indices_)]) indices_.push_back(j);
    }
  }

  [[nodiscard]] Index last() const { return std::ssize(indices_) - 1; }
  [[nodiscard]] Index knot(Index point) const { return indices_[static_cast<std::size_t>(point)]; }

  /// The sign of the indicator (5) or (6). An end with no given slope takes its neighbour's.
  [[nodiscard]] int convexity(Index point) const {
    if (const auto own = indicator_sign(point)) return *own;
    return indicator_sign(point == 0 ? 1 : point - 1).value_or(0);
  }

 private:
  [[nodiscard]] std::optional<int> indicator_sign(Index point) const {
    if (point == 0 && !settings_.left_slope) return std::nullopt;
    if (point == last() && !settings_.right_slope) return std::nullopt;
    const Segment<> before = chord(std::max<Index>(point - 1, 0));
    const Segment<> after = chord(std::min(point, last() - 1));
    const math::Neighbours<double> at{
        before.width(), point == 0 ? settings_.left_slope.value : before.chord_slope(),
        after.width(), point == last() ? settings_.right_slope.value : after.chord_slope()};
    const Knot<> here = knots_[knot(point)];
    return math::is_collinear(at, here.x, here.y, settings_) ? 0 : sign_of(at.s1 - at.s0);
  }

  [[nodiscard]] Segment<> chord(Index point) const {
    return {knots_[knot(point)], knots_[knot(point + 1)]};
  }

  const detail::StoredKnots& knots_;
  const math::Settings& settings_;
  std::vector<Index> indices_;
};

}  // namespace

void check_shape(const AuditedCurve& curve, math::Settings settings,
                 std::span<std::uint8_t> segments, std::span<std::uint8_t> intervals) {
  settings.convexity = true;
  if (settings.monotonicity == Monotonicity::off) settings.monotonicity = Monotonicity::strict;

  const Polyline data(curve, settings);
  for (Index point = 0; point < data.last(); ++point) {
    const Index first = data.knot(point);
    const Index end = data.knot(point + 1);
    if (curve.knots.degrees[first] == 0) continue;
    IntervalCriteria criteria(curve.segment(first), curve.segment(end - 1), data.convexity(point),
                              data.convexity(point + 1), settings);
    for (Index j = first; j < end; ++j) {
      segments[j] = criteria.broken_by(curve.segment(j));
      intervals[point] |= segments[j];
    }
  }
}

}  // namespace holdform::auditing
