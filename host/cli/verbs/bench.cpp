// Times each back end on one standard batch, beside a plain copy on the same hardware.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <random>
#include <vector>

#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"
#include "host/cli/arguments.hpp"
#include "host/cli/console.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/engine/jobs.hpp"
#include "host/io/limits.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cpu/threads.hpp"
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/cost_model.hpp"
#include "kernels/cuda/probes.hpp"

namespace holdform::cli {
namespace {

constexpr Index points = 32;
constexpr Index targets = 64;
constexpr Index most_curves = 100'000'000;

using Work = std::function<void()>;

/// The best of at least three runs and a fifth of a second, after one run to warm up.
double seconds_for(const Work& work) {
  work();
  const Stopwatch total;
  double best = math::infinity;
  for (int run = 0; run < 3 || total.seconds() < 0.2; ++run) {
    const Stopwatch one;
    work();
    best = std::min(best, one.seconds());
  }
  return best;
}

/// Curves that mostly rise, each with its own uneven x from 0 to 1, and room for their results.
class Workload {
 public:
  struct Case {
    std::string name;
    math::Job job;
    Index bytes_per_curve;  ///< That it must read and write.
  };

  explicit Workload(Index curves)
      : curves_(curves),
        x_(curves * points),
        y_(x_.size()),
        out_(curves * targets),
        degrees_(x_.size()) {
    std::mt19937_64 random(2018);
    std::uniform_real_distribution<double> share;
    for (Index first = 0; first < std::ssize(x_); first += points) {
      for (Index i = first + 1; i < first + points; ++i) {
        x_[i] = x_[i - 1] + 0.5 + share(random);
        y_[i] = y_[i - 1] - 0.1 + share(random);
      }
      for (Index i = first; i < first + points; ++i) x_[i] /= x_[first + points - 1];
    }
    for (Index j = 0; j < targets; ++j) at_.push_back((static_cast<double>(j) + 0.5) / targets);
    single_x_.assign(x_.begin(), x_.end());
    single_y_.assign(y_.begin(), y_.end());
    single_out_.resize(out_.size());
  }

  [[nodiscard]] std::size_t copy_bytes() const { return x_.size() * sizeof(double); }

  void copy(int threads) {
    cpu::DynamicSchedule ranges(std::ssize(x_), 1 << 18);
    cpu::on_threads(ranges.useful(threads), [&] {
      ranges.drain([&](Index first, Index last) {
        std::memcpy(&out_[first], &x_[first], (last - first) * sizeof(double));
      });
    });
  }

  std::vector<Case> cases() {
    std::vector<Case> all;
    add_cases(x_, y_, out_, all);
    add_cases(single_x_, single_y_, single_out_, all);
    return all;
  }

 private:
  template <class T>
  void add_cases(std::vector<T>& x, std::vector<T>& y, std::vector<T>& results,
                 std::vector<Case>& all) {
    constexpr Index number = sizeof(T);
    constexpr bool is_single = std::is_same_v<T, float>;
    constexpr auto host = engine::Memory::host;
    const auto rows = [&](auto& values) { return dense(values.data(), curves_, points); };
    const SplineBuffers fitted{.slopes = rows(results), .degrees = rows(degrees_)};
    const MutableView out = dense(results.data(), curves_, targets);
    for (Options options :
         {Options{.slopes = "opt"}, {.family = Family::cubic, .slopes = "pchip"}}) {
      options.precision = is_single ? Precision::float32 : Precision::float64;
      const std::string who = options.slopes + (is_single ? ", single" : "");
      all.push_back({"fit " + who, engine::fit_job(rows(x), rows(y), fitted, {}, options, host),
                     points * (3 * number + Index{sizeof(std::int32_t)})});
      all.push_back({"resample " + who,
                     engine::resample_job(rows(x), rows(y), at_, out, {}, options, {}, host),
                     (2 * points + targets) * number});
    }
  }

  Index curves_;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> at_;
  std::vector<double> out_;
  std::vector<std::int32_t> degrees_;
  std::vector<float> single_x_;
  std::vector<float> single_y_;
  std::vector<float> single_out_;
};

void report(Workload& batch, const std::string& heading, double copy_rate,
            const std::function<Work(const math::Job&)>& prepare) {
  print(fmt::format("\n{}: a plain copy moves {:.1f} GB/s\n{:24}{:>14}{:>10}{:>15}\n", heading,
                    copy_rate / 1e9, "", "curves/s", "GB/s", "of that copy"));
  for (const auto& [name, job, bytes_per_curve] : batch.cases()) {
    const double rate = static_cast<double>(job.curves()) / seconds_for(prepare(job));
    const double byte_rate = rate * static_cast<double>(bytes_per_curve);
    print(fmt::format("  {:22}{:14.0f}{:10.1f}{:14.0f}%\n", name, rate, byte_rate / 1e9,
                      100 * byte_rate / copy_rate));
  }
}

void time_gpu(Workload& batch, const gpu::Device& device) {
  const auto copies_per_second = [&](gpu::Route route) {
    return 1 / seconds_for(gpu::plain_copy(device.ordinal, batch.copy_bytes(), route));
  };
  const auto bytes = static_cast<double>(batch.copy_bytes());
  const std::string title = fmt::format("gpu {} ({})", device.ordinal, device.name);
  // Within one memory a copy both reads and writes each byte, but it crosses the link only once.
  report(batch, title + ", data on the device",
         2 * bytes * copies_per_second(gpu::Route::within_device),
         [&](const math::Job& job) { return gpu::resident_job(device.ordinal, job); });
  report(
      batch, title + ", data on the host", bytes * copies_per_second(gpu::Route::from_pinned_host),
      [&](const math::Job& job) { return [&] { gpu::run(job, {.devices = {device.ordinal}}); }; });
  if (gpu::has_slow_fp64(device.compute_capability))
    print(fmt::format("\nnote: {}\n", gpu::slow_fp64_advice));
}

ExitStatus bench(Index curves, const Execution& execution) {
  const gpu::Inventory gpus =
      execution.backend == Backend::cpu ? gpu::Inventory{} : gpu::inventory();
  if (execution.backend == Backend::cuda && gpus.devices.empty())
    throw BackendError("cannot use CUDA: " + gpus.problem);

  Workload batch(curves);
  print(
      fmt::format("{} of {} points, resampled at {}\n", counted(curves, "curve"), points, targets));
  if (execution.backend != Backend::cuda) {
    const int threads = thread_count(execution);
    report(
        batch,
        fmt::format("cpu ({}, {})", name(instruction_sets().front()), counted(threads, "thread")),
        2 * static_cast<double>(batch.copy_bytes()) / seconds_for([&] { batch.copy(threads); }),
        [&](const math::Job& job) { return [&] { cpu::run({&job, 1}, execution); }; });
  }
  for (const gpu::Device& device : gpus.devices) time_gpu(batch, device);
  if (!gpus.problem.empty()) print(fmt::format("\nno gpu: {}\n", gpus.problem));
  return success;
}

}  // namespace

Action declare_bench(Command& command) {
  struct Arguments {
    Index curves = 500'000;
    Execution execution;
  };
  const auto arguments = std::make_shared<Arguments>();
  command.option("--curves", "N", "The size of the batch (default: 500000)",
                 [arguments](const std::string& word) {
                   arguments->curves = to_integer(word, 1, most_curves);
                 });
  command.option("--backend", "cpu|cuda", "Time only this back end (default: all that are present)",
                 [arguments](const std::string& word) {
                   arguments->execution.backend = parse<Backend>(word);
                 });
  command.option("--threads", "N", "CPU threads (default: OMP_NUM_THREADS, or all cores)",
                 [arguments](const std::string& word) {
                   arguments->execution.threads =
                       static_cast<int>(to_integer(word, 0, io::limits::threads));
                 });
  return [arguments](io::Communicator& /*comm*/) {
    return bench(arguments->curves, arguments->execution);
  };
}

}  // namespace holdform::cli
