#pragma once

#include <span>

#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// run(), for jobs in single precision.
Summary run_single(std::span<const math::Job> jobs, const Kernels& kernels, int threads);

}  // namespace holdform::cpu
