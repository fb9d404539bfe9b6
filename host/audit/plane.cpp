#include "host/audit/plane.hpp"

#include <cmath>

#include "kernels/math/transform/to_plane.hpp"

namespace holdform::auditing {
namespace {

struct OneWorker {
  template <class Visit>
  void for_each(Index count, Visit visit) const {
    for (Index i = 0; i < count; ++i) visit(i);
  }
  static void logarithms(const double* from, Index count, double* to) {
    for (Index i = 0; i < count; ++i) to[i] = detail::logarithm(from[i]);
  }
  static void wait() {}
};

}  // namespace

Options on_scales_of(const Options& options, Options cleaning) {
  cleaning.log_x = options.log_x;
  cleaning.log_y = options.log_y;
  cleaning.x_period = options.x_period;
  cleaning.y_period = options.y_period;
  cleaning.lone_sample = options.lone_sample;
  if (options.log_x || options.log_y || options.x_period || options.y_period) {
    // Plane finds the given slopes itself.
    cleaning.left_slope = cleaning.right_slope = std::nullopt;
    cleaning.dydx = {};
  }
  return cleaning;
}

Plane::Scaled::Scaled(const Splines& splines) : given(splines) {
  if (given.scales.is_plain()) return;
  x.resize(given.x.size());
  y.resize(given.y.size());
  for (Index curve = 0; curve < given.size(); ++curve) {
    const Index first = given.offsets[curve];
    math::transform::scale_knots(given.x.data() + first, given.y.data() + first,
                                 given.offsets[curve + 1] - first, given.scales, x.data() + first,
                                 y.data() + first, OneWorker{});
  }
}

SplineView Plane::Scaled::view() const {
  SplineView view = given.view();
  if (given.scales.is_plain()) return view;
  view.x = ragged(x, given.offsets);
  view.y = ragged(y, given.offsets);
  return view;
}

Plane::Plane(const Splines& fitted, const Splines& data, const View& x, const Options& options)
    : knots_(fitted), data_(data), x_(x), dydx_(options.dydx) {}

double Plane::given_slope(Index curve, Index knot, math::OptionalNumber of_batch) const {
  const Splines& data = data_.given;
  double slope = of_batch.value;
  for (Index j = 0; dydx_.data != nullptr && j < x_.length(curve); ++j) {
    const double own = detail::row_of(dydx_, curve)[j];
    if (detail::row_of(x_, curve)[j] == data.x[knot] && !std::isnan(own)) slope = own;
  }
  if (data.scales.log_x) slope *= data.x[knot];
  return data.scales.log_y ? slope / data.y[knot] : slope;
}

math::Settings Plane::settings_for(Index curve, math::Settings settings) const {
  const Splines& data = data_.given;
  const Scales& scales = data.scales;
  if (scales.is_plain()) return settings;
  // The sign of a logarithm or of an angle means nothing.
  if (scales.log_y || scales.y_period > 0) settings.sign_tolerance = math::infinity;
  settings.extras = {};

  const Index first = data.offsets[curve];
  const Index last = data.offsets[curve + 1] - 1;
  if (scales.x_period > 0) {
    // Each end sees the chord across the seam.
    const auto chord_slope = [&](Index j) {
      return (data_.y[j + 1] - data_.y[j]) / (data_.x[j + 1] - data_.x[j]);
    };
    settings.left_slope = {chord_slope(last - 1)};
    settings.right_slope = {chord_slope(first)};
  } else {
    settings.left_slope = {given_slope(curve, first, settings.left_slope)};
    settings.right_slope = {given_slope(curve, last, settings.right_slope)};
  }
  return settings;
}

}  // namespace holdform::auditing
