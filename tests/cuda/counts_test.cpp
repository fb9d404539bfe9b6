// The kernels keep to the counts that docs/gpu.md promises. These are no timings: they repeat
// exactly.
#include "tests/cuda/counts/counts.hpp"

#include "tests/cuda/emulated.hpp"

namespace holdform::test {
namespace {

using counts::Job;
using Kind = counts::Batch;

/// Calls check(job, its counts) for opt and pchip, fit and resample.
template <class Check>
void for_each_job(int points, Kind batch, Check check) {
  for (const bool resamples : {false, true}) {
    for (const Job& job : {Job{resamples, Family::variable, "opt", points, batch},
                           Job{resamples, Family::cubic, "pchip", points, batch}}) {
      SCOPED_TRACE(job.name() + ", " + std::to_string(points) + " points");
      const counts::Counts counts = count(job);
      EXPECT_GE(counts.used_bytes, counts.compulsory_bytes);
      check(job, counts);
    }
  }
}

TEST(Counts, DenseBatchesTakeOneLeanLaunch) {
  for (const int points : {32, 137, 1024}) {
    for_each_job(points, Kind::dense, [&](const Job& /*job*/, const counts::Counts& counts) {
      EXPECT_EQ(counts.launches, 1);
      EXPECT_LE(counts.bytes, 1.15 * counts.compulsory_bytes);
      // A tile of rows of an odd length starts and ends within a sector.
      EXPECT_GE(counts.used_bytes, (points % 2 == 0 ? 0.9 : 0.85) * counts.bytes);
      EXPECT_GE(counts.resident_warps(), points < 1024 ? 32 : 16);
      EXPECT_EQ(emulator::record().allocations, 7);  // The caller's, and so no scratch memory.
    });
  }
}

TEST(Counts, EveryWarpWorksAndFewLanesIdle) {
  for_each_job(32, Kind::dense, [](const Job& job, const counts::Counts& counts) {
    const bool is_opt = job.rule == "opt";
    EXPECT_LE(counts.imbalance, 1.5);
    EXPECT_LE(counts.fp64_slots, job.resamples ? (is_opt ? 4400 : 2400) : (is_opt ? 1900 : 1300));
  });
}

TEST(Counts, RaggedBatchesAndMissingPointsMoveLittleMore) {
  for (const Kind batch : {Kind::ragged, Kind::missing}) {
    for (const int points : {32, 137, 1024}) {
      for_each_job(points, batch, [](const Job& /*job*/, const counts::Counts& counts) {
        EXPECT_LE(counts.bytes, 1.3 * counts.compulsory_bytes);
      });
    }
  }
}

TEST(Counts, PointMajorBatchesUseWholeSectors) {
  const auto check = [](const Job& /*job*/, const counts::Counts& counts) {
    EXPECT_LE(counts.bytes, 1.25 * counts.compulsory_bytes);
    EXPECT_GE(counts.used_bytes, 0.85 * counts.bytes);
  };
  for_each_job(137, Kind::point_major, check);
  for_each_job(32, Kind::point_major, [&](const Job& job, const counts::Counts& counts) {
    check(job, counts);
    EXPECT_GE(counts.used_bytes, 0.9 * counts.bytes);
  });
}

TEST(Counts, Float32BatchesUseWholeSectors) {
  for (const Kind batch : {Kind::dense, Kind::point_major}) {
    for (const char* rule : {"opt", "minimal"}) {
      for (const bool resamples : {false, true}) {
        const counts::Counts counts =
            count(Job{resamples, Family::variable, rule, 32, batch, true});
        EXPECT_LE(counts.bytes, 1.25 * counts.compulsory_bytes);
        EXPECT_GE(counts.used_bytes, 0.9 * counts.bytes);
      }
    }
  }
}

TEST(Counts, SinglePrecisionHasNoFp64Instruction) {
  for (const auto& [points, batch] : {std::pair{32, Kind::point_major}, {1024, Kind::missing}}) {
    for (const Job& job : {Job{false, Family::variable, "opt", points, batch, true, true},
                           Job{true, Family::cubic, "pchip", points, batch, true, true}}) {
      const counts::Counts counts = count(job);
      EXPECT_EQ(counts.launches, 1);
      EXPECT_EQ(counts.fp64_slots, 0);
      EXPECT_LE(counts.bytes, 1.3 * counts.compulsory_bytes);
      EXPECT_EQ(emulator::ptx_of(counts.busiest.kernel).find(".f64"), std::string_view::npos);
    }
  }
}

TEST(Counts, AThreadToEachCurveKeepsToWholeSectorsToo) {
  for (const Kind batch : {Kind::dense, Kind::point_major}) {
    for (const bool resamples : {false, true}) {
      const counts::Counts counts = count(Job{resamples, Family::variable, "minimal", 32, batch});
      EXPECT_EQ(counts.launches, 1);
      EXPECT_LE(counts.bytes, 1.25 * counts.compulsory_bytes);
      EXPECT_GE(counts.used_bytes, 0.9 * counts.bytes);
    }
  }
}

TEST(Counts, WorkspacesInGlobalMemoryAreInterleaved) {
  for (const Job& job : {Job{.rule = "minimal", .points = 256}, Job{.points = 4096}}) {
    // A thread that walked a row of its own would use a quarter.
    const counts::Counts counts = count(job);
    EXPECT_GE(counts.used_bytes, 0.75 * counts.bytes) << job.name();
  }
}

TEST_F(Emulated, OneLongCurveIsSpreadOverManyBlocks) {
  const Curve curve = Random(37).curve(Shape::rising, 100'000);
  expect_same_samples({curve}, Evenly{100'000}, {}, {}, on_gpu());
  std::int64_t spread = 0;
  std::int64_t total = 0;
  for (const emulator::Launch& launch : emulator::record().launches) {
    total += launch.fp64_slots;
    if (launch.blocks >= 4) spread += launch.fp64_slots;  // All that the emulated GPU runs at once.
  }
  EXPECT_GT(spread, total / 100 * 99);
}

}  // namespace
}  // namespace holdform::test
