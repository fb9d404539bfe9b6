// Compares a GPU with the portable CPU code, bit for bit.
#pragma once

#include <vector>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {

/// Curves of these lengths in turn, of every shape. Every third is dirty.
Curves curves_of_lengths(const std::vector<int>& lengths, int count);

/// Lengths on both sides of each limit at which another kernel, tile or window takes over.
Curves curves_of_every_size();

/// Lengths that give every kind of tile and a long curve, at little cost.
Curves a_curve_for_each_kernel();

void expect_same_fit(const Curves& curves, const Options& options, const Execution& on);

/// By resample(), and by evaluate().
void expect_same_samples(const Curves& curves, const Points& at, const Options& options,
                         const Query& query, const Execution& on);

}  // namespace holdform::test
