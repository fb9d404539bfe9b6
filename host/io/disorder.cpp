#include "host/io/disorder.hpp"

#include <algorithm>
#include <array>

namespace holdform::io {
namespace {

Index count_turns(std::span<const double> x) {
  Index turns = 0;
  int direction = 0;
  for (std::size_t j = 1; j < x.size(); ++j) {
    if (x[j] == x[j - 1]) continue;
    const int step = x[j] > x[j - 1] ? 1 : -1;
    turns += step == -direction ? 1 : 0;
    direction = step;
  }
  return turns;
}

/// Whether at most a fifth of the pairs in an even sample run against the rest. In a shuffle, half
/// of them do.
bool has_trend(std::span<const double> x) {
  std::array<double, 24> sample{};
  const std::size_t size = std::min(sample.size(), x.size());
  for (std::size_t i = 0; i < size; ++i) sample[i] = x[i * (x.size() - 1) / (size - 1)];
  Index rising = 0;
  Index falling = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      rising += sample[j] < sample[i] ? 1 : 0;
      falling += sample[j] > sample[i] ? 1 : 0;
    }
  }
  return 5 * std::min(rising, falling) <= rising + falling;
}

}  // namespace

void Disorder::add(std::span<const double> x, Index first, Index curves) {
  const Index turns = count_turns(x);
  if (turns == 0) return;
  // A shuffle turns at two points in three. A cast that goes down and up has no trend, but one
  // turn.
  if (4 * turns >= std::ssize(x) && !has_trend(x)) {
    shuffled += curves;
    return;
  }
  if (doubling_back == 0) example = first;
  doubling_back += curves;
}

}  // namespace holdform::io
