// The method once more, as plainly as possible, and sharing no code with the kernels. Numbers in
// brackets are equations of Gabrielides and Sapidis (2018).
#pragma once

#include <string_view>
#include <vector>

#include "tests/core/support/curves.hpp"

namespace holdform::test::reference {

/// The rules of the variable family that are written here.
std::vector<std::string_view> rules();

/// For clean curves whose flat and collinear parts are exactly so. Also knows cubic pchip.
Row slopes(const Curve& curve, const Options& options);

/// The degrees that are right, since a bound can be an integer up to rounding.
struct DegreeRange {
  int lowest;
  int highest;
};

/// For each segment, given the slopes at the knots.
std::vector<DegreeRange> degrees(const Spline& spline, const Options& options);

/// The value or a derivative on a segment, in long double.
double evaluate(const Spline& spline, int segment, double x, int derivative);

}  // namespace holdform::test::reference
