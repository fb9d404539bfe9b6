// Counts what the library allocates, by replacing operator new; hence a binary of its own.
#include <gtest/gtest.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "tests/core/support/curves.hpp"

namespace {

// The calls under test run on one thread.
std::size_t held = 0;
std::size_t peak = 0;

void* allocate(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(alignment, sizeof(void*)), bytes) != 0) {
    throw std::bad_alloc();
  }
  peak = std::max(peak, held += malloc_usable_size(memory));
  return memory;
}

void release(void* memory) {
  held -= malloc_usable_size(memory);
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t bytes) { return allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocate(bytes, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { release(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { release(memory); }

namespace holdform::test {
namespace {

/// The most bytes held at once, beyond input and output, to fit, evaluate and resample.
std::size_t working_memory(int copies, int min_points, int max_points) {
  Random random(50);
  Curves curves = random.curves(1000, min_points, max_points);
  for (std::size_t i = 0; i < curves.size(); i += 10) curves[i] = random.dirtied(curves[i]);
  Batch batch({});
  for (int copy = 0; copy < copies; ++copy) {
    for (const Curve& curve : curves) {
      batch.x.add(curve.x);
      batch.y.add(curve.y);
    }
  }
  const Index count = std::ssize(batch.x.offsets) - 1;
  const auto rows = [&](auto& values) {
    return min_points == max_points ? dense(values.data(), count, max_points)
                                    : ragged(values, batch.x.offsets);
  };
  const std::size_t size = batch.x.values.size();
  Row x(size), y(size), slopes(size), values(3 * count);
  Degrees degrees(size);
  const MutableView out = dense(values.data(), count, 3);
  const Execution one{.backend = Backend::cpu, .threads = 1};

  const std::size_t before = peak = held;
  fit_into(rows(batch.x.values), rows(batch.y.values),
           {rows(x), rows(y), rows(slopes), rows(degrees)}, {}, {}, one);
  evaluate_into({rows(x), rows(y), rows(slopes), rows(degrees)}, Evenly{3}, out, {}, {}, one);
  resample_into(rows(batch.x.values), rows(batch.y.values), Evenly{3}, out, {}, {}, {}, one);
  EXPECT_EQ(held, before);
  return peak - before;
}

TEST(Memory, DoesNotGrowWithTheNumberOfCurves) {
  for (const int min_points : {12, 4}) {
    const std::size_t few = working_memory(40, min_points, 12);
    EXPECT_GT(few, 0) << "the library no longer allocates with operator new";
    // The allocator rounds up; one byte a curve would add 360,000.
    EXPECT_LE(working_memory(400, min_points, 12), few + 16'384);
  }
}

}  // namespace
}  // namespace holdform::test
