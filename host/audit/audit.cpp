#include "holdform/audit.hpp"

#include <cmath>
#include <limits>

#include "holdform/holdform.hpp"
#include "host/audit/left_out.hpp"
#include "host/audit/shape.hpp"
#include "host/engine/ignored_options.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cpu/float_mode.hpp"
#include "kernels/cpu/threads.hpp"

namespace holdform {
namespace {

/// The points that remain after cleaning, as the knots of a fit that neither adds nor moves any.
Splines usable_points(const View& x, const View& y, const Options& options,
                      const Execution& execution) {
  return fit(x, y,
             {.family = Family::cubic,
              .slopes = "pchip",
              .missing = options.missing,
              .duplicates = options.duplicates,
              .max_gap = options.max_gap},
             execution);
}

std::span<double> row_of(Audit& audit, Index curve) {
  const std::size_t width = measures().size();
  return std::span(audit.values).subspan(static_cast<std::size_t>(curve) * width, width);
}

void audit_curve(Audit& audit, Index curve, const Splines& data, const Samples& errors,
                 const math::Settings& settings) {
  auditing::AuditedCurve audited{{audit.splines.view(), curve}, {data.view(), curve}};
  std::vector<std::uint8_t> intervals(audited.data.count - 1);
  auditing::check_shape(audited, settings,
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

  result.breaks.resize(splines.x.size());
  result.values.assign(splines.status.size() * measures().size(),
                       std::numeric_limits<double>::quiet_NaN());
  constexpr Index chunk_size = 64;
  cpu::DynamicSchedule curves(splines.size(), chunk_size);
  cpu::on_threads(curves.useful(thread_count(execution)), [&] {
    curves.drain([&](Index first, Index end) {
      for (Index curve = first; curve < end; ++curve) {
        if (splines.status[curve].ok()) audit_curve(result, curve, data, errors, settings);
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
