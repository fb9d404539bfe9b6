// Jobs in host memory: shares them among couriers on the chosen devices.
//
// Only threads that are started here ever select a device, so the caller's current one never
// changes.
#include <algorithm>
#include <exception>
#include <mutex>
#include <string>
#include <thread>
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

/// The curves that are still to do, and what the couriers report back.
class Depot {
 public:
  Depot(const math::Job& job, std::size_t couriers)
      : job_(job),
        chunk_bytes_(std::clamp(transfer_bytes(job, {0, job.curves()}) / couriers,
                                least_chunk_bytes, most_chunk_bytes)) {
    if (job.curves() > 0) waiting_.push_back({0, job.curves()});
  }

  /// Runs a courier on each of these devices, until they run out of curves or of memory.
  void dispatch(std::vector<int> devices) {
    // Each starts with curves in hand, so that a small batch wakes no more of them than it needs.
    std::vector<Range> first(devices.size());
    std::ranges::generate(first, [&] { return take(); });
    std::erase_if(first, [](Range range) { return range.size() == 0; });
    devices.resize(first.size());
    {
      std::vector<std::jthread> threads;
      for (std::size_t i = 0; i < first.size(); ++i) {
        const auto shares = static_cast<int>(std::ranges::count(devices, devices[i]));
        threads.emplace_back(&Depot::work, this, devices[i], shares, first[i]);
      }
    }
    if (error_) std::rethrow_exception(error_);
    waiting_.insert(waiting_.end(), returned_.begin(), returned_.end());
    returned_.clear();
  }

  [[nodiscard]] const Summary& summary() const {
    if (waiting_.empty()) return summary_;
    const Index curve = waiting_.back().first;
    throw BackendError("CUDA is out of memory for curve " + std::to_string(curve) + ", which has " +
                       std::to_string(job_.in.y.length(curve)) + " points");
  }

 private:
  /// Empty once all curves are taken, or a courier has failed.
  Range take() {
    const std::scoped_lock lock(mutex_);
    if (waiting_.empty() || error_) return {};
    const Range range = cut_front(job_, waiting_.back(), chunk_bytes_);
    if (waiting_.back().size() == 0) waiting_.pop_back();
    return range;
  }

  void work(int device, int shares, Range range) {
    try {
      check(cudaSetDevice(device), "select a device");
      Courier courier(job_, shares);
      Range left = courier.deliver(range);
      while (left.size() == 0 && (range = take()).size() > 0) left = courier.deliver(range);
      const std::scoped_lock lock(mutex_);
      summary_ += courier.summary();
      if (left.size() > 0) returned_.push_back(left);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!error_) error_ = std::current_exception();
    }
  }

  const math::Job& job_;
  std::size_t chunk_bytes_;
  std::mutex mutex_;
  std::vector<Range> waiting_;
  std::vector<Range> returned_;  ///< Each starts with a curve that a courier had no room for.
  Summary summary_;
  std::exception_ptr error_;
};

}  // namespace

Summary run(const math::Job& job, const Execution& execution) {
  const std::vector<int> devices = chosen_devices(execution);
  std::vector<int> couriers;
  for (int round = 0; round < couriers_per_device; ++round) {
    couriers.insert(couriers.end(), devices.begin(), devices.end());
  }
  Depot depot(job, couriers.size());
  depot.dispatch(couriers);
  // A curve that did not fit beside other couriers' buffers may yet fit in a device by itself.
  for (const int device : devices) depot.dispatch({device});
  return depot.summary();
}

}  // namespace holdform::gpu
