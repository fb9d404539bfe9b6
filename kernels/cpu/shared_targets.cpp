#include "kernels/cpu/shared_targets.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/cpu/float_mode.hpp"

namespace holdform::cpu {
namespace {

constexpr unsigned hash_bits = 14;

std::size_t hash_of(double number) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(number) + 0.0F);
  return bits * 0x9e37'79b1U >> (32 - hash_bits);
}

bool is_float(double number) { return number == static_cast<float>(number); }

}  // namespace

bool may_snap(const double* points, Index count, double first, double last) {
  int found = 0;
  for (Index j = 0; j < count; ++j) {
    const auto single = static_cast<float>(points[j]);
    found |= static_cast<int>(single == static_cast<float>(first)) |
             static_cast<int>(single == static_cast<float>(last));
  }
  return found != 0;
}

SharedTargets::SharedTargets(const math::Job& job, const Kernels& kernels) : rounded_(job.rounded) {
  if (job.task == math::Task::fit || job.at.is_even || job.at.view.curves != 1) return;
  const Index count = job.at.length(0);
  if (count == 0 || count > most_targets_at_once) return;

  const DefaultFloatMode mode;
  const Index start[] = {0, count};
  double* const targets = targets_.reserve(count);
  kernels.load_rows(job.at.view, {0, 1}, {1, start}, targets);
  data_ = targets;
  ascend_ = kernels.ascends(targets, {1, start});
  if (rounded_ != detail::Rounded::neither) hash_targets(count);

  if (!ascend_ || count < 2 || job.curves() < turn) return;
  const double per_step = static_cast<double>(count - 1) / (targets[count - 1] - targets[0]);
  if (!(per_step > 0 && per_step < math::infinity)) return;
  unevenness_ = 0;
  for (Index j = 0; j < count; ++j) {
    const double off = (targets[j] - targets[0]) * per_step - static_cast<double>(j);
    unevenness_ = std::max(unevenness_, std::abs(off));
  }
  if (unevenness_ >= most_unevenness) bin_targets(count, job.curves());
}

void SharedTargets::bin_targets(Index count, Index curves) {
  constexpr Index most_bins = 1024;  // Half of a first-level cache.
  double closest = math::infinity;
  for (Index j = 1; j < count; ++j) closest = std::min(closest, data_[j] - data_[j - 1]);
  const double per_bin = 1.001 / closest;
  const double last = std::ceil((data_[count - 1] - data_[0]) * per_bin);
  if (!(last < static_cast<double>(std::min(most_bins, 4 * curves)))) return;

  double* const pairs = pairs_.reserve(2 * static_cast<Index>(last) + 2);
  const TargetBins bins{pairs, data_[0], per_bin, last};
  for (Index bin = 0, j = 0; bin <= static_cast<Index>(last); ++bin) {
    const bool is_taken =
        j < count && bins.of(data_[j]) == TargetBins::rounder + static_cast<double>(bin);
    pairs[2 * bin] = TargetBins::rounder + static_cast<double>(j);
    pairs[2 * bin + 1] = is_taken ? data_[j++] : math::infinity;
    if (j == count) bins_ = bins;  // Never, if rounding has put two in one bin.
  }
}

void SharedTargets::hash_targets(Index count) {
  for (Index j = 0; j < count; ++j) {
    if (rounded_ == detail::Rounded::knots && is_float(data_[j])) continue;
    hashes_.resize(std::size_t{1} << hash_bits);
    hashes_[hash_of(data_[j])] = true;
  }
}

bool SharedTargets::may_snap(double first, double last) const {
  const auto is_near = [&](double knot) {
    return hashes_[hash_of(knot)] && (rounded_ == detail::Rounded::knots || !is_float(knot));
  };
  return !hashes_.empty() && (is_near(first) || is_near(last));
}

}  // namespace holdform::cpu
