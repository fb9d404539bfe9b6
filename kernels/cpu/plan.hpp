#pragma once

#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"
#include "kernels/math/traits.hpp"

namespace holdform::cpu {

/// What all threads of one call share.
struct Plan {
  const math::Job& job;
  const Kernels& kernels;
  math::Traits method;
};

}  // namespace holdform::cpu
