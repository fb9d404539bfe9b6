#include "holdform/bezier.hpp"

#include "holdform/detail/rows.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/refuse.hpp"
#include "kernels/cpu/float_mode.hpp"

namespace holdform {

Beziers to_bezier(const SplineView& splines, ControlPoints which) {
  engine::check_splines(splines);
  if (const Scales& scales = splines.scales; scales.log_x || scales.log_y || scales.y_period > 0) {
    engine::refuse("a fit with ", scales.log_x ? "log_x" : (scales.log_y ? "log_y" : "y_period"),
                   " has no Bezier form, since its segments are no polynomials in x and y");
  }
  const cpu::DefaultFloatMode mode;
  Beziers beziers;
  for (Index curve = 0; curve < splines.y.curves; ++curve) {
    const detail::StoredKnots knots(splines, curve);
    for (Index j = 0; j + 1 < knots.count; ++j) {
      if (knots.degrees[j] < 1) continue;
      const ControlPolygon polygon({knots[j], knots[j + 1]}, which);
      for (Index i = 0; i < polygon.size(); ++i) beziers.points.push_back(polygon[i]);
      beziers.degrees.push_back(polygon.degree());
      beziers.segment_offsets.push_back(std::ssize(beziers.points));
    }
    beziers.curve_offsets.push_back(std::ssize(beziers.degrees));
  }
  return beziers;
}

}  // namespace holdform
