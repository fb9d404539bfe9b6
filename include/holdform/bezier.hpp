// Splines as Bézier curves, for CAD: (13) and (14) of Gabrielides and Sapidis (2018).
#pragma once

#include <cstdint>
#include <vector>

#include "holdform/segment.hpp"
#include "holdform/splines.hpp"

namespace holdform {

struct ControlPoint {
  double x;
  double y;
};

/// Point j of a segment of degree k, for j from 0 to k. Also compiles as CUDA device code.
[[nodiscard]] HOLDFORM_INLINE ControlPoint control_point(const Segment<>& segment, Index j) {
  const double k = segment.left.degree;
  const auto place = static_cast<double>(j);
  if (j == 0) return {segment.left.x, segment.left.y};
  if (place == k) return {segment.right.x, segment.right.y};
  const double step = segment.width() / k;
  const double second = segment.left.y + segment.left.slope * step;
  const double last_but_one = segment.right.y - segment.right.slope * step;
  const double share = j == 1 ? 0 : (place - 1) / (k - 2);
  return {segment.left.x + place * step,
          share == 1 ? last_but_one : second + share * (last_but_one - second)};
}

enum class ControlPoints : std::uint8_t {
  /// Points 0, 1, k - 1 and k. The others lie evenly spaced between the middle two. A chord or a
  /// quadratic comes as the cubic that equals it, with degree 3.
  four,
  all,  ///< k + 1 points.
};

/// The control polygon of one segment, which must not be a gap or a step.
class ControlPolygon {
 public:
  HOLDFORM_INLINE ControlPolygon(const Segment<>& segment, ControlPoints which)
      : segment_(segment), has_all_(which == ControlPoints::all) {
    if (has_all_ || segment.left.degree >= 3) return;
    segment_.left = {segment.left.x, segment.left.y, segment.left_slope(), 3};
    segment_.right.slope = segment.right_slope();
  }

  [[nodiscard]] HOLDFORM_INLINE std::int32_t degree() const {
    return static_cast<std::int32_t>(segment_.left.degree);
  }
  [[nodiscard]] HOLDFORM_INLINE Index size() const { return has_all_ ? Index{degree()} + 1 : 4; }
  [[nodiscard]] HOLDFORM_INLINE ControlPoint operator[](Index i) const {
    return control_point(segment_, has_all_ || i < 2 ? i : degree() + (i - 3));
  }

 private:
  Segment<> segment_;
  bool has_all_;
};

/// Calls visit(polygon) for each Bézier curve of a segment. A gap has none. A step has a level
/// chord on each side of its jump that has a width, and the jump itself is not drawn.
template <class Visit>
void for_each_polygon(const Segment<>& segment, ControlPoints which, Visit visit) {
  if (segment.left.degree > 0) visit(ControlPolygon(segment, which));
  if (!segment.is_step()) return;
  const auto level = [&](double from, double to, double y) {
    if (from < to) visit(ControlPolygon({{from, y, 0, 1}, {to, y, 0, 0}}, which));
  };
  level(segment.left.x, segment.jump(), segment.left.y);
  level(segment.jump(), segment.right.x, segment.right.y);
}

/// The segments of a batch, one curve after another. A gap has none, nor has a failed curve.
struct Beziers {
  std::vector<Index> curve_offsets{0};    ///< Into `degrees` and `segment_offsets`.
  std::vector<Index> segment_offsets{0};  ///< Into `points`.
  std::vector<std::int32_t> degrees{};
  std::vector<ControlPoint> points{};
};

/// For splines in host memory. With ControlPoints::all, one segment may take millions of points.
/// Throws std::invalid_argument for log scales and angles. A periodic curve gives one period.
HOLDFORM_API Beziers to_bezier(const SplineView& splines,
                               ControlPoints which = ControlPoints::four);

}  // namespace holdform
