// Checks options. Each function throws std::invalid_argument for one that is wrong.
#pragma once

#include "holdform/options.hpp"
#include "kernels/math/settings.hpp"
#include "kernels/math/traits.hpp"

namespace holdform::engine {

/// The elements are those in which x and y are stored.
math::Settings make_settings(const Options& options, Element x = Element::float64,
                             Element y = Element::float64);

math::Traits traits_of(const math::Settings& settings);

void check(const Query& query);
void check(const Execution& execution);

}  // namespace holdform::engine
