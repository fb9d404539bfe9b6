#pragma once

#include "holdform/extrapolate.hpp"
#include "holdform/splines.hpp"

namespace holdform::test {

/// A kernel such as a user would write: each curve's value and two derivatives at one point.
void look_up(const SplineView& splines, double x, Extrapolate beyond, double* out);

}  // namespace holdform::test
