// Jobs in host memory: schedules their chunks on the chosen devices.
//
// Only threads that are started here ever select a device, so the caller's current one never
// changes.
#include <algorithm>
#include <exception>
#include <iterator>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "kernels/cpu/threads.hpp"
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/errors.hpp"
#include "kernels/cuda/job_views.hpp"
#include "kernels/cuda/pipeline.hpp"

namespace holdform::gpu {
namespace {

/// One for each of packing, copying and computing.
constexpr int pipelines_per_device = 3;

/// Smaller chunks would not repay their launches, nor larger ones the pinning of their buffers.
constexpr std::size_t least_chunk_bytes = std::size_t{1} << 20;
constexpr std::size_t most_chunk_bytes = std::size_t{32} << 20;

/// A queue of curves, and the threads that feed them to the devices.
class Scheduler {
 public:
  Scheduler(const math::Job& job, const Execution& execution) : job_(job), execution_(execution) {
    if (job.curves() > 0) queue_.push_back({0, job.curves()});
  }

  /// Throws unless every curve gets done.
  void run() {
    const std::vector<int> devices = chosen_devices(execution_);
    std::vector<int> pipelines;
    for (int round = 0; round < pipelines_per_device; ++round) {
      pipelines.insert(pipelines.end(), devices.begin(), devices.end());
    }
    chunk_bytes_ = std::clamp(transfer_bytes(job_, {0, job_.curves()}) / pipelines.size(),
                              least_chunk_bytes, most_chunk_bytes);
    run_pipelines(pipelines);
    // A curve that did not fit beside other pipelines' buffers may yet fit in a device by itself.
    const auto is_available = [&](int device) { return !unavailable_.contains(device); };
    for (const int device : devices) {
      if (is_available(device)) run_pipelines({device});
    }
    if (queue_.empty()) return;
    if (std::ranges::none_of(devices, is_available))
      std::rethrow_exception(unavailable_.begin()->second);
    const Index curve = queue_.back().first;
    throw BackendError("CUDA is out of memory for curve " + std::to_string(curve) + ", which has " +
                       std::to_string(job_.in.y.length(curve)) + " points");
  }

  [[nodiscard]] const Summary& summary() const { return summary_; }

  /// No result of these curves has been written.
  [[nodiscard]] const std::vector<CurveRange>& unfinished() const { return queue_; }

 private:
  /// Runs a pipeline on each of these devices, until they run out of curves or of memory.
  void run_pipelines(std::vector<int> devices) {
    // Each starts with a chunk, so that a small batch starts no more of them than it needs.
    std::vector<CurveRange> held(devices.size());
    std::ranges::generate(held, [&] { return take(); });
    std::erase_if(held, [](CurveRange range) { return range.size() == 0; });
    devices.resize(held.size());
    std::vector<std::jthread> threads;
    try {
      for (std::size_t i = 0; i < held.size(); ++i) {
        const auto shares = static_cast<int>(std::ranges::count(devices, devices[i]));
        threads.push_back(
            cpu::start_unbound_thread([&, i, shares] { feed(devices[i], shares, held[i]); }));
      }
    } catch (...) {
      record_error();
    }
    threads.clear();
    std::ranges::copy_if(held, std::back_inserter(queue_), &CurveRange::size);
    if (error_) std::rethrow_exception(error_);
  }

  /// Empty once all curves are taken, or a pipeline has failed.
  CurveRange take() {
    const std::scoped_lock lock(mutex_);
    if (queue_.empty() || error_) return {};
    const CurveRange range = take_front(job_, queue_.back(), chunk_bytes_);
    if (queue_.back().size() == 0) queue_.pop_back();
    return range;
  }

  /// Leaves in `range` the curves that it took and did not finish.
  void feed(int device, int shares, CurveRange& range) {
    Summary done;
    try {
      check(cudaSetDevice(device), "select a device");
      Pipeline pipeline(job_, shares);
      while (range.size() > 0 && pipeline.process(range, done)) range = take();
    } catch (const DeviceUnavailable&) {
      drop(device);
    } catch (const OutOfMemory&) {
      drop(device);  // It has no room even for a context and a stream.
    } catch (...) {
      record_error();
    }
    const std::scoped_lock lock(mutex_);
    summary_ += done;
  }

  /// The other devices go on without it, unless the caller asked for it by name.
  void drop(int device) {
    if (!execution_.devices.empty()) return record_error();
    const std::scoped_lock lock(mutex_);
    unavailable_.emplace(device, std::current_exception());
  }

  void record_error() {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::current_exception();
  }

  const math::Job& job_;
  const Execution& execution_;
  std::size_t chunk_bytes_ = 0;
  std::mutex mutex_;
  std::vector<CurveRange> queue_;
  Summary summary_;
  std::map<int, std::exception_ptr> unavailable_;  ///< By device.
  std::exception_ptr error_;
};

}  // namespace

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

Summary run(const math::Job& job, const Execution& execution) {
  Scheduler scheduler(job, execution);
  scheduler.run();
  return scheduler.summary();
}

PartialResult try_run(const math::Job& job, const Execution& execution) {
  Scheduler scheduler(job, execution);
  PartialResult result;
  try {
    scheduler.run();
  } catch (const std::exception& error) {
    if (!is_cuda_absent()) result.problem = error.what();
  }
  result.summary = scheduler.summary();
  for (const CurveRange range : scheduler.unfinished())
    result.unfinished.push_back(slice(job, range));
  return result;
}

}  // namespace holdform::gpu
