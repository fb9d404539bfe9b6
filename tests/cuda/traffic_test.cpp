// What the kernels move and compute on the benchmark's work, as the emulator counts it.
#include <cstdio>

#include "holdform/cuda.hpp"
#include "tests/cuda/emulated.hpp"

namespace holdform::test {
namespace {

constexpr Index curves = 1024;
constexpr Index points = 32;
constexpr Index targets = 64;

/// x steps from 0.5 to 1.5, scaled to span 0 to 1; y steps from -0.1 to 0.9.
struct Work {
  bool point_major;
  Row x = Row(curves * points);
  Row y = x;
  Row slopes = x;
  Degrees degrees = Degrees(x.size());
  Row at{};
  Row values = Row(curves * targets);
  std::vector<Status> status = std::vector<Status>(curves);

  explicit Work(bool is_point_major) : point_major(is_point_major) {
    Random random(2018);
    const Index step = rows(x).point_stride;
    for (Index curve = 0; curve < curves; ++curve) {
      const Index first = rows(x).start(curve);
      const Index last = first + (points - 1) * step;
      for (Index i = first + step; i <= last; i += step) {
        x[i] = x[i - step] + random.uniform(0.5, 1.5);
        y[i] = y[i - step] + random.uniform(-0.1, 0.9);
      }
      for (Index i = first; i <= last; i += step) x[i] /= x[last];
    }
    for (Index j = 0; j < targets; ++j) at.push_back((static_cast<double>(j) + 0.5) / targets);
  }

  template <class T>
  MutableView rows(std::vector<T>& memory) const {
    const Index length = std::ssize(memory) / curves;
    return point_major ? strided(memory.data(), curves, length, 1, curves)
                       : dense(memory.data(), curves, length);
  }
};

emulator::Launch sum_of(const std::vector<emulator::Launch>& launches) {
  emulator::Launch total;
  for (const emulator::Launch& launch : launches) {
    total.bytes_used += launch.bytes_used;
    total.bytes_moved += launch.bytes_moved;
    total.fp64_simple += launch.fp64_simple;
    total.fp64_divisions += launch.fp64_divisions;
  }
  return total;
}

/// Judges the call that the emulator has seen, and prints its figures for docs/gpu.md.
void expect_lean(const std::string& what, Index compulsory_bytes_per_curve) {
  SCOPED_TRACE(what);
  const emulator::Record record = emulator::record();
  emulator::reset();
  const emulator::Launch total = sum_of(record.launches);
  const auto each = [](std::int64_t count) { return static_cast<double>(count) / curves; };
  EXPECT_EQ(std::ssize(record.launches), record.streams);  // Each stream had one chunk.
  EXPECT_GE(total.bytes_used, compulsory_bytes_per_curve * curves);
  EXPECT_LE(each(total.bytes_moved), 1.25 * static_cast<double>(compulsory_bytes_per_curve));
  EXPECT_GE(each(total.bytes_used), 0.9 * each(total.bytes_moved));
  std::printf("%-30s %6.1f bytes, %5.1f%% used, %5.0f simple FP64, %4.0f divisions, %ld shared\n",
              what.c_str(), each(total.bytes_moved),
              100 * each(total.bytes_used) / each(total.bytes_moved), each(total.fp64_simple),
              each(total.fp64_divisions), static_cast<long>(record.launches.at(0).shared_bytes));
}

TEST_F(Emulated, DenseBatchesMoveLittleMoreThanTheyMust) {
  constexpr Index number = sizeof(double);
  for (const bool point_major : {false, true}) {
    Work work(point_major);
    const View x = work.rows(work.x);
    const View y = work.rows(work.y);
    for (const Options& options : {Options{.slopes = "opt"}, pchip(), {.slopes = "minimal"}}) {
      const std::string what = options.slopes + (point_major ? ", point-major" : "");
      fit_into(x, y, {.slopes = work.rows(work.slopes), .degrees = work.rows(work.degrees)},
               work.status, options, on_gpu());
      expect_lean("fit " + what, points * (3 * number + 4));
      resample_into(x, y, work.at, work.rows(work.values), work.status, options, {}, on_gpu());
      expect_lean("resample " + what, (2 * points + targets) * number);
    }
    EXPECT_EQ(gpu::resample_scratch_bytes(y, work.at), 0U);
  }
}

TEST_F(Emulated, WorkspacesInGlobalMemoryAreInterleaved) {
  for (const int length : {256, 4096}) {
    emulator::reset();
    const Batch batch(Random(36).curves(32'768 / length, length, length, {Shape::rising}));
    fit(batch.x.view(), batch.y.view(), {}, on_gpu());
    const emulator::Launch total = sum_of(emulator::record().launches);
    const auto moved = static_cast<double>(total.bytes_moved);
    const auto used = static_cast<double>(total.bytes_used);
    // A thread that walked a row of its own would use a quarter.
    EXPECT_GE(used, 0.75 * moved);
    std::printf("fit opt, %d points: %.0f bytes a point, %.1f%% used\n", length, moved / 32'768,
                100 * used / moved);
  }
}

TEST_F(Emulated, OneLongCurveIsSpreadOverManyBlocks) {
  const Curve curve = Random(37).curve(Shape::rising, 100'000);
  expect_same_samples({curve}, Evenly{100'000}, {}, {}, on_gpu());
  std::int64_t spread = 0;
  std::int64_t total = 0;
  for (const emulator::Launch& launch : emulator::record().launches) {
    total += launch.fp64_simple;
    if (launch.blocks >= 6) spread += launch.fp64_simple;
  }
  EXPECT_GT(spread, total / 100 * 99);
}

}  // namespace
}  // namespace holdform::test
