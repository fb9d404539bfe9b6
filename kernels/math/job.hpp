#pragma once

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
  SplineView in{};             ///< x and y; to evaluate, slopes and degrees too.
  View extras[extra_kinds]{};  ///< The first `settings.extras.size()`, by column.
  SplineBuffers fitted{};      ///< Only to fit.
  Points at{View{}};           ///< This and the next two: not to fit.
  Query query{};
  MutableView out{};
  Status* status = nullptr;  ///< May be null.

  [[nodiscard]] HOLDFORM_INLINE Index curves() const { return in.y.curves; }

  /// Whether a fit lists its knots, or lines up with the input's points.
  [[nodiscard]] HOLDFORM_INLINE bool stores_knots() const { return fitted.x.data != nullptr; }

  [[nodiscard]] HOLDFORM_INLINE bool has_lower_limits() const { return query.from.data != nullptr; }
};

}  // namespace holdform::math
