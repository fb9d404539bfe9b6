// What both back ends need for single precision, beyond the formulas themselves on float lanes.
#pragma once

#include "kernels/math/job.hpp"
#include "kernels/math/quantities/derivatives.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::math {

/// A curve with more usable points is computed in double. Rounding errors add up along opt's
/// sweeps, and only the double kernels can spread one curve over many threads.
inline constexpr Index longest_single_curve = longest_whole_curve;

/// The search for a degree doubles it and adds two trials, which must stay whole in a float.
inline constexpr int highest_single_degree = 1 << 22;

/// Calls visit(number) for each number of the settings.
template <class Visit>
HOLDFORM_INLINE void for_each_number(Settings& settings, Visit visit) {
  visit(settings.left_slope.value);
  visit(settings.right_slope.value);
  visit(settings.missing_x.value);
  visit(settings.missing_y.value);
  visit(settings.max_gap.value);
  visit(settings.lambda);
  visit(settings.zeta);
  visit(settings.max_degree);
  visit(settings.sign_tolerance);
  visit(settings.flat_tolerance.value);
  visit(settings.collinear_tolerance.value);
  visit(settings.parameters.values[0]);
}

/// A job's numbers as floats. A compiler drops a conversion to double and back, so a kernel that
/// takes its settings from here has no FP64 instruction.
class SingleOptions {
 public:
  explicit SingleOptions(Job job)
      : rules_{job.ends.below.rule, job.ends.above.rule},
        fills_{static_cast<float>(job.ends.below.fill), static_cast<float>(job.ends.above.fill)} {
    float* next = numbers_;
    for_each_number(job.settings, [&](double number) { *next++ = static_cast<float>(number); });
  }

  [[nodiscard]] HOLDFORM_INLINE Settings settings(const Job& job) const {
    Settings own = job.settings;
    const float* next = numbers_;
    for_each_number(own, [&](double& number) { number = *next++; });
    own.extras = {};
    return own;
  }

  /// Whether a target can fail its curve.
  [[nodiscard]] HOLDFORM_INLINE bool may_fail() const { return ends().has(Extrapolate::error); }

  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> fails(const Site<Lane>& site) const {
    return QuantityDefaults::is_out_of_range(site, site.target, ends());
  }

  template <class Quantity, class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane at(const Site<Lane>& site) const {
    return Quantity::at(site, ends());
  }

 private:
  [[nodiscard]] HOLDFORM_INLINE Ends ends() const {
    Ends own(fills_[0], fills_[1]);
    own.below.rule = rules_[0];
    own.above.rule = rules_[1];
    return own;
  }

  float numbers_[sizeof(Settings) / sizeof(double)]{};
  Extrapolate rules_[2];
  float fills_[2];
};

/// Tells the points that are not missing.
struct UsablePoints {
  float missing_x;
  float missing_y;

  HOLDFORM_INLINE explicit UsablePoints(const Settings& settings)
      : missing_x(static_cast<float>(settings.missing_x.value)),
        missing_y(static_cast<float>(settings.missing_y.value)) {}

  /// 1 or 0, without a branch that scattered holes would defeat.
  [[nodiscard]] HOLDFORM_INLINE int count(float x, float y) const {
    const int present = is_present(x, y) ? 1 : 0;
    if (missing_y != missing_y) return present;
    return present & int{x != missing_x} & int{y != missing_y};
  }
};

/// If so, the curve goes through clean().
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> has_subnormal_chord(Lane rise, Lane chord) {
  return rise != 0 && abs(chord) < narrowest<Lane>;
}

/// A fit is evaluated in double, where a slope may be a rounding too steep for a degree that was
/// chosen in single. The segment would then leave its range, so slopes beside such degrees shrink.
template <class Curves, class Lane = typename Curves::Lane>
HOLDFORM_INLINE void leave_room_for_double(const Curves& curves) {
  curves.set_inner_slopes([&](Index i) {
    const auto is_high = max(curves.degree[i - 1], curves.degree[i]) > 3;
    return curves.slope[i] * select(is_high, Lane(1 - 4 * epsilon_of<Lane>), Lane(1));
  });
}

HOLDFORM_INLINE float even_point(Evenly evenly, Index j, float first, float last) {
  return detail::even_point(static_cast<float>(j), evenly.count, first, last);
}

}  // namespace holdform::math
