#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <vector>

namespace holdform::test {

/// Device memory, owned as a user of the library would own it.
template <class T>
class DeviceArray {
 public:
  /// Left unwritten.
  explicit DeviceArray(std::size_t size) : size_(size) {
    void* address = nullptr;
    check(cudaMalloc(&address, size * sizeof(T)));
    data_.reset(static_cast<T*>(address));
  }

  explicit DeviceArray(const std::vector<T>& values) : DeviceArray(values.size()) {
    check(cudaMemcpy(data(), values.data(), size_ * sizeof(T), cudaMemcpyHostToDevice));
  }

  [[nodiscard]] T* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Waits for the default stream only.
  [[nodiscard]] std::vector<T> download() const {
    std::vector<T> values(size_);
    check(cudaMemcpy(values.data(), data(), size_ * sizeof(T), cudaMemcpyDeviceToHost));
    return values;
  }

 private:
  static void check(cudaError_t error) {
    if (error != cudaSuccess) throw std::runtime_error(cudaGetErrorString(error));
  }

  std::unique_ptr<T, cudaError_t (*)(void*)> data_{nullptr, cudaFree};
  std::size_t size_;
};

}  // namespace holdform::test
