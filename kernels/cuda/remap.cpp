// A remap in host memory: threads send chunks of columns to the devices, and bring the results
// back.
#include "kernels/cuda/remap.hpp"

#include <deque>
#include <exception>
#include <mutex>
#include <vector>

#include "kernels/cpu/threads.hpp"
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/chunk.hpp"
#include "kernels/cuda/stream.hpp"

namespace holdform::gpu {
namespace {

/// While one packs, the other copies or computes.
constexpr int threads_per_device = 2;
constexpr std::size_t chunk_bytes = std::size_t{32} << 20;

/// A job for each tracer, as Chunk packs one. Only the first carries the edges.
std::vector<math::Job> transfers_of(const math::RemapJob& job) {
  std::vector<math::Job> transfers;
  for (const auto& [data, out, status] : job.tracers)
    transfers.push_back(
        {.in = {.y = data}, .out = out, .status = status.empty() ? nullptr : status.data()});
  transfers.front().in.x = job.edges;
  transfers.front().at = job.new_edges;
  return transfers;
}

/// One stream on the current device, and its buffers.
class RemapPipeline {
 public:
  Summary run(const math::RemapSettings& settings, std::span<const math::Job> transfers,
              CurveRange range) {
    std::deque<Chunk> chunks;
    std::vector<std::size_t> starts;
    Arena places;
    for (const math::Job& transfer : transfers) {
      starts.push_back(places.used());
      places.take<std::byte>(static_cast<Index>(chunks.emplace_back(transfer, range).bytes()));
    }
    reserve(places.used());

    std::vector<Variable> tracers;
    std::vector<Summary*> summaries;
    for (std::size_t t = 0; t < chunks.size(); ++t) {
      std::byte* const device = device_.get() + starts[t];
      chunks[t].pack(pinned_.get() + starts[t]);
      stream_.copy(device, pinned_.get() + starts[t], chunks[t].input_bytes(),
                   cudaMemcpyHostToDevice);
      summaries.push_back(chunks[t].summary_in(device));
      check(cudaMemsetAsync(summaries.back(), 0, sizeof(Summary), stream_.get()),
            "clear a summary");
      const math::Job own = chunks[t].job_in(device);
      const auto statuses = static_cast<std::size_t>(own.status != nullptr ? range.size() : 0);
      tracers.push_back({own.in.y, own.out, {own.status, statuses}});
    }
    const math::Job first = chunks.front().job_in(device_.get());
    launch_remap({first.in.x, first.at.view, tracers, settings}, summaries, stream_.get());
    for (std::size_t t = 0; t < chunks.size(); ++t) {
      const std::size_t outputs = starts[t] + chunks[t].input_bytes();
      stream_.copy(pinned_.get() + outputs, device_.get() + outputs,
                   chunks[t].bytes() - chunks[t].input_bytes(), cudaMemcpyDeviceToHost);
    }
    stream_.synchronize();
    Summary summary;
    for (std::size_t t = 0; t < chunks.size(); ++t)
      summary += chunks[t].unpack(pinned_.get() + starts[t]);
    return summary;
  }

 private:
  void reserve(std::size_t bytes) {
    if (bytes <= bytes_) return;
    device_.reset();
    pinned_.reset();
    device_ = device_memory(bytes);
    pinned_ = pinned_memory(bytes);
    bytes_ = bytes;
  }

  Memory device_;
  Memory pinned_;
  std::size_t bytes_ = 0;
  CudaStream stream_;  // Last, so that its work ends before the buffers go.
};

}  // namespace

Summary run(const math::RemapJob& job, const Execution& execution) {
  const std::vector<int> devices = chosen_devices(execution);
  const std::vector<math::Job> transfers = transfers_of(job);
  CurveRange rest{0, job.columns()};
  Summary summary;
  std::exception_ptr error;
  std::mutex guard;
  const auto take = [&](const Summary& done) {
    const std::scoped_lock lock(guard);
    summary += done;
    if (error || rest.size() == 0) return CurveRange{};
    return take_front(transfers.front(), rest, chunk_bytes / transfers.size());
  };
  // Only these threads select a device, so the caller's current one never changes.
  const auto feed = [&](int device, CurveRange range) {
    try {
      check(cudaSetDevice(device), "select a device");
      RemapPipeline pipeline;
      while (range.size() > 0) range = take(pipeline.run(job.settings, transfers, range));
    } catch (...) {
      const std::scoped_lock lock(guard);
      if (!error) error = std::current_exception();
    }
  };
  std::vector<std::jthread> threads;
  for (std::size_t i = 0; i < threads_per_device * devices.size(); ++i) {
    const CurveRange range = take({});
    if (range.size() == 0) break;
    threads.push_back(
        cpu::start_unbound_thread([&, i, range] { feed(devices[i % devices.size()], range); }));
  }
  threads.clear();
  if (error) std::rethrow_exception(error);
  return summary;
}

}  // namespace holdform::gpu
