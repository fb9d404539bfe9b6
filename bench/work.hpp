// The standard work, and the ways in which real batches differ from it.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

#include "holdform/holdform.hpp"

namespace holdform::bench {

inline constexpr Index standard_curves = 500'000;
inline constexpr Index standard_points = 32;
inline constexpr Index standard_targets = 64;

/// Curves one after another, each with its own x from 0 to 1, in steps that vary by a factor of
/// three. y mostly rises: its steps are uniform from -0.1 to 0.9. The seed is fixed.
struct Work {
  std::vector<Index> offsets{0};
  std::vector<double> x;
  std::vector<double> y;

  Work(Index curves, Index fewest_points, Index most_points);

  [[nodiscard]] Index curves() const { return std::ssize(offsets) - 1; }
};

/// 500,000 curves of 32 points, made once.
const Work& standard_work();

/// (j + 0.5)/count.
std::vector<double> targets(Index count = standard_targets);

/// Times `job`, after one call to touch its memory, and reports time per curve and per point.
void measure(benchmark::State& state, Index curves, Index points, const std::function<void()>& job);

benchmark::internal::Benchmark* add(const std::string& name,
                                    std::function<void(benchmark::State&)> body);

void add_peers();
void add_methods();
void add_shapes();
void add_grid();

}  // namespace holdform::bench
