// Divides a batch on the device, with CUB's sort and scan, so that the host need not see it.
#pragma once

#include "kernels/cuda/arena.hpp"
#include "kernels/cuda/kernels.hpp"

namespace holdform::gpu {

/// Sorts curves by length. Constructing it takes its memory, and launches nothing.
class LengthSort {
 public:
  LengthSort(Index curves, Arena& arena);

  [[nodiscard]] Order order() const { return {sorted_curves_, sorted_keys_, starts_}; }
  void launch(const math::Job& job, const Grid& grid) const;

 private:
  std::uint16_t* keys_;
  std::uint16_t* sorted_keys_;
  Index* curves_;
  Index* sorted_curves_;
  Index* starts_;
  std::size_t spare_bytes_ = 0;
  std::byte* spare_;
};

/// Fills LongCurves::before, likewise.
class TallyScan {
 public:
  TallyScan(Index most_curves, Arena& arena);

  void launch(const math::Job& job, const LongCurves& curves, cudaStream_t stream) const;

 private:
  std::size_t spare_bytes_ = 0;
  std::byte* spare_;
};

}  // namespace holdform::gpu
