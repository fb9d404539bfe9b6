// Device memory and streams for the stand-ins of CuPy and PyTorch, which call these by ctypes.
#include <cuda_runtime_api.h>

#include "tests/cuda/emulator/emulator.hpp"

#pragma GCC visibility push(default)
extern "C" {

void* device_allocate(std::size_t bytes) {
  void* memory = nullptr;
  return cudaMalloc(&memory, bytes) == cudaSuccess ? memory : nullptr;
}

cudaStream_t device_new_stream() {
  cudaStream_t stream = nullptr;
  return cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking) == cudaSuccess ? stream
                                                                                  : nullptr;
}

/// Waits for this stream alone, so work that went to another stays undone.
int device_copy(void* to, const void* from, std::size_t bytes, int to_host, cudaStream_t stream) {
  const cudaMemcpyKind kind = to_host != 0 ? cudaMemcpyDeviceToHost : cudaMemcpyHostToDevice;
  const cudaError_t error = cudaMemcpyAsync(to, from, bytes, kind, stream);
  return error != cudaSuccess ? error : cudaStreamSynchronize(stream);
}

long device_waits() { return holdform::emulator::record().synchronisations; }
}
#pragma GCC visibility pop
