#include "kernels/cuda/runtime.hpp"

#include <string>

namespace holdform::gpu {
namespace {

std::string version_name(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

/// A failure to release has no remedy, and must not hide the error that may be on its way up.
void release(cudaError_t error) {
  if (error != cudaSuccess) cudaGetLastError();
}

template <class Allocate, class Free>
Memory allocate_with(Allocate allocate, Free free, const char* action) {
  Memory memory(nullptr, [free](std::byte* owned) { release(free(owned)); });
  void* address = nullptr;
  check(allocate(&address), action);
  memory.reset(static_cast<std::byte*>(address));
  return memory;
}

}  // namespace

std::string explain_absence(cudaError_t error) {
  if (error == cudaErrorNoDevice) return "no CUDA device is visible";
  if (error != cudaErrorInsufficientDriver && error != cudaErrorStubLibrary) {
    return std::string("CUDA failed to start: ") + cudaGetErrorString(error);
  }
  int driver = 0;
  if (error == cudaErrorStubLibrary || cudaDriverGetVersion(&driver) != cudaSuccess ||
      driver == 0) {
    return "no NVIDIA driver is installed";
  }
  return "the NVIDIA driver is too old: it supports CUDA " + version_name(driver) +
         ", and holdform was built with " + version_name(CUDART_VERSION);
}

void check(cudaError_t error, const char* action) {
  if (error == cudaSuccess) return;
  cudaGetLastError();  // The exception reports it, so the caller's next check must not find it.
  if (error == cudaErrorInsufficientDriver || error == cudaErrorStubLibrary ||
      error == cudaErrorNoDevice) {
    throw BackendError("cannot use CUDA: " + explain_absence(error));
  }
  const std::string message =
      std::string("CUDA failed to ") + action + ": " + cudaGetErrorString(error);
  if (error == cudaErrorMemoryAllocation) throw OutOfMemory(message);
  throw BackendError(message);
}

int device_attribute(cudaDeviceAttr which) {
  int device = 0;
  int value = 0;
  check(cudaGetDevice(&device), "find the current device");
  check(cudaDeviceGetAttribute(&value, which, device), "query a device");
  return value;
}

Memory device_memory(std::size_t bytes) {
  return allocate_with([=](void** address) { return cudaMalloc(address, bytes); }, cudaFree,
                       "allocate device memory");
}

Memory pinned_memory(std::size_t bytes) {
  return allocate_with([=](void** address) { return cudaMallocHost(address, bytes); }, cudaFreeHost,
                       "allocate pinned memory");
}

Memory pooled_memory(std::size_t bytes, cudaStream_t stream) {
  return allocate_with([=](void** address) { return cudaMallocAsync(address, bytes, stream); },
                       [=](void* address) { return cudaFreeAsync(address, stream); },
                       "allocate scratch memory");
}

Stream::Stream() {
  check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream");
}

Stream::~Stream() {
  release(cudaStreamSynchronize(stream_));
  release(cudaStreamDestroy(stream_));
}

void Stream::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const {
  check(cudaMemcpyAsync(to, from, bytes, kind, stream_), "queue a copy");
}

void Stream::finish() const { check(cudaStreamSynchronize(stream_), "finish its work"); }

}  // namespace holdform::gpu
