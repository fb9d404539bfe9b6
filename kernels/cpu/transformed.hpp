#pragma once

#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// For a job that is_transformed().
Summary run_transformed(const math::Job& job, const Execution& execution);

}  // namespace holdform::cpu
