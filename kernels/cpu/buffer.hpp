#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include "holdform/detail/config.hpp"

namespace holdform::cpu {

inline constexpr Index cache_line = 64;

/// Scratch memory for plain data: aligned to a cache line, never initialised, and only ever grown.
template <class T>
class Buffer {
 public:
  /// What it held is lost if it has to grow.
  T* reserve(Index count) {
    if (count > capacity_) {
      data_.reset();
      capacity_ = 0;
      data_.reset(
          static_cast<T*>(::operator new(static_cast<std::size_t>(count) * sizeof(T), alignment)));
      capacity_ = count;
    }
    return data();
  }

  [[nodiscard]] T* data() const { return data_.get(); }

 private:
  static constexpr std::align_val_t alignment{cache_line};

  struct Release {
    void operator()(T* data) const { ::operator delete(data, alignment); }
  };

  std::unique_ptr<T, Release> data_;
  Index capacity_ = 0;
};

}  // namespace holdform::cpu
