// Whether data in host memory would be done sooner on GPUs, by a rough model that favours the CPU.
// A process that has started the driver cannot fork workers that use CUDA. So the driver is asked
// only where a GPU with fast FP64 would be chosen, and one with slow FP64 would not.
#pragma once

#include "kernels/math/job.hpp"

namespace holdform::gpu {

/// What one or more calls would cost.
struct Cost {
  double cpu_seconds = 0;        ///< On one core.
  double fp64_instructions = 0;  ///< On a GPU.
  double transfer_bytes = 0;
  double calls = 0;
  bool fills_gpu = true;  ///< Each call has enough parallel work.

  Cost& operator+=(const Cost& other);
  Cost& operator*=(double times);
};

Cost cost_of(const math::Job& job);

/// Totals for curves that are not in memory yet, each with its own x, in doubles.
struct Workload {
  math::Task task = math::Task::fit;
  math::Traits method{};
  Quantity quantity = Quantity::value;
  double curves = 0;
  double points = 0;
  double samples = 0;
  double calls = 1;
  bool is_single = false;  ///< In precision, and so in floats.
};

Cost cost_of(const Workload& work);

/// The GPUs that `execution` or else CUDA_VISIBLE_DEVICES names. One is assumed if neither does.
int expected_devices(const Execution& execution);

/// Whether such a GPU runs FP64 at 1/32 of its FP32 rate or less, as all but a few for data centres
/// do.
constexpr bool has_slow_fp64(int compute_capability) {
  return compute_capability % 10 != 0 || compute_capability > 100;
}

/// For the owner of such a GPU.
inline constexpr const char* slow_fp64_advice =
    "FP64 is slow on this GPU; for float32 data, take --precision single";

/// `processes_per_device` have the same cost, and share one link to the GPU.
bool is_faster_on_gpu(const Cost& cost, const Execution& execution, int processes_per_device = 1);

}  // namespace holdform::gpu
