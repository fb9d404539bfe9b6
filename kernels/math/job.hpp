#pragma once

#include "holdform/detail/extend.hpp"
#include "holdform/options.hpp"
#include "holdform/points.hpp"
#include "holdform/splines.hpp"
#include "holdform/status.hpp"
#include "kernels/math/settings.hpp"
#include "kernels/math/traits.hpp"

namespace holdform::math {

enum class Task : std::uint8_t { fit, resample, evaluate };

/// One call, checked by the engine, as a back end receives it.
struct Job {
  Task task = Task::fit;
  Settings settings{};
  Traits method{};
  SplineView in{};             ///< x, y and the scales; to evaluate, slopes and degrees too.
  View extras[extra_kinds]{};  ///< The first `settings.extras.size()`, by column.
  SplineBuffers fitted{};      ///< Only to fit.
  Points at{View{}};           ///< This and the next two: not to fit.
  Query query{};
  MutableView out{};
  Status* status = nullptr;  ///< May be null.
  Ends ends{};               ///< Those of the query.
  detail::Rounded rounded = detail::Rounded::neither;

  [[nodiscard]] HOLDFORM_INLINE Index curves() const { return in.y.curves; }

  /// Whether a fit lists its knots, or lines up with the input's points.
  [[nodiscard]] HOLDFORM_INLINE bool stores_knots() const { return fitted.x.data != nullptr; }

  /// Whether the Bezier points of every fitted segment of degree 3 or more lie between its values.
  [[nodiscard]] HOLDFORM_INLINE bool has_bounded_segments() const {
    if (settings.has_given_slope() || settings.as_published) return false;
    return method.has_bounded_cubics ||
           (method.chooses_degrees && settings.monotonicity == Monotonicity::strict);
  }

  [[nodiscard]] HOLDFORM_INLINE bool has_lower_limits() const { return query.from.data != nullptr; }

  /// Whether a curve's x may double back.
  [[nodiscard]] HOLDFORM_INLINE bool takes_passages() const {
    return task == Task::resample && query.crossing != Crossing::off &&
           query.quantity != Quantity::inverse;
  }

  [[nodiscard]] HOLDFORM_INLINE bool takes_last_root() const {
    return query.quantity == Quantity::inverse && query.crossing == Crossing::last;
  }

  /// Whether it needs the steps in transform/ before and after the fit.
  [[nodiscard]] HOLDFORM_INLINE bool is_transformed() const {
    return !in.scales.is_plain() || in.scales.keeps_lone_samples || takes_passages() ||
           takes_last_root();
  }
};

}  // namespace holdform::math
