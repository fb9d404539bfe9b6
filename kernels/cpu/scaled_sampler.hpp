// Values and derivatives of one curve of a transformed job, in vector lanes.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/math/job.hpp"

namespace holdform::math::transform {
class Locator;
}

namespace holdform::cpu {

class ScaledSampler {
 public:
  ScaledSampler(const math::Job& job, const Kernels& kernels);

  /// Returns whether Extrapolate::error fails the curve.
  bool sample(Index curve, const math::transform::Locator& locator, bool is_signed);

 private:
  void take_knots(const math::Spline<double*>& spline);
  void locate(const math::Spline<double*>& spline);
  void copy_segments(const math::transform::Locator& locator);

  const math::Job& job_;
  const Kernels& kernels_;
  ScaledSites sites_;
  Buffer<double> targets_;
  Buffer<double> log_targets_;
  Buffer<double> out_;
  Buffer<Index> segments_;
  Buffer<double> log_x_;
  Buffer<double> log_y_;
  Buffer<double> copies_;
};

}  // namespace holdform::cpu
