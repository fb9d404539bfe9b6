// Backend::automatic: what it chooses, and how it finishes when the GPU cannot.
#include "host/engine/auto_backend.hpp"

#include <cstdlib>
#include <limits>
#include <optional>
#include <thread>
#include <tuple>

#include "holdform/fallback.hpp"
#include "host/engine/settings.hpp"
#include "kernels/cuda/cost_model.hpp"
#include "tests/cuda/emulated.hpp"

namespace holdform::test {
namespace {

using emulator::Driver;
using emulator::Obstacle;
using emulator::record;
using emulator::reset;
using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Sets CUDA_VISIBLE_DEVICES, or unsets it for null, while it lives.
class VisibleDevices {
 public:
  explicit VisibleDevices(const char* list) {
    if (const char* const old = std::getenv(variable)) old_ = old;
    set(list);
  }
  ~VisibleDevices() { set(old_ ? old_->c_str() : nullptr); }
  VisibleDevices(const VisibleDevices&) = delete;
  VisibleDevices& operator=(const VisibleDevices&) = delete;

 private:
  static constexpr const char* variable = "CUDA_VISIBLE_DEVICES";
  static void set(const char* list) {
    list != nullptr ? setenv(variable, list, 1) : unsetenv(variable);
  }

  std::optional<std::string> old_;
};

/// For the benchmark's resample, of which only the shapes are read.
bool chooses_gpu(Index curves, int threads, const Options& options = pchip()) {
  double value = 0;
  const View rows = dense(&value, curves, 32);
  const math::Job job{.task = math::Task::resample,
                      .settings = engine::make_settings(options),
                      .method = engine::traits_of(engine::make_settings(options)),
                      .in = {rows, rows},
                      .at = Evenly{64},
                      .out = dense(&value, curves, 64)};
  return engine::auto_chooses_gpu({&job, 1}, {.threads = threads});
}

/// Runs `call` as if the model had chosen a GPU, which takes more curves than the emulator can do.
template <class Call>
auto preferring_gpu(Call call) {
  const engine::BackendScope scope(Backend::cuda);
  return call();
}

TEST_F(Emulated, ChoosesAGpuOnlyForABatchThatRepaysItAndWithoutTheDriver) {
  const VisibleDevices unset(nullptr);
  EXPECT_FALSE(chooses_gpu(100'000, 1));
  EXPECT_TRUE(chooses_gpu(10'000'000, 1));
  EXPECT_FALSE(chooses_gpu(10'000'000, 8));
  EXPECT_FALSE(chooses_gpu(100'000'000, 8));
  const Options costly{.family = Family::cubic, .slopes = "sdde-qp"};
  EXPECT_TRUE(chooses_gpu(1'000'000, 8, costly));
  const VisibleDevices eight("0,1,2,3,4,5,6,7");
  EXPECT_TRUE(chooses_gpu(100'000'000, 8));
  const VisibleDevices none("");
  EXPECT_FALSE(chooses_gpu(10'000'000, 1));
  EXPECT_FALSE(record().driver_started);
}

TEST_F(Emulated, AllowsForSlowFp64) {
  const VisibleDevices unset(nullptr);
  const Options costly{.family = Family::cubic, .slopes = "sdde-qp"};
  EXPECT_TRUE(chooses_gpu(10'000'000, 32, costly));
  reset({.compute_capability = 89});
  EXPECT_FALSE(chooses_gpu(10'000'000, 32, costly));
  EXPECT_TRUE(chooses_gpu(10'000'000, 4, costly));
  EXPECT_EQ(gpu::cost_of({.curves = 1, .points = 32, .is_single = true}).fp64_instructions, 0);
}

TEST_F(Emulated, JudgesManyCallsAsOneJob) {
  const VisibleDevices unset(nullptr);
  const auto in_parts = [](Index calls, Index curves) {
    const engine::BackendScope scope(calls);
    return chooses_gpu(curves, 1, {});
  };
  EXPECT_FALSE(in_parts(1, 100'000));
  EXPECT_TRUE(in_parts(100, 100'000));
  EXPECT_FALSE(in_parts(100'000, 100));
}

TEST_F(Emulated, CountsTheDevicesThatTheEnvironmentNames) {
  const std::pair<const char*, int> cases[] = {
      {nullptr, 1}, {"", 0},       {"-1", 0},          {"NoDevFiles", 0}, {"3", 1},
      {"0, 2,", 2}, {"0,-1,1", 1}, {"GPU-a,GPU-b", 2}, {"MIG-a,MIG-b", 1}};
  for (const auto& [list, count] : cases) {
    const VisibleDevices visible(list);
    EXPECT_EQ(gpu::expected_devices({}), count) << testing::PrintToString(list);
    EXPECT_EQ(gpu::expected_devices({.devices = {0, 1, 2}}), 3);
  }
}

TEST_F(Emulated, TheModelIsNearTheMeasuredTimesAndNotAboveThem) {
  const auto expect_near = [](double measured, Family family, const char* rule, double samples) {
    const Options options{.family = family, .slopes = rule};
    const gpu::Workload work{.task = samples > 0 ? math::Task::resample : math::Task::fit,
                             .method = engine::traits_of(engine::make_settings(options)),
                             .curves = 1,
                             .points = 32,
                             .samples = samples};
    const double ratio = 1e9 * gpu::cost_of(work).cpu_seconds / measured;
    EXPECT_THAT(ratio, testing::DoubleNear(0.86, 0.18)) << rule;
  };
  expect_near(75, Family::cubic, "pchip", 0);
  expect_near(146, Family::cubic, "pchip", 64);
  expect_near(125, Family::variable, "opt", 0);
  expect_near(319, Family::variable, "opt", 64);
  expect_near(505, Family::variable, "minimal", 64);
  expect_near(620, Family::quadratic, "butland", 0);
  expect_near(16'000, Family::cubic, "sdde-qp", 0);
}

TEST_F(Emulated, CudaNamesTheCauseAndTheCureAndAutoFinishesOnTheCpu) {
  const Batch batch(curves_of_lengths({5, 9}, 40));
  const auto fit_on = [&](const Execution& on) {
    return fit(batch.x.view(), batch.y.view(), {}, on);
  };
  const auto check = [&](const emulator::Machine& machine, const char* cause, const char* cure) {
    SCOPED_TRACE(cause);
    reset(machine);
    const auto explains = AllOf(HasSubstr(cause), HasSubstr(cure));
    EXPECT_THAT([&] { fit_on(on_gpu()); }, testing::ThrowsMessage<BackendError>(explains));
    EXPECT_EQ(take_fallback_reason(), "");
    EXPECT_TRUE(same_bits(preferring_gpu([&] { return fit_on({}); }), fit_on(portable())));
    std::jthread([] { EXPECT_EQ(take_fallback_reason(), ""); }).join();
    EXPECT_THAT(take_fallback_reason(), explains);
    EXPECT_EQ(take_fallback_reason(), "");
    EXPECT_EQ(record().live_resources, 0);
  };
  const auto h100 = [](Obstacle obstacle) {
    return emulator::Machine{.compute_capability = 90, .obstacles = {{0, obstacle}}};
  };
  check(h100(Obstacle::busy), "exclusive mode", "CUDA_VISIBLE_DEVICES");
  check(h100(Obstacle::no_kernel_image), "no machine code", "-DCMAKE_CUDA_ARCHITECTURES=90");
  check(h100(Obstacle::ptx_too_new), "too old to compile its PTX", "update the driver, or rebuild");
  check(h100(Obstacle::no_jit_compiler), "compiler is missing", "libnvidia-ptxjitcompiler");
  check(h100(Obstacle::jit_disabled), "is disabled", "unset CUDA_DISABLE_PTX_JIT");
  check(h100(Obstacle::full), "out of memory", "");
  check({.driver = Driver::too_old}, "driver is too old", "update the driver");
  check({.driver = Driver::forked}, "forked", "spawn");
}

TEST_F(Emulated, AutoSaysNothingOfAGpuThatWorksOrIsNotThere) {
  const Curves curves = curves_of_lengths({5, 9}, 40);
  for (const emulator::Machine& machine :
       {emulator::Machine{.driver = Driver::absent}, {.devices = 0}, {}}) {
    reset(machine);
    preferring_gpu([&] { expect_same_fit(curves, {}, {}); });
    EXPECT_EQ(take_fallback_reason(), "");
  }
  EXPECT_THAT(record().launches, Not(IsEmpty()));
}

TEST_F(Emulated, AJobDoesNotReturnToAGpuThatFailed) {
  const Curves curves = curves_of_lengths({5}, 3);
  const engine::BackendScope scope(Backend::cuda);
  reset({.obstacles = {{0, Obstacle::busy}}});
  expect_same_fit(curves, {}, {});
  EXPECT_NE(take_fallback_reason(), "");
  reset();
  expect_same_fit(curves, {}, {});
  EXPECT_FALSE(record().driver_started);
}

TEST_F(Emulated, TheCpuTakesOverAtACurveThatNoDeviceCanHold) {
  reset({.memory = 400'000});
  const Curves curves = curves_of_lengths({10, 12, 20'000, 10, 7}, 5);
  preferring_gpu([&] { expect_same_fit(curves, {}, {}); });
  preferring_gpu([&] { expect_same_samples(curves, Evenly{5}, {}, {}, {}); });
  EXPECT_THAT(record().launches, Not(IsEmpty()));
  EXPECT_THAT(take_fallback_reason(), HasSubstr("out of memory for curve 2"));
}

TEST_F(Emulated, AfterAFailureAtAnyCallEachCurveIsDoneOnce) {
  constexpr Index curves = 150;
  constexpr Index points = 6;
  const Row x{0, 1, 2, 4, 5, 7};
  Row data(2 * curves * points);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = static_cast<double>(i * i % 17);
  data[3 * 2 * curves + 100] = std::numeric_limits<double>::infinity();

  // Two level-major variables. Each result replaces a datum, so a curve that is done twice differs.
  const auto resample_in_place = [&](const Execution& on) {
    Row values = data;
    std::vector<Status> status(2 * curves);
    std::vector<Variable> variables;
    for (const Index first : {Index{0}, curves}) {
      variables.push_back({strided(&values[first], curves, points, 1, 2 * curves),
                           strided(&values[first], curves, 1, 1, 1),
                           std::span(status).subspan(first, curves)});
    }
    const Summary summary = resample_variables_into(x, variables, Row{0.5}, {}, {}, on);
    return std::tuple(values, status, summary);
  };
  const auto [values, status, summary] = resample_in_place(portable());
  ASSERT_EQ(summary.failed, 1);

  constexpr std::size_t memory = 4000;  // Enough for a few dozen curves.
  reset({.memory = memory});
  resample_in_place(on_gpu());
  ASSERT_GT(record().launches.size(), 4U);
  const std::int64_t calls = record().calls;
  for (std::int64_t call = 0; call < calls; ++call) {
    SCOPED_TRACE(call);
    reset({.memory = memory, .failing_call = call});
    const auto actual = preferring_gpu([&] { return resample_in_place({}); });
    EXPECT_TRUE(same_bits(std::get<0>(actual), values));
    EXPECT_EQ(std::get<1>(actual), status);
    EXPECT_EQ(std::get<2>(actual), summary);
    EXPECT_EQ(record().live_resources, 0);
  }
  EXPECT_NE(take_fallback_reason(), "");
}

}  // namespace
}  // namespace holdform::test
