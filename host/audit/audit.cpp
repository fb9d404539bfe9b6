#include "holdform/audit.hpp"

#include <cmath>
#include <limits>
#include <optional>

#include "holdform/holdform.hpp"
#include "host/audit/left_out.hpp"
#include "host/audit/plane.hpp"
#include "host/audit/shape.hpp"
#include "host/engine/ignored_options.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/float_mode.hpp"
#include "kernels/cpu/threads.hpp"

namespace holdform {
namespace {

/// No dydx can be this steep, so in usable_points() it marks an end that has none.
constexpr double no_slope = std::numeric_limits<double>::max();

/// The points that remain after cleaning, as the knots of a fit that neither adds nor moves any.
Splines usable_points(const View& x, const View& y, const Options& options,
                      const Execution& execution) {
  const auto end_slope = options.dydx.data != nullptr ? std::optional(no_slope) : std::nullopt;
  const Options cleaning{.family = Family::cubic,
                         .slopes = "pchip",
                         .left_slope = end_slope,
                         .right_slope = end_slope,
                         .missing = options.missing,
                         .duplicates = options.duplicates,
                         .max_gap = options.max_gap,
                         .dydx = options.dydx};
  return fit(x, y, auditing::on_scales_of(options, cleaning), execution);
}

/// A curve's own end slopes say how its ends bend, as those of the batch do.
math::Settings with_own_end_slopes(math::Settings settings, const detail::StoredKnots& data) {
  if (!settings.has_dydx()) return settings;
  if (const double left = data.slopes[0]; left != no_slope) settings.left_slope = {left};
  if (const double right = data.slopes[data.count - 1]; right != no_slope)
    settings.right_slope = {right};
  return settings;
}

std::span<double> row_of(Audit& audit, Index curve) {
  const std::size_t width = measures().size();
  return std::span(audit.values).subspan(static_cast<std::size_t>(curve) * width, width);
}

void audit_curve(Audit& audit, Index curve, const auditing::Plane& plane, const Samples& errors,
                 const math::Settings& settings) {
  auditing::AuditedCurve audited{{plane.knots(), curve}, {plane.data(), curve}};
  audited.is_periodic = audit.splines.scales.x_period > 0;
  std::vector<std::uint8_t> intervals(audited.data.count - 1);
  auditing::check_shape(audited, with_own_end_slopes(settings, audited.data),
                        std::span(audit.breaks).subspan(audit.splines.offsets[curve]), intervals);
  audited.breaks = intervals;
  audited.is_linear = engine::traits_of(settings).linear_degree != 0;
  if (errors.status[curve].ok()) audited.errors = errors[curve];
  auditing::measure(audited, row_of(audit, curve));
}

}  // namespace

std::string_view name(Criterion criterion) {
  switch (criterion) {
    case Criterion::sign:
      return "sign";
    case Criterion::monotonicity:
      return "monotonicity";
    case Criterion::convexity:
      return "convexity";
  }
  return {};
}

AuditTotals& AuditTotals::operator+=(const AuditTotals& other) {
  summary += other.summary;
  for (const auto& [degree, count] : other.degrees) degrees[degree] += count;
  auditing::pool(values, other.values);
  return *this;
}

Audit audit(const View& x, const View& y, const Options& options, const Execution& execution) {
  const cpu::DefaultFloatMode mode;
  if (options.precision != Precision::float64) engine::refuse_single("this is an audit");
  Audit result{.splines = fit(x, y, options, execution)};
  const Splines& splines = result.splines;
  const Splines data = usable_points(x, y, options, execution);
  const Samples errors = auditing::left_out_errors(x, y, data, options, execution);
  const math::Settings settings = engine::make_settings(options);
  const auditing::Plane plane(splines, data, x, options);

  result.breaks.resize(splines.x.size());
  result.values.assign(splines.status.size() * measures().size(),
                       std::numeric_limits<double>::quiet_NaN());
  constexpr Index chunk_size = 64;
  cpu::DynamicSchedule curves(splines.size(), chunk_size);
  cpu::on_threads(curves.useful(thread_count(execution)), [&] {
    curves.drain([&](Index first, Index end) {
      for (Index curve = first; curve < end; ++curve) {
        if (splines.status[curve].ok())
          audit_curve(result, curve, plane, errors, plane.settings_for(curve, settings));
      }
    });
  });

  // In order, so that the totals do not depend on the threads.
  result.totals.summary =
      engine::with_note(splines.summary, options, settings, engine::Purpose::audit);
  for (Index curve = 0; curve < splines.size(); ++curve) {
    if (splines.status[curve].ok()) auditing::pool(result.totals.values, row_of(result, curve));
  }
  for (const std::int32_t degree : splines.degrees) {
    if (degree != 0) ++result.totals.degrees[degree];
  }
  return result;
}

}  // namespace holdform
