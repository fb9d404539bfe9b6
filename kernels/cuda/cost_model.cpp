#include "kernels/cuda/cost_model.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <sstream>
#include <string>

#include "holdform/cuda.hpp"
#include "kernels/cuda/job_views.hpp"
#include "kernels/math/single.hpp"

namespace holdform::gpu {
namespace {

// Assumed, not measured.
constexpr double seconds_to_start = 0.3;          // The driver and a context.
constexpr double seconds_per_call = 2e-3;         // Threads, streams and buffers.
constexpr double bytes_per_second = 10e9;         // Packing and copying.
constexpr double slow_fp64_per_second = 0.24e12;  // An L4's or an A10's.

/// For opt and pchip, the FP64 slots of docs/gpu.md are from 14 to 17 for each ns of the CPU's.
constexpr double fp64_per_cpu_nanosecond = 15;
constexpr double single_speedup = 1.5;

/// A global method gives each curve one GPU thread, so it takes many curves to fill a device.
constexpr double fewest_global_curves = 1 << 14;

// The CPU's times are those of docs/performance.md, in ns for a curve of this
// size. Rules with the same traits get the time of the fastest among them.
constexpr double benchmark_points = 32;
constexpr double benchmark_samples = 64;

double fit_nanoseconds(const math::Traits& method) {
  const double by_family = method.growth > 1        ? 310 * method.growth
                           : method.chooses_degrees ? 114
                                                    : 75;
  if (method.locality != math::Locality::global) return by_family;
  // A solver's time goes with its workspace: minimal has 4 columns, and sdde-qp 126.
  return std::max({by_family, 220.0, 88.0 * method.scratch_columns});
}

double sample_nanoseconds(const Workload& work) {
  const bool has_powers = work.task == math::Task::evaluate || work.method.chooses_degrees;
  const double values = has_powers ? 171 : 71;
  switch (work.quantity) {
    case Quantity::first_derivative:
      return values + 96;
    case Quantity::second_derivative:
      return values + 319;
    case Quantity::integral:
      return values + 383;
    case Quantity::inverse:
      return values + 1148;
    default:
      return values;
  }
}

/// A shared row counts once for each curve.
double total_points(const View& view, Index curves) {
  if (view.curves == 0) return 0;
  return static_cast<double>(view.curves == 1 ? view.length(0) * curves
                                              : points_in(view, {0, curves}));
}

}  // namespace

Cost& Cost::operator+=(const Cost& other) {
  cpu_seconds += other.cpu_seconds;
  fp64_instructions += other.fp64_instructions;
  transfer_bytes += other.transfer_bytes;
  calls += other.calls;
  fills_gpu = fills_gpu && other.fills_gpu;
  return *this;
}

Cost& Cost::operator*=(double times) {
  cpu_seconds *= times;
  fp64_instructions *= times;
  transfer_bytes *= times;
  calls *= times;
  return *this;
}

Cost cost_of(const Workload& work) {
  constexpr double per_point = 2 * sizeof(double);
  constexpr double per_knot = 3 * sizeof(double) + sizeof(std::int32_t);
  const bool fits = work.task != math::Task::evaluate;
  const double input = (fits ? per_point : per_knot) * work.points;
  const double output = work.task == math::Task::fit ? per_knot * work.points * work.method.growth
                                                     : sizeof(double) * work.samples;
  const double fitting = fits ? fit_nanoseconds(work.method) * work.points / benchmark_points : 0;
  const double sampling = sample_nanoseconds(work) * work.samples / benchmark_samples;
  const bool is_single = work.is_single && work.points <= math::longest_single_curve * work.curves;
  return {.cpu_seconds = 1e-9 * (fitting + sampling) / (is_single ? single_speedup : 1),
          .fp64_instructions = is_single ? 0 : fp64_per_cpu_nanosecond * (fitting + sampling),
          .transfer_bytes = (work.is_single ? input / 2 : input) + output,
          .calls = work.calls,
          .fills_gpu = work.method.locality != math::Locality::global ||
                       work.curves >= fewest_global_curves * work.calls};
}

Cost cost_of(const math::Job& job) {
  Cost cost = cost_of(Workload{.task = job.task,
                               .method = job.method,
                               .quantity = job.query.quantity,
                               .curves = static_cast<double>(job.curves()),
                               .points = total_points(job.in.y, job.curves()),
                               .samples = total_points(job.out, job.curves()),
                               .is_single = job.settings.is_single});
  cost.transfer_bytes = static_cast<double>(transfer_bytes(job, {0, job.curves()}));
  return cost;
}

int expected_devices(const Execution& execution) {
  if (!execution.devices.empty()) return static_cast<int>(execution.devices.size());
  const char* const visible = std::getenv("CUDA_VISIBLE_DEVICES");
  if (visible == nullptr) return 1;
  // CUDA reads up to the first entry that is neither an index nor a UUID, such as -1.
  int count = 0;
  std::istringstream list(visible);
  for (std::string entry; std::getline(list >> std::ws, entry, ','); ++count) {
    if (entry.starts_with("MIG-")) return std::max(count, 1);  // Most drivers show only one.
    if (!entry.starts_with("GPU-") && std::isdigit(static_cast<unsigned char>(entry[0])) == 0)
      break;
  }
  return count;
}

bool is_faster_on_gpu(const Cost& cost, const Execution& execution, int processes_per_device) {
  if (!cost.fills_gpu || cost.cpu_seconds <= seconds_to_start) return false;
  const int devices = expected_devices(execution);
  if (devices == 0) return false;
  const double share = static_cast<double>(processes_per_device) / devices;
  const double allowed =
      cost.cpu_seconds / thread_count(execution) - seconds_to_start - seconds_per_call * cost.calls;
  // The kernels overlap the transfer.
  if (share * cost.transfer_bytes / bytes_per_second >= allowed) return false;
  if (share * cost.fp64_instructions / slow_fp64_per_second < allowed) return true;
  return std::ranges::none_of(inventory().devices, [&](const Device& device) {
    return has_slow_fp64(device.compute_capability) &&
           (execution.devices.empty() || std::ranges::count(execution.devices, device.ordinal) > 0);
  });
}

}  // namespace holdform::gpu
