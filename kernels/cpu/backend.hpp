#pragma once

#include <span>

#include "kernels/math/job.hpp"

namespace holdform::cpu {

/// Carries out jobs whose memory is the host's: one, or one for each of several variables that have
/// the same x, targets and options. This CPU must have the instruction set.
Summary run(std::span<const math::Job> jobs, const Execution& execution);

}  // namespace holdform::cpu
