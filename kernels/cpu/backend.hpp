#pragma once

#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Carries out a job whose memory is the host's.
Summary run(const math::Job& job, const Execution& execution);

}  // namespace holdform::cpu
