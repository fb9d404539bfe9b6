#pragma once

#include <cstddef>
#include <cstdint>

#include "holdform/detail/config.hpp"

namespace holdform::gpu {

/// Hands out aligned parts of a block of memory. Without a block it only measures, so that one
/// function can both size an allocation and divide it.
class Arena {
 public:
  Arena() = default;
  explicit Arena(void* memory) : memory_(static_cast<std::byte*>(memory)) {
    used_ = (0 - reinterpret_cast<std::uintptr_t>(memory)) % alignment;
  }

  template <class T>
  T* take(Index count) {
    const std::size_t start = used_;
    used_ += (static_cast<std::size_t>(count) * sizeof(T) + alignment - 1) / alignment * alignment;
    return memory_ != nullptr ? reinterpret_cast<T*>(memory_ + start) : nullptr;
  }

  [[nodiscard]] std::size_t used() const { return used_; }

  /// Enough for the parts taken, wherever the block starts.
  [[nodiscard]] std::size_t bytes_needed() const { return used_ > 0 ? used_ + alignment : 0; }

 private:
  static constexpr std::size_t alignment = 256;

  std::byte* memory_ = nullptr;
  std::size_t used_ = 0;
};

}  // namespace holdform::gpu
