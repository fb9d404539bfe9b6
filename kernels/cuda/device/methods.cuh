// Runs whichever method a job names, among those that a kernel was compiled for.
#pragma once

#include "kernels/cuda/kernels.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::gpu {

template <class Method, class Curve>
__device__ math::Outcome<double> fit_with(const Curve& curve, const math::Settings& settings) {
  static_assert(Method::growth * most_points_in_tile <= INT16_MAX,
                "A tile counts knots in 16 bits");
  const math::Outcome<double> outcome = Method::fit(curve, settings);
  math::mark_gaps(curve, Method::growth, settings);
  return outcome;
}

template <Half half, class Curve>
__device__ math::Outcome<double> fit_among(const Curve& curve, const math::Settings& settings) {
  math::Outcome<double> outcome;
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    if constexpr (half_of(Method::reach) == half) outcome = fit_with<Method>(curve, settings);
  });
  return outcome;
}

template <Half half, class Curve>
__device__ math::Coupling<double> couple_among(const Curve& curve, const math::Settings& settings) {
  math::Coupling<double> coupling{};
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    if constexpr (half == Half::windowed && Method::reach == math::Reach::coupled) {
      Method::fix_slopes(curve, settings);
      coupling = Method::couple(curve);
    }
  });
  return coupling;
}

}  // namespace holdform::gpu
