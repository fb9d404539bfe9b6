#include "tests/cuda/counts/counts.hpp"

#include <algorithm>
#include <limits>
#include <random>
#include <stdexcept>

#include "bench/curves.hpp"
#include "holdform/cuda.hpp"
#include "tests/cuda/device_array.hpp"

namespace holdform::counts {
namespace {

using test::DeviceArray;

/// Enough for every block to take many tiles, as it does in a real batch.
Index curves_for(int points) { return Index{98'304} / points / 32 * 32; }

bench::Work work_for(const Job& job) {
  const int spread = job.batch == Batch::ragged ? job.points / 2 : 0;
  const int longest = job.points > 1024 ? job.points + spread : std::min(job.points + spread, 1024);
  bench::Work work(std::max<Index>(curves_for(job.points), 4), job.points - spread, longest);
  if (job.batch == Batch::missing) {
    std::minstd_rand random;  // NOLINT(cert-msc*): the figures must repeat.
    for (double& y : work.y) y = random() % 10 == 0 ? std::numeric_limits<double>::quiet_NaN() : y;
  }
  if (job.batch == Batch::point_major) {
    for (std::vector<double>* numbers : {&work.x, &work.y}) {
      const std::vector<double> rows = *numbers;
      for (Index i = 0; i < std::ssize(rows); ++i)
        (*numbers)[i % job.points * work.curves() + i / job.points] = rows[i];
    }
  }
  return work;
}

/// Returns the compulsory bytes.
template <class Number>
Index run(const Job& job, const bench::Work& work) {
  const Index curves = work.curves();
  const DeviceArray<Index> offsets(work.offsets);
  const auto even_rows = [&]<class T>(const DeviceArray<T>& array) {
    const auto length = static_cast<Index>(array.size()) / curves;
    return job.batch == Batch::point_major ? strided(array.data(), curves, length, 1, curves)
                                           : dense(array.data(), curves, length);
  };
  const auto rows = [&]<class T>(const DeviceArray<T>& array) {
    if (job.batch != Batch::ragged) return even_rows(array);
    return ragged(std::span(array.data(), array.size()), {offsets.data(), offsets.size()});
  };

  const DeviceArray<Number> x(std::vector<Number>(work.x.begin(), work.x.end()));
  const DeviceArray<Number> y(std::vector<Number>(work.y.begin(), work.y.end()));
  const DeviceArray<Status> status(curves);
  const DeviceArray<Summary> summary(1);
  const Options options{.family = job.family,
                        .slopes = job.rule,
                        .precision = job.is_single ? Precision::float32 : Precision::float64};
  const gpu::Launch launch{.summary = summary.data()};
  const auto finish = [&](std::size_t result_bytes) {
    const Summary total = summary.download()[0];
    if (total.curves != curves || total.failed > 0)
      throw std::runtime_error("a curve failed in " + job.name());
    return static_cast<Index>(2 * x.size() * sizeof(Number) + result_bytes);
  };
  if (job.resamples) {
    const DeviceArray<double> at(bench::targets(Index{2} * job.points));
    const DeviceArray<Number> values(at.size() * curves);
    gpu::resample_into(rows(x), rows(y), std::span(at.data(), at.size()), even_rows(values),
                       status.data(), options, {}, launch);
    return finish(values.size() * sizeof(Number));
  }
  const DeviceArray<Number> slopes(x.size());
  const DeviceArray<std::int32_t> degrees(x.size());
  gpu::fit_into(rows(x), rows(y), {.slopes = rows(slopes), .degrees = rows(degrees)}, status.data(),
                options, launch);
  return finish(x.size() * (sizeof(Number) + sizeof(std::int32_t)));
}

}  // namespace

std::string Job::name() const {
  constexpr const char* endings[] = {"", "/point-major", "/ragged", "/missing"};
  return (resamples ? "resample/" : "fit/") + rule + endings[static_cast<int>(batch)] +
         (is_single ? "/single" : "");
}

int Counts::resident_warps() const {
  return counts::resident_warps(resources().registers, static_cast<int>(busiest.threads_per_block),
                                busiest.shared_bytes);
}

Counts count(const Job& job) {
  emulator::reset();
  const bench::Work work = work_for(job);
  const Index compulsory = job.is_float32 ? run<float>(job, work) : run<double>(job, work);
  const std::vector<emulator::Launch> launches = emulator::record().launches;
  const auto each = [&](std::int64_t emulator::Launch::* counter) {
    std::int64_t sum = 0;
    for (const emulator::Launch& launch : launches) sum += launch.*counter;
    return static_cast<double>(sum) / static_cast<double>(work.curves());
  };
  using emulator::Launch;
  return {.bytes = each(&Launch::bytes_moved),
          .used_bytes = each(&Launch::bytes_used),
          .compulsory_bytes = static_cast<double>(compulsory) / static_cast<double>(work.curves()),
          .fp64_slots = each(&Launch::fp64_slots),
          .instructions = each(&Launch::instructions),
          .imbalance = each(&Launch::busiest_instructions) / each(&Launch::instructions),
          .launches = static_cast<int>(launches.size()),
          .busiest = std::ranges::max(launches, {}, &Launch::instructions)};
}

}  // namespace holdform::counts
