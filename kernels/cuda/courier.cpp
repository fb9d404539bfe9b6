#include "kernels/cuda/courier.hpp"

namespace holdform::gpu {

std::byte* Courier::Buffer::reserve(std::size_t bytes) {
  if (bytes > bytes_) {
    release();
    memory_ = allocate_(bytes);
    bytes_ = bytes;
  }
  return memory_.get();
}

void Courier::Buffer::release() {
  memory_.reset();
  bytes_ = 0;
}

Courier::Courier(const math::Job& job, int shares) : job_(job) {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "measure free memory");
  device_budget_ = free / 10 * 9 / shares;  // The rest is for the kernels' stacks.
}

Range Courier::deliver(Range range) {
  while (range.size() > 0) {
    const Range chunk = cut_front(job_, range, chunk_limit_);
    if (try_chunk(chunk)) continue;
    range.first = chunk.first;
    if (chunk.size() == 1) break;
    chunk_limit_ = transfer_bytes(job_, chunk) / 2;
  }
  return range;
}

bool Courier::try_chunk(Range range) {
  const Chunk chunk(job_, range);
  const Bounds bounds = chunk.bounds();
  const math::Job shapes = chunk.job_in(nullptr);
  Arena measure;
  const Plan plan(shapes, bounds, measure, nullptr);
  const std::size_t device_bytes = chunk.bytes() + measure.bytes_needed();
  if (device_bytes > device_budget_ && range.size() > 1) return false;
  try {
    round_trip(chunk, bounds, device_bytes);
    return true;
  } catch (const OutOfMemory&) {
    stream_.finish();
    device_.release();
    pinned_.release();
    return false;
  }
}

void Courier::round_trip(const Chunk& chunk, const Bounds& bounds, std::size_t device_bytes) {
  std::byte* const device = device_.reserve(device_bytes);
  std::byte* const pinned = pinned_.reserve(chunk.bytes());
  const math::Job job = chunk.job_in(device);
  const std::size_t inputs = chunk.input_bytes();
  Arena scratch(device + chunk.bytes());

  chunk.pack(pinned);
  stream_.copy(device, pinned, inputs, cudaMemcpyHostToDevice);
  Plan(job, bounds, scratch, chunk.summary_in(device)).launch(stream_.get());
  stream_.copy(pinned + inputs, device + inputs, chunk.bytes() - inputs, cudaMemcpyDeviceToHost);
  stream_.finish();
  summary_ += chunk.unpack(pinned);
}

}  // namespace holdform::gpu
