// A single curve in host memory. It needs no broadcasting, which would cost more than the curve.
#pragma once

#include <nanobind/nanobind.h>

namespace holdform::bindings {

/// The arrays are aligned, hold float64 or float32, and have at most one dimension. Returns the
/// number of the curve's Failure.
int resample_curve(nanobind::handle x, nanobind::handle y, nanobind::handle at,
                   nanobind::handle out, const nanobind::dict& settings);

}  // namespace holdform::bindings
