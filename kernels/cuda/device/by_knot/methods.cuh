// Runs whichever method a job names, among those that are written as steps.
#pragma once

#include "kernels/math/methods.hpp"
#include "kernels/math/traits.hpp"

namespace holdform::gpu {

template <class Curves>
__device__ __forceinline__ void fit_by_steps(const Curves& curves, const math::Settings& settings) {
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    if constexpr (math::Traits::of<Method>().has_steps()) {
      static_assert(Method::takes.with(math::Extra::dydx).size() == 1,
                    "A tile has a column for dydx, and for no other extra input");
      Method::fit(curves, settings);
    }
  });
}

}  // namespace holdform::gpu
