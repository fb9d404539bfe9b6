// Jobs in host memory: shares them among couriers on the chosen devices.
//
// Only threads that are started here ever select a device, so the caller's current one never
// changes.
#include <algorithm>
#include <exception>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/courier.hpp"

namespace holdform::gpu {
namespace {

/// One for each of packing, copying and computing.
constexpr int couriers_per_device = 3;

/// Smaller chunks would not repay their launches, nor larger ones the pinning of their buffers.
constexpr std::size_t least_chunk_bytes = std::size_t{1} << 20;
constexpr std::size_t most_chunk_bytes = std::size_t{32} << 20;

std::vector<int> chosen_devices(const Execution& execution) {
  const Inventory found = inventory();
  if (found.devices.empty()) throw BackendError("cannot use CUDA: " + found.problem);
  std::vector<int> usable;
  std::string list;
  for (const Device& device : found.devices) {
    usable.push_back(device.ordinal);
    list += (list.empty() ? "" : ", ") + std::to_string(device.ordinal);
  }
  for (const int ordinal : execution.devices) {
    if (std::ranges::count(usable, ordinal) == 0) {
      throw BackendError("cannot use CUDA device " + std::to_string(ordinal) +
                         ": the usable devices are " + list);
    }
  }
  return execution.devices.empty() ? usable : execution.devices;
}

/// What the couriers' threads have in common.
class Depot {
 public:
  Depot(const math::Job& job, std::size_t couriers)
      : job_(job),
        waiting_{0, job.curves()},
        chunk_bytes_(std::clamp(transfer_bytes(job, waiting_) / couriers, least_chunk_bytes,
                                most_chunk_bytes)) {}

  /// Empty once all curves are taken, or a courier has failed.
  Range take() {
    const std::scoped_lock lock(mutex_);
    return waiting_.size() > 0 && !error_ ? cut_front(job_, waiting_, chunk_bytes_) : Range{};
  }

  /// Starts a thread that calls work(courier) on this device.
  template <class Work>
  std::jthread dispatch(int device, int shares, Work work) {
    return std::jthread([this, device, shares, work] {
      try {
        check(cudaSetDevice(device), "select a device");
        Courier courier(job_, shares);
        work(courier);
        const std::scoped_lock lock(mutex_);
        summary_ += courier.summary();
        too_large_.insert(too_large_.end(), courier.too_large().begin(), courier.too_large().end());
      } catch (...) {
        const std::scoped_lock lock(mutex_);
        if (!error_) error_ = std::current_exception();
      }
    });
  }

  // These two are for when every thread has ended.

  std::vector<Index> take_too_large() {
    if (error_) std::rethrow_exception(error_);
    return std::exchange(too_large_, {});
  }

  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  const math::Job& job_;
  std::mutex mutex_;
  Range waiting_;
  std::size_t chunk_bytes_;
  Summary summary_;
  std::vector<Index> too_large_;
  std::exception_ptr error_;
};

}  // namespace

Summary run(const math::Job& job, const Execution& execution) {
  const std::vector<int> devices = chosen_devices(execution);
  std::vector<Range> first_ranges(couriers_per_device * devices.size());
  Depot depot(job, first_ranges.size());
  std::ranges::generate(first_ranges, [&] { return depot.take(); });
  std::erase_if(first_ranges, [](Range range) { return range.size() == 0; });

  const auto shares = static_cast<int>((first_ranges.size() + devices.size() - 1) / devices.size());
  std::vector<std::jthread> threads;
  for (const Range first : first_ranges) {
    const int device = devices[threads.size() % devices.size()];
    threads.push_back(depot.dispatch(device, shares, [&depot, first](Courier& courier) {
      for (Range range = first; range.size() > 0; range = depot.take()) courier.deliver(range);
    }));
  }
  threads.clear();

  // A curve that did not fit beside other couriers' buffers may yet fit in a device by itself.
  std::vector<Index> too_large = depot.take_too_large();
  for (auto device = devices.begin(); device != devices.end() && !too_large.empty(); ++device) {
    depot.dispatch(*device, 1, [&](Courier& courier) {
      for (const Index curve : too_large) courier.deliver({curve, curve + 1});
    });
    too_large = depot.take_too_large();
  }
  if (!too_large.empty()) {
    const Index curve = std::ranges::min(too_large);
    throw BackendError("CUDA is out of memory for curve " + std::to_string(curve) + ", which has " +
                       std::to_string(job.in.y.length(curve)) + " points");
  }
  return depot.summary();
}

}  // namespace holdform::gpu
