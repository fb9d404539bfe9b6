// Two solvers for a batch of Opt's systems, tridiag(1, 2, 1), interleaved in global memory.
#pragma once

#include <functional>

#include "holdform/detail/config.hpp"

namespace holdform::bench {

/// Each function waits for the device.
struct Solver {
  std::function<void()> reset;
  std::function<void()> solve;
  std::function<double()> largest_error;
};

/// The library's own sweeps, which also form the right-hand side and clamp the solution.
Solver opt_solver(int device, Index systems, int unknowns);

/// gtsvInterleavedBatch with its Thomas algorithm.
Solver cusparse_solver(int device, Index systems, int unknowns);

}  // namespace holdform::bench
