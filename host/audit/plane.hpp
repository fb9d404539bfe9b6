// A fit is judged in the plane of its scales, where it was made.
#pragma once

#include "holdform/options.hpp"
#include "holdform/splines.hpp"
#include "kernels/math/job.hpp"

namespace holdform::auditing {

/// The options that clean the data, with the scales of others.
Options on_scales_of(const Options& options, Options cleaning);

/// The arguments must outlive it.
class Plane {
 public:
  /// `data` has the usable points of `x` as its knots.
  Plane(const Splines& fitted, const Splines& data, const View& x, const Options& options);

  [[nodiscard]] SplineView knots() const { return knots_.view(); }
  [[nodiscard]] SplineView data() const { return data_.view(); }

  /// With the end slopes that say how a curve of at least one knot bends at its ends.
  [[nodiscard]] math::Settings settings_for(Index curve, math::Settings settings) const;

 private:
  struct Scaled {
    explicit Scaled(const Splines& splines);
    [[nodiscard]] SplineView view() const;

    const Splines& given;
    std::vector<double> x;  ///< Empty if the scales are plain.
    std::vector<double> y;
  };

  /// At one of the data's knots. NaN if there is none.
  [[nodiscard]] double given_slope(Index curve, Index knot, math::OptionalNumber of_batch) const;

  Scaled knots_;
  Scaled data_;
  View x_;
  View dydx_;
};

}  // namespace holdform::auditing
