// Answers a query on one fitted curve at a time.
#pragma once

#include "kernels/cpu/buffer.hpp"
#include "kernels/cpu/plan.hpp"

namespace holdform::cpu {

class Sampler {
 public:
  explicit Sampler(const Plan& plan) : plan_(plan) {}

  /// Writes the curve's row of results. False if Extrapolate::error forbids one of its points.
  bool sample(Index curve, const Knot<>* knots, Index count, int threads);

 private:
  void accumulate_areas();
  void accumulate_extents();
  [[nodiscard]] bool sample_range(Index curve, Index first, Index last) const;
  [[nodiscard]] bool invert(const double* values, Index count, double* out) const;
  [[nodiscard]] bool covers(const double* points, Index count) const;

  const Plan& plan_;
  Table table_{};
  Buffer<double> segment_areas_;
  Buffer<math::Area<>> areas_;
  Buffer<math::Extent> extents_;
  bool brackets_are_segments_ = false;  ///< The curve has no gap, and no turn inside a segment.
};

}  // namespace holdform::cpu
