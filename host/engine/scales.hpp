// Checks what is asked of scales, ends and crossings. Each function throws std::invalid_argument.
#pragma once

#include "kernels/math/job.hpp"

namespace holdform::engine {

/// For a fit by one of methods().
void check_scales(const Options& options, int method);

/// For a stored fit.
void check_scales(const Scales& scales);

Ends ends_of(const Query& query);

/// Gives a job its ends, and its treatment of mixed precision. It must have its scales and its
/// query.
void complete_query(math::Job& job);

}  // namespace holdform::engine
