#pragma once

#include <nanobind/nanobind.h>

#include "host/bindings/calls.hpp"

namespace holdform::bindings {

/// Keyword arguments as options. None stands for the default. Raises TypeError, naming the keyword.
Request read_settings(const nanobind::dict& settings);

}  // namespace holdform::bindings
