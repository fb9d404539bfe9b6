// PCHIP beside the plain loop, over the numbers of knots and of targets.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <random>

#include "bench/jobs.hpp"
#include "bench/plain.hpp"

namespace holdform::bench {
namespace {

constexpr Index numbers_moved = 12'000'000;  ///< More than a cache holds.
constexpr int rounds = 5;

std::vector<double> uneven_targets(Index count) {
  std::mt19937_64 random(count);
  std::vector<double> at(count);
  for (double& point : at) point = static_cast<double>(random() >> 11U) * 0x1p-53;
  std::ranges::sort(at);
  return at;
}

template <class Job>
double seconds(Job job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The two take turns, and each one's best round counts.
void race(benchmark::State& state, Index knots, const std::vector<double>& at) {
  const Index count = std::ssize(at);
  const Index curves = numbers_moved / (2 * knots + count);
  const Work work(curves, knots, knots);
  std::vector<double> ours(curves * count);
  std::vector<double> theirs(ours.size());
  std::vector<Status> status(curves);
  double own_time = HUGE_VAL;
  double plain_time = HUGE_VAL;
  while (state.KeepRunning()) {
    own_time =
        std::min(own_time, seconds([&] {
                   require_success(state, resample_into(dense(work.x.data(), curves, knots),
                                                        dense(work.y.data(), curves, knots), at,
                                                        dense(ours.data(), curves, count), status,
                                                        pchip(), {}, on_cpu()));
                 }));
    plain_time = std::min(plain_time, seconds([&] {
                            plain::resample({work.x.data(), work.y.data(), curves, knots},
                                            at.data(), count, theirs.data());
                          }));
  }
  if (!std::ranges::equal(ours, theirs, [](double a, double b) { return std::abs(a - b) < 1e-9; }))
    state.SkipWithError("the results differ");
  state.counters["own_per_curve"] = own_time / static_cast<double>(curves);
  state.counters["plain_per_curve"] = plain_time / static_cast<double>(curves);
}

}  // namespace

void add_grid() {
  for (const bool is_even : {true, false}) {
    for (const Index knots : {4, 10, 32, 75, 250, 2000}) {
      for (const Index count : {1, 3, 10, 40, 150, 1000}) {
        add(std::string(is_even ? "grid/even/" : "grid/uneven/") + std::to_string(knots) + '/' +
                std::to_string(count),
            [=](auto& state) {
              race(state, knots, is_even ? targets(count) : uneven_targets(count));
            })
            ->Iterations(rounds);
      }
    }
  }
}

}  // namespace holdform::bench
