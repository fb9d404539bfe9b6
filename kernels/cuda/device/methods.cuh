// Runs whichever method a job names, among those that a kernel was compiled for.
#pragma once

#include "kernels/cuda/kernels.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::gpu {

/// Calls visit(Method{}) for the method at this place in the list.
template <class Visit, class... Method>
HOLDFORM_INLINE void with_method(math::MethodList<Method...> /*list*/, int method, Visit visit) {
  int place = 0;
  static_cast<void>(((place++ == method && (visit(Method{}), true)) || ...));
}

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
  with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    if constexpr (half_of(Method::reach) == half) outcome = fit_with<Method>(curve, settings);
  });
  return outcome;
}

template <Half half, class Curve>
__device__ math::Coupling<double> couple_among(const Curve& curve, const math::Settings& settings) {
  math::Coupling<double> coupling{};
  with_method(math::Methods{}, settings.method, [&]<class Method>(Method) {
    if constexpr (half == Half::windowed && Method::reach == math::Reach::coupled) {
      coupling = Method::couple(curve, settings);
    }
  });
  return coupling;
}

}  // namespace holdform::gpu
