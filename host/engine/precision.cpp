#include "host/engine/precision.hpp"

#include <algorithm>
#include <cmath>

#include "host/engine/methods.hpp"
#include "host/engine/option_text.hpp"
#include "host/engine/refuse.hpp"
#include "kernels/math/single.hpp"

namespace holdform::engine {
namespace {

std::string covered_rules() {
  std::vector<std::string> families;
  for (const Family family : {Family::variable, Family::cubic, Family::linear}) {
    std::vector<std::string> rules;
    for (const MethodRow& row : method_rows()) {
      if (row.family == family && row.traits.has_steps()) rules.emplace_back(row.name);
    }
    families.push_back(concatenate(name(family), " ", join(rules, ", ")));
  }
  return join(families, "; ");
}

}  // namespace

void refuse_single(const std::string& problem) {
  refuse("precision is \"single\", but ", problem,
         ". Single precision covers fit and resample, of values and first derivatives, on float32 "
         "x and y, with no log scale, period, x that doubles back, lone sample or dydx, under "
         "these rules: ",
         covered_rules());
}

math::Settings in_precision(math::Settings settings, const Options& options) {
  if (options.precision == Precision::float64) return settings;
  const MethodRow& rule = method_rows()[settings.method];
  if (!rule.traits.has_steps())
    refuse_single(concatenate("the rule is ", name(rule.family), " ", rule.name));
  for (const auto& [is_given, option] : {std::pair{options.log_x, "log_x"},
                                         {options.log_y, "log_y"},
                                         {options.x_period.has_value(), "x_period"},
                                         {options.y_period.has_value(), "y_period"},
                                         {options.lone_sample, "lone_sample"},
                                         {options.dydx.data != nullptr, "dydx"}}) {
    if (is_given) refuse_single(concatenate(option, " is given"));
  }
  for (const math::OptionalNumber slope : {settings.left_slope, settings.right_slope}) {
    if (std::abs(slope.value) > math::steepest<float>)
      refuse_single(concatenate("the end slope ", slope.value, " is too steep for it"));
  }
  // No float32 equals such a fill value, which must not round to infinity.
  if (std::isinf(static_cast<float>(settings.missing_y.value)) &&
      std::isfinite(settings.missing_y.value)) {
    settings.missing_x = settings.missing_y = {};
  }
  settings.is_single = true;
  settings.max_degree = std::min<double>(settings.max_degree, math::highest_single_degree);
  math::for_each_number(settings, [](double& number) { number = static_cast<float>(number); });
  return settings;
}

void check_precision(const math::Job& job) {
  if (!job.settings.is_single) return;
  for (const auto& [axis, view] : {std::pair{"y", job.in.y}, {"x", job.in.x}}) {
    if (view.element != Element::float32 && view.curves > 0 && view.points > 0)
      refuse_single(concatenate(axis, " holds float64"));
  }
  const Quantity quantity = job.query.quantity;
  if (quantity != Quantity::value && quantity != Quantity::first_derivative)
    refuse_single(concatenate("quantity is \"", name(quantity), "\""));
  if (job.query.crossing != Crossing::off) refuse_single("crossing is given");
}

}  // namespace holdform::engine
