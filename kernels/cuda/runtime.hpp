// The CUDA runtime, with exceptions for errors and owners for resources.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "holdform/status.hpp"

namespace holdform::gpu {

class OutOfMemory : public BackendError {
 public:
  using BackendError::BackendError;
};

/// Throws unless all went well. `action` completes "CUDA failed to ...".
void check(cudaError_t error, const char* action);

/// Why this error from the first call to CUDA means that no device can be used.
std::string explain_absence(cudaError_t error);

/// Of the current device.
int device_attribute(cudaDeviceAttr which);

/// The lowest compute capability that the kernels were compiled for: 75 for 7.5.
int oldest_architecture();

using Memory = std::unique_ptr<std::byte, std::function<void(std::byte*)>>;

Memory device_memory(std::size_t bytes);
Memory pinned_memory(std::size_t bytes);

/// Taken and given back in the stream's order, without waiting for it.
Memory pooled_memory(std::size_t bytes, cudaStream_t stream);

/// A stream on the current device that does not wait for the default stream.
class Stream {
 public:
  Stream();
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  [[nodiscard]] cudaStream_t get() const { return stream_; }
  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const;
  void finish() const;

 private:
  cudaStream_t stream_ = nullptr;
};

}  // namespace holdform::gpu
