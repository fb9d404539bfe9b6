// What the back-end suite runs on. Each binary that links the suite defines target().
#pragma once

#include <vector>

#include "holdform/options.hpp"

namespace holdform::test {

struct Target {
  std::vector<Execution> executions;  ///< Every test runs once on each.
  double scale = 1;                   ///< Multiplies the number of curves in the larger batches.
};

Target target();

}  // namespace holdform::test
