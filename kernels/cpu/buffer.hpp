#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include "holdform/detail/config.hpp"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace holdform::cpu {

inline constexpr Index cache_line = 64;

/// A long curve's table is touched once or twice, so faulting it in page by page would cost more
/// than filling it.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  if (bytes < 16 * huge_page || std::align(huge_page, huge_page, data, bytes) == nullptr) return;
  madvise(data, bytes - bytes % huge_page, MADV_HUGEPAGE);  // Only advice, so failure is no error.
#endif
}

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
      prefer_huge_pages(data(), static_cast<std::size_t>(count) * sizeof(T));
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
