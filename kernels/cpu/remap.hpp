#pragma once

#include "kernels/math/remap/job.hpp"

namespace holdform::cpu {

/// Carries out a remap whose memory is the host's. This CPU must have the instruction set.
Summary run(const math::RemapJob& job, const Execution& execution);

}  // namespace holdform::cpu
