// The standard work on the first GPU, beside plain copies. Without a GPU, each benchmark is
// skipped.
#include "holdform/cuda.hpp"
#include "bench/cuda_thomas.hpp"
#include "bench/work.hpp"
#include "host/engine/jobs.hpp"
#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/probes.hpp"

namespace holdform::bench {
namespace {

constexpr Index standard_values = standard_curves * standard_points;
constexpr Index fit_bytes = standard_values * (3 * sizeof(double) + sizeof(std::int32_t));
constexpr Index resample_bytes =
    (2 * standard_values + standard_curves * standard_targets) * sizeof(double);

benchmark::internal::Benchmark* add_on_gpu(
    const std::string& name, const std::function<void(benchmark::State&, int)>& body) {
  return add("cuda/" + name,
             [body](benchmark::State& state) {
               const gpu::Inventory found = gpu::inventory();
               if (found.devices.empty())
                 return state.SkipWithError(("skipped: " + found.problem).c_str());
               state.SetLabel(found.devices[0].name);
               body(state, found.devices[0].ordinal);
             })
      ->UseRealTime();
}

void time_probe(benchmark::State& state, Index bytes, const gpu::Probe& probe) {
  measure(state, standard_curves, standard_values, probe);
  state.SetBytesProcessed(state.iterations() * bytes);
}

void add_job(const std::string& where, math::Task task, const Options& options) {
  const bool fits = task == math::Task::fit;
  add_on_gpu(where + (fits ? "/fit/" : "/resample/") + options.slopes, [=](auto& state,
                                                                           int device) {
    const std::vector<double> at = targets();
    std::vector<double> out(standard_curves * standard_targets);
    std::vector<std::int32_t> degrees(standard_values);
    const auto rows = [](auto& values) {
      return dense(values.data(), standard_curves, standard_points);
    };
    const View x = rows(standard_work().x);
    const View y = rows(standard_work().y);
    constexpr auto host = engine::Memory::host;
    const math::Job job =
        fits ? engine::fit_job(x, y, {.slopes = rows(out), .degrees = rows(degrees)}, {}, options,
                               host)
             : engine::resample_job(x, y, at, dense(out.data(), standard_curves, standard_targets),
                                    {}, options, {}, host);
    const gpu::Probe from_host = [&] { gpu::run(job, {.devices = {device}}); };
    time_probe(state, fits ? fit_bytes : resample_bytes,
               where == "host" ? from_host : gpu::resident_job(device, job));
  });
}

/// Only the solve is timed, since cuSPARSE's overwrites its matrix, which must then be restored.
void add_solver(const std::string& name, Solver (*make)(int device, Index systems, int unknowns)) {
  add_on_gpu("thomas/" + name, [make](benchmark::State& state, int device) {
    const Solver solver = make(device, standard_curves, standard_points - 2);
    solver.reset();
    solver.solve();
    while (state.KeepRunning()) {
      state.PauseTiming();
      solver.reset();
      state.ResumeTiming();
      solver.solve();
    }
    if (!(solver.largest_error() < 1e-10)) state.SkipWithError("the solution is wrong");
    state.SetItemsProcessed(state.iterations() * standard_curves);
  })->Iterations(20);
}

void add_gpu_benchmarks() {
  add_on_gpu("device/copy", [](auto& state, int device) {
    time_probe(state, resample_bytes,
               gpu::plain_copy(device, resample_bytes / 2, gpu::Route::within_device));
  });
  add_on_gpu("host/copy", [](auto& state, int device) {
    time_probe(state, resample_bytes,
               gpu::plain_copy(device, resample_bytes, gpu::Route::from_pinned_host));
  });
  for (const char* where : {"device", "host"}) {
    for (const math::Task task : {math::Task::fit, math::Task::resample}) {
      add_job(where, task, {.slopes = "opt"});
      add_job(where, task, {.family = Family::cubic, .slopes = "pchip"});
    }
  }
  add_solver("holdform", opt_solver);
  add_solver("cusparse", cusparse_solver);
}

}  // namespace
}  // namespace holdform::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  holdform::bench::add_gpu_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
