#pragma once

#include <cub/block/block_scan.cuh>

#include "holdform/detail/config.hpp"

namespace holdform::gpu {

/// The threads of a block, with the members that math::OneWorker describes.
template <int threads>
struct BlockWorkers {
  template <class Visit>
  __device__ void for_each(Index count, Visit visit) const {
#pragma unroll 1
    for (Index i = threadIdx.x; i < count; i += threads) visit(i);
  }

  __device__ void wait() const { __syncthreads(); }

  [[nodiscard]] __device__ bool any(bool own) const { return __syncthreads_or(own) != 0; }

  /// Each batch is read before any of it is written.
  template <class Item, class Read, class Write>
  __device__ Index compact(Index count, Read read, Write write) const {
    using Scan = cub::BlockScan<int, threads, cub::BLOCK_SCAN_WARP_SCANS>;
    __shared__ typename Scan::TempStorage storage;
    Index kept = 0;
    for (Index start = 0; start < count; start += threads) {
      Item item;
      const bool keep = start + threadIdx.x < count && read(start + threadIdx.x, item);
      int place = 0;
      int total = 0;
      Scan(storage).ExclusiveSum(keep ? 1 : 0, place, total);
      __syncthreads();
      if (keep) write(kept + place, item);
      kept += total;
    }
    __syncthreads();
    return kept;
  }
};

}  // namespace holdform::gpu
