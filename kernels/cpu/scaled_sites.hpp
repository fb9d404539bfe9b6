// What the vector code is given to evaluate segments that were fitted on other scales.
#pragma once

#include "holdform/ends.hpp"
#include "holdform/splines.hpp"

namespace holdform::cpu {

/// Some targets, each with its segment.
struct ScaledSites {
  static constexpr Index capacity = 64;  ///< Whole groups of lanes.

  struct Knots {
    alignas(64) double x[capacity]{};
    alignas(64) double y[capacity]{};
    alignas(64) double slope[capacity]{};
  };

  Knots left;
  Knots right;
  alignas(64) double degree[capacity]{};
  alignas(64) double numbers[capacity]{};  ///< The targets, and then the results.

  Index count = 0;
  int order = 0;
  Scales scales;
  Ends ends;
  bool is_signed = false;
};

}  // namespace holdform::cpu
