// One stream's share of a job in host memory.
#pragma once

#include <cstdint>

#include "kernels/cuda/chunk.hpp"
#include "kernels/cuda/runtime.hpp"

namespace holdform::gpu {

/// Takes curves to the current device and back, a chunk at a time. Each courier has a host thread,
/// so while one packs, another copies and a third computes.
class Courier {
 public:
  /// It keeps to one of so many equal shares of the device's free memory.
  Courier(const math::Job& job, int shares);

  /// Stops at a curve that does not fit even by itself, and returns those that are left.
  Range deliver(Range range);

  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  /// Memory that is kept from chunk to chunk, and replaced when it is too small.
  class Buffer {
   public:
    explicit Buffer(Memory (*allocate)(std::size_t)) : allocate_(allocate) {}
    std::byte* reserve(std::size_t bytes);
    void release();

   private:
    Memory (*allocate_)(std::size_t);
    Memory memory_;
    std::size_t bytes_ = 0;
  };

  bool try_chunk(Range range);
  void round_trip(const Chunk& chunk, const Bounds& bounds, std::size_t device_bytes);

  const math::Job& job_;
  std::size_t device_budget_ = 0;
  std::size_t chunk_limit_ = SIZE_MAX;  ///< In the units of transfer_bytes().
  Summary summary_;

  Buffer pinned_{pinned_memory};
  Buffer device_{device_memory};
  Stream stream_;  // Last, so that its work ends before the buffers go.
};

}  // namespace holdform::gpu
