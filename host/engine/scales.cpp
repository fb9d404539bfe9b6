#include "host/engine/scales.hpp"

#include "holdform/holdform.hpp"
#include "host/engine/methods.hpp"
#include "host/engine/refuse.hpp"
#include "kernels/math/quantities.hpp"

namespace holdform {
namespace engine {
namespace {

void exclude(bool is_both, const char* option, const char* other) {
  if (is_both) refuse(option, " cannot be combined with ", other);
}

detail::Rounded rounding_of(const math::Job& job) {
  if (job.at.is_even || math::traits_of(job.query.quantity).target_axis != math::Axis::x)
    return detail::Rounded::neither;
  const bool has_float_points = job.at.view.element == Element::float32;
  if (!job.in.scales.has_float32_x && job.in.x.element != Element::float32)
    return has_float_points ? detail::Rounded::points : detail::Rounded::neither;
  const bool has_double_limits =
      job.has_lower_limits() && job.query.from.element == Element::float64;
  return !has_float_points || has_double_limits ? detail::Rounded::knots : detail::Rounded::neither;
}

}  // namespace

void check_scales(const Scales& scales) {
  for (const double period : {scales.x_period, scales.y_period}) {
    if (!(period >= 0 && period < math::infinity))
      refuse("scales has the period ", period, ", but it must be finite, and 0 or above");
  }
  exclude(scales.log_x && scales.x_period > 0, "log_x", "x_period");
  exclude(scales.log_y && scales.y_period > 0, "log_y", "y_period");
}

void check_scales(const Options& options, int method) {
  check_scales(scales_of({}, options));
  if (!options.x_period) return;
  exclude(options.left_slope || options.right_slope, "x_period", "given end slopes");
  const MethodRow& rule = method_rows()[method];
  if (rule.traits.locality == math::Locality::global) {
    refuse("x_period is given, but the rule ", rule.name,
           " cannot be periodic; opt can, and so can the local rules, such as pchip");
  }
}

Ends ends_of(const Query& query) {
  const Extrapolate above = query.extrapolate_above.value_or(query.extrapolate);
  return {query.fill_below ? End(*query.fill_below) : End(query.extrapolate),
          query.fill_above ? End(*query.fill_above) : End(above)};
}

void complete_query(math::Job& job) {
  job.ends = ends_of(job.query);
  job.rounded = rounding_of(job);
  const Scales& scales = job.in.scales;
  if (job.query.quantity == Quantity::integral) {
    const auto lacks_integral = [](bool is_given, const char* option) {
      if (is_given)
        refuse("an integral is not available with ", option, "; resample, and integrate that");
    };
    lacks_integral(scales.log_x, "log_x");
    lacks_integral(scales.log_y, "log_y");
    lacks_integral(scales.y_period > 0, "y_period");
    exclude(job.takes_passages(), "an integral", "crossing");
  }
  if (!job.takes_passages()) return;
  exclude(scales.x_period > 0, "crossing", "x_period");
  exclude(job.settings.has_given_slope(), "crossing", "given slopes");
}

}  // namespace engine

Scales scales_of(const View& x, const Options& options) {
  return {.log_x = options.log_x,
          .log_y = options.log_y,
          .has_float32_x = x.element == Element::float32,
          .keeps_lone_samples = options.lone_sample,
          .x_period = options.x_period.value_or(0),
          .y_period = options.y_period.value_or(0)};
}

}  // namespace holdform
