#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>

#include "kernels/cpu/tile.hpp"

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

/// Scratch memory for plain data, aligned to a cache line and only ever grown. Vector code may
/// overrun it at both ends, where it finds nothing uninitialised: before a column of doubles, NaN.
template <class T>
class Buffer {
 public:
  /// What it held is lost if it has to grow.
  T* reserve(Index count) {
    if (count > capacity_) grow(count);
    return data();
  }

  [[nodiscard]] T* data() const { return data_.get() + lead; }

 private:
  static constexpr std::align_val_t alignment{cache_line};

  static constexpr Index lead = (cache_line + sizeof(T) - 1) / sizeof(T);

  [[gnu::noinline]] void grow(Index count) {
    constexpr Index small = 1 << 16;
    if (count < small) count += count / 4;  // The next tile may be a little larger.
    const Index size = lead + count + overrun;
    const auto bytes = static_cast<std::size_t>(size) * sizeof(T);
    data_.reset();
    capacity_ = -1;
    data_.reset(static_cast<T*>(::operator new(bytes, alignment)));
    capacity_ = count;
    prefer_huge_pages(data_.get(), bytes);
    // A large one is left for the threads that fill it to touch first.
    std::fill(count < small ? data() : data() + count, data_.get() + size, T{});
    if constexpr (std::is_same_v<T, double>) std::fill_n(data_.get(), lead, math::not_a_number);
  }

  struct Release {
    void operator()(T* data) const { ::operator delete(data, alignment); }
  };

  std::unique_ptr<T, Release> data_;
  Index capacity_ = -1;
};

}  // namespace holdform::cpu
