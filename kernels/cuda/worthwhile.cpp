// Whether a batch in host memory repays the trip to a GPU, by a rough model that favours the CPU.
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/chunk.hpp"

namespace holdform::gpu {
namespace {

// One core's time for a point.
constexpr double seconds_to_fit = 3e-9;
constexpr double seconds_to_sample = 5e-9;

// Assumed, not measured: making a context and pinning buffers, then packing and copying.
constexpr double seconds_to_start = 0.3;
constexpr double bytes_per_second = 10e9;

/// A global method gives each curve one GPU thread, so it takes many curves to fill a device.
constexpr Index fewest_global_curves = 1 << 14;

}  // namespace

bool is_worthwhile(const math::Job& job, const Execution& execution) {
  const Bounds bounds = Bounds::of(job);
  double fit_cost = job.task == math::Task::evaluate ? 0 : seconds_to_fit;
  const math::Traits method = job.method;
  if (method.reach == math::Reach::global) {
    if (job.curves() < fewest_global_curves) return false;
    fit_cost *= 2 + method.scratch_columns;
  }
  const double on_one_core = fit_cost * static_cast<double>(bounds.points) +
                             seconds_to_sample * static_cast<double>(bounds.samples);
  // Small batches end here, and never load the driver.
  if (on_one_core <= seconds_to_start) return false;
  const double on_cpu = on_one_core / thread_count(execution);
  if (on_cpu <= seconds_to_start) return false;

  const std::size_t present = inventory().devices.size();
  if (present == 0) return false;
  const auto devices =
      static_cast<double>(execution.devices.empty() ? present : execution.devices.size());
  const auto bytes = static_cast<double>(transfer_bytes(job, {0, job.curves()}));
  return seconds_to_start + bytes / (bytes_per_second * devices) < on_cpu;
}

}  // namespace holdform::gpu
