#pragma once

#include <cub/block/block_scan.cuh>

#include "holdform/detail/config.hpp"

namespace holdform::gpu {

/// Stream compaction by one block, which keeps the order and returns the number kept.
/// read(i, item) says whether to keep item i, and write(place, item) stores it. Each batch is read
/// before any of it is written, so items may be moved down within the same array.
template <int threads, class Item, class Read, class Write>
__device__ Index compact(Index count, Read read, Write write) {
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

}  // namespace holdform::gpu
