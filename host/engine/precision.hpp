// What single precision covers.
#pragma once

#include <string>

#include "kernels/math/job.hpp"

namespace holdform::engine {

/// Throws, with a list of what is covered.
[[noreturn]] void refuse_single(const std::string& problem);

/// The settings as the options' precision has them. Refuses the options that it does not cover.
math::Settings in_precision(math::Settings settings, const Options& options);

/// Refuses the data and the queries that the job's precision does not cover.
void check_precision(const math::Job& job);

}  // namespace holdform::engine
