// What the measures of one curve are computed from.
#pragma once

#include <cstdint>
#include <span>

#include "holdform/audit.hpp"
#include "holdform/detail/rows.hpp"

namespace holdform::auditing {

struct AuditedCurve {
  detail::StoredKnots knots;  ///< Of the spline, with any that the method inserted.
  detail::StoredKnots data;   ///< The usable points. Only x and y, and degree 0 at a gap, count.
  bool is_periodic = false;   ///< Its last knot is its first.

  /// For each interval between two data points, the criteria that the spline breaks there.
  std::span<const std::uint8_t> breaks{};

  /// At each point left out, the error of a fit to the others.
  std::span<const double> errors{};

  bool is_linear = false;  ///< Its family is, so it turns only by corners and jumps.

  [[nodiscard]] Segment<> segment(Index j) const { return {knots[j], knots[j + 1]}; }

  /// Calls visit(segment), except for gaps.
  template <class Visit>
  void for_each_segment(Visit visit) const {
    for (Index j = 0; j + 1 < knots.count; ++j) {
      if (knots.degrees[j] != 0) visit(segment(j));
    }
  }

  /// Calls visit(left, right) for the two segments that meet at each knot.
  template <class Visit>
  void for_each_interior_knot(Visit visit) const {
    for (Index j = 1; j + 1 < knots.count; ++j) {
      if (knots.degrees[j - 1] != 0 && knots.degrees[j] != 0) visit(segment(j - 1), segment(j));
    }
    if (!is_periodic || knots.degrees[0] == 0 || knots.degrees[knots.count - 2] == 0) return;
    Segment<> last = segment(knots.count - 2);
    last.left.x = knots.x[0] - last.width();
    last.right.x = knots.x[0];
    visit(last, segment(0));
  }
};

/// Fills a row with the value of each of measures().
void measure(const AuditedCurve& curve, std::span<double> row);

/// Adds one row of measures to another, each by its pooling.
void pool(std::span<double> total, std::span<const double> row);

}  // namespace holdform::auditing
