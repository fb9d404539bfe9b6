#include "host/bindings/analysis.hpp"

#include <algorithm>

#include "holdform/detail/rows.hpp"
#include "holdform/error_bound.hpp"
#include "host/bindings/flatten.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::bindings {
namespace {

using engine::refuse;

void require_shapes(const Knots& knots) {
  for (const Array* array : {&knots.x, &knots.y, &knots.slopes, &knots.degrees})
    require_shape(*array);
}

void check_error_bound_output(const MutableView& out, const View& y) {
  engine::check_curves(out, "out");
  if (out.curves != y.curves) refuse("out has ", out.curves, " curves, but knots has ", y.curves);
  for (Index curve = 0; curve < y.curves; ++curve) {
    if (out.length(curve) == y.length(curve)) continue;
    refuse("out has ", out.length(curve), " points for curve ", curve, ", but knots has ",
           y.length(curve));
  }
}

}  // namespace

Audit audit(const Array& x, const Array& y, const Request& request) {
  if (request.device) refuse("options has on_device set, but an audit takes host memory");
  require_shape(x);
  Flattener batch(y);
  Options options = request.options;
  for (int kind = 0; kind < math::extra_kinds; ++kind)
    options.*math::extra_inputs[kind].view = batch.rows(request.extras[kind]);
  return holdform::audit(batch.rows(x), batch.rows(y), options, request.execution);
}

void add_totals(std::span<double> totals, std::span<const double> other) {
  for (const std::size_t size : {totals.size(), other.size()}) {
    if (size != measures().size())
      refuse("totals has ", size, " entries, but there are ", measures().size(), " measures");
  }
  AuditTotals sum{.values = {totals.begin(), totals.end()}};
  sum += {.values = {other.begin(), other.end()}};
  std::ranges::copy(sum.values, totals.begin());
}

const char* pooling_name(Pooling pooling) {
  switch (pooling) {
    case Pooling::sum:
      return "sum";
    case Pooling::maximum:
      return "maximum";
    case Pooling::root_mean_square:
      return "root-mean-square";
  }
  return "";
}

void error_bounds(const Knots& knots, const Array& out) {
  require_shapes(knots);
  if (knots.scales.log_x || knots.scales.log_y || knots.scales.y_period > 0) {
    refuse("a fit with log_x, log_y or y_period has no error bound for each segment; ",
           "an audit gives the largest of each curve, in the plane of its scales");
  }
  const Slabs slabs({&knots.x, &knots.y, &knots.slopes, &knots.degrees, &out}, {}, false);
  if (product(out.batch_shape()) != product(knots.y.batch_shape())) {
    refuse("out has ", product(out.batch_shape()), " curves, but knots has ",
           product(knots.y.batch_shape()));
  }
  for (Index slab = 0; slab < slabs.count(); ++slab) {
    const auto rows = [&](const Array& array) { return slabs.rows(array, slab); };
    const SplineView splines{rows(knots.x), rows(knots.y), rows(knots.slopes), rows(knots.degrees)};
    const MutableView bounds = rows(out);
    engine::check_splines(splines);
    check_error_bound_output(bounds, splines.y);
    for (Index curve = 0; curve < bounds.curves; ++curve) {
      const detail::StoredKnots own(splines, curve);
      const detail::MutableRow row = detail::row_of(bounds, curve);
      for (Index j = 0; j < bounds.length(curve); ++j)
        row.set(j, j + 1 < own.count ? error_bound({own[j], own[j + 1]}) : detail::not_a_number);
    }
  }
}

Beziers to_bezier(const Knots& knots, std::string_view points) {
  if (points != "four" && points != "all")
    refuse("points is \"", points, "\", but must be one of: four, all");
  require_shapes(knots);
  Flattener batch(knots.y);
  return holdform::to_bezier({batch.rows(knots.x), batch.rows(knots.y), batch.rows(knots.slopes),
                              batch.rows(knots.degrees), knots.scales},
                             points == "all" ? ControlPoints::all : ControlPoints::four);
}

Surface refine(const Array& x, const Array& y, const Array& z, const RefineOptions& options,
               const Execution& execution) {
  // With two dimensions at most, nothing is copied, so the view outlives its Flattener.
  const auto rows = [](const Array& array) {
    if (array.shape.size() > 2)
      refuse(array.name, " has rank ", array.shape.size(), ", but must have 1 or 2");
    return Flattener(array).rows(array);
  };
  return holdform::refine(rows(x), rows(y), rows(z), options, execution);
}

}  // namespace holdform::bindings
