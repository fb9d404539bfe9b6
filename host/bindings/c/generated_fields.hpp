// Generated from host/engine/option_table.cpp by the target `generate`. Do not edit.
// clang-format off
#pragma once

#include "holdform/holdform.h"
#include "host/bindings/calls.hpp"

namespace holdform::bindings {

/// Calls visit(name, C field, C++ field) for each option.
template <class Visit>
void for_each_field(holdform_options& c, Request& request, Visit visit) {
  visit("family", c.family, request.options.family);
  visit("slopes", c.slopes, request.options.slopes);
  visit("left_slope", c.left_slope, request.options.left_slope);
  visit("right_slope", c.right_slope, request.options.right_slope);
  visit("mean_weight", c.mean_weight, request.options.mean_weight);
  visit("costantini_q", c.costantini_q, request.options.costantini_q);
  visit("costantini_k", c.costantini_k, request.options.costantini_k);
  visit("gasparo_phi", c.gasparo_phi, request.options.gasparo_phi);
  visit("beatson_chi", c.beatson_chi, request.options.beatson_chi);
  visit("frey_sweeps", c.frey_sweeps, request.options.frey_sweeps);
  visit("missing", c.missing, request.options.missing);
  visit("duplicates", c.duplicates, request.options.duplicates);
  visit("max_gap", c.max_gap, request.options.max_gap);
  visit("sign", c.sign, request.options.sign);
  visit("monotonicity", c.monotonicity, request.options.monotonicity);
  visit("lambda", c.lambda, request.options.lambda);
  visit("convexity", c.convexity, request.options.convexity);
  visit("zeta", c.zeta, request.options.zeta);
  visit("max_degree", c.max_degree, request.options.max_degree);
  visit("sign_tolerance", c.sign_tolerance, request.options.sign_tolerance);
  visit("flat_tolerance", c.flat_tolerance, request.options.flat_tolerance);
  visit("collinear_tolerance", c.collinear_tolerance, request.options.collinear_tolerance);
  visit("as_published", c.as_published, request.options.as_published);
  visit("polygon", c.polygon, request.options.polygon);
  visit("require_convexity", c.require_convexity, request.options.require_convexity);
  visit("insert_knots", c.insert_knots, request.options.insert_knots);
  visit("smoothing", c.smoothing, request.options.smoothing);
  visit("tension", c.tension, request.extra(math::Extra::tension));
  visit("quantity", c.quantity, request.query.quantity);
  visit("extrapolate", c.extrapolate, request.query.extrapolate);
  visit("from", c.from, request.from);
  visit("backend", c.backend, request.execution.backend);
  visit("threads", c.threads, request.execution.threads);
  visit("log_x", c.log_x, request.options.log_x);
  visit("log_y", c.log_y, request.options.log_y);
  visit("x_period", c.x_period, request.options.x_period);
  visit("y_period", c.y_period, request.options.y_period);
  visit("lone_sample", c.lone_sample, request.options.lone_sample);
  visit("extrapolate_above", c.extrapolate_above, request.query.extrapolate_above);
  visit("fill_below", c.fill_below, request.query.fill_below);
  visit("fill_above", c.fill_above, request.query.fill_above);
  visit("crossing", c.crossing, request.query.crossing);
  visit("dydx", c.dydx, request.extra(math::Extra::dydx));
  visit("smoothing_loss", c.smoothing_loss, request.options.smoothing_loss);
  visit("precision", c.precision, request.options.precision);
}

}  // namespace holdform::bindings
