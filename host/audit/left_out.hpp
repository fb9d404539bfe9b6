#pragma once

#include "holdform/holdform.hpp"

namespace holdform::auditing {

/// Fits each curve without its second, fourth, ... usable point, though always with its last, and
/// returns by how much that misses them. `data` holds the usable points as its knots. A point
/// beside a gap has no entry, and one whose thinned curve failed has NaN.
Samples misses_at_left_out_points(const View& x, const View& y, const Splines& data,
                                  Options options, const Execution& execution);

}  // namespace holdform::auditing
