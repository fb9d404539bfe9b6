#pragma once

#include "holdform/options.hpp"
#include "kernels/math/extras.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

/// A number that the caller may leave out. Unlike std::optional, device code can read it.
struct OptionalNumber {
  double value = not_a_number;

  HOLDFORM_INLINE explicit operator bool() const { return value == value; }
};

/// The numbers that a rule derives from its own options. The rule says what each one means.
struct RuleParameters {
  double values[2]{};
};

/// Options once checked, as plain data that a kernel takes by value.
struct Settings {
  int method = 0;          ///< Its place in Methods.
  bool is_single = false;  ///< In precision. The numbers below are then all floats.
  OptionalNumber left_slope;
  OptionalNumber right_slope;

  OptionalNumber missing_x;  ///< The fill value, rounded as x is stored.
  OptionalNumber missing_y;
  Duplicates duplicates = Duplicates::fail;
  OptionalNumber max_gap;

  bool sign = true;
  Monotonicity monotonicity = Monotonicity::strict;
  double lambda = 0;
  bool convexity = true;
  double zeta = 0;
  double max_degree = 0;
  bool as_published = false;
  double sign_tolerance = 0;
  OptionalNumber flat_tolerance;
  OptionalNumber collinear_tolerance;

  int polygon = 0;
  bool require_convexity = false;
  Smoothing smoothing = Smoothing::off;
  Loss smoothing_loss = Loss::squared;

  Extras extras;  ///< Those that were given.
  RuleParameters parameters;

  [[nodiscard]] HOLDFORM_INLINE bool has_dydx() const { return extras.has(Extra::dydx); }

  /// Whether any curve may have one.
  [[nodiscard]] HOLDFORM_INLINE bool has_given_slope() const {
    return left_slope || right_slope || has_dydx();
  }
};

}  // namespace holdform::math
