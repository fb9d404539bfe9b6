#pragma once

#include <type_traits>

#include "kernels/cuda/kernels.hpp"
#include "kernels/cuda/runtime.hpp"

namespace holdform::gpu {

/// Unlike <<<...>>>, this returns its own error and not one that the caller left unread.
template <class... Parameter>
void launch(void (*kernel)(Parameter...), const Grid& grid, int threads, std::size_t shared_bytes,
            std::type_identity_t<Parameter>... arguments) {
  void* addresses[] = {&arguments...};
  check(cudaLaunchKernel(kernel, static_cast<unsigned>(grid.blocks), threads, addresses,
                         shared_bytes, grid.stream),
        "launch a kernel");
}

__device__ inline Index grid_thread() { return Index{blockIdx.x} * blockDim.x + threadIdx.x; }
__device__ inline Index grid_threads() { return Index{gridDim.x} * blockDim.x; }

}  // namespace holdform::gpu
