#include "kernels/cpu/scaled_sampler.hpp"

#include <algorithm>

#include "kernels/cpu/layout.hpp"
#include "kernels/math/transform/results.hpp"

namespace holdform::cpu {
namespace {

constexpr Index targets_at_once = 256;

}  // namespace

ScaledSampler::ScaledSampler(const math::Job& job, const Kernels& kernels)
    : job_(job),
      kernels_(kernels),
      sites_{.order = math::transform::order_of(job.query),
             .scales = job.in.scales,
             .ends = job.ends} {
  sites_.segments = segments_.reserve(targets_at_once);
  sites_.targets = sites_.log_targets = targets_.reserve(targets_at_once);
  if (sites_.scales.log_x) sites_.log_targets = log_targets_.reserve(targets_at_once);
  sites_.out = out_.reserve(targets_at_once);
}

bool ScaledSampler::sample(Index curve, const math::transform::Locator& locator, bool is_signed) {
  sites_.is_signed = is_signed;
  if (locator.ascends()) take_knots(locator.spline());
  const Index count = job_.at.length(curve);
  double* const targets = targets_.data();
  bool missed = false;
  for (Index first = 0; first < count; first += targets_at_once) {
    const Index start[] = {0, sites_.count = std::min(targets_at_once, count - first)};
    if (locator.moves_targets()) {
      for (Index i = 0; i < sites_.count; ++i) targets[i] = locator.target(first + i).x;
    } else {
      kernels_.load_rows(part_of(job_.at.view, curve, first, sites_.count), {0, 1}, {1, start},
                         targets);
    }
    locator.ascends() ? locate(locator.spline()) : copy_segments(locator);
    if (sites_.scales.log_x) kernels_.logarithms(targets, sites_.count, log_targets_.data());
    missed |= kernels_.sample_scaled(sites_);
    kernels_.store_rows(sites_.out, {1, start}, {0, 1},
                        part_of(job_.out, curve, first, sites_.count));
  }
  return missed;
}

void ScaledSampler::take_knots(const math::Spline<double*>& spline) {
  sites_.logs = spline;
  sites_.y = spline.y;
  if (sites_.scales.log_x)
    kernels_.logarithms(spline.x, spline.count, sites_.logs.x = log_x_.reserve(spline.count));
  if (sites_.scales.log_y)
    kernels_.logarithms(spline.y, spline.count, sites_.logs.y = log_y_.reserve(spline.count));
}

void ScaledSampler::locate(const math::Spline<double*>& spline) {
  const Index knots[] = {0, spline.count};
  const Index results[] = {0, sites_.count};
  Sampling sampling;
  sampling.splines = spline;
  sampling.knots = {1, knots};
  sampling.results = {1, results};
  sampling.targets = sites_.targets;
  sampling.targets_ascend = kernels_.ascends(sites_.targets, sampling.results);
  sampling.segment = segments_.data();
  kernels_.locate(sampling);
}

/// Gives each target two knots of its own, in ascending x.
void ScaledSampler::copy_segments(const math::transform::Locator& locator) {
  const Index knots = 2 * sites_.count;
  double* const copies = copies_.reserve(4 * knots);
  const math::Spline<double*> pairs{
      knots, copies, copies + knots, copies + 2 * knots, copies + 3 * knots, {}};
  for (Index i = 0; i < sites_.count; ++i) {
    const auto [left, right] = locator.segment(locator.find(sites_.targets[i]));
    pairs.set(2 * i, left);
    pairs.set(2 * i + 1, right);
    segments_.data()[i] = 2 * i;
  }
  std::fill_n(segments_.data() + sites_.count, 2 * turn, 0);
  take_knots(pairs);
}

}  // namespace holdform::cpu
