#include "host/cli/self_test.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "holdform/cuda.hpp"
#include "holdform/holdform.hpp"
#include "host/cli/console.hpp"

namespace holdform::cli {
namespace {

/// Ragged curves, with lengths that reach every kernel. Some descend, lose points or fail.
struct TestCurves {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<Index> offsets{0};

  explicit TestCurves(const std::vector<int>& lengths) {
    std::mt19937_64 random(2018);
    std::uniform_real_distribution<double> share;
    for (const int length : lengths) {
      const std::size_t curve = offsets.size();
      const double direction = curve % 5 == 0 ? -1 : 1;
      double level = 0;
      for (int i = 0; i < length; ++i) {
        level += curve % 2 == 0 ? 0.01 * (i + share(random)) : share(random) - 0.2;
        x.push_back(direction * (i + 0.5 * share(random)));
        y.push_back(curve % 3 == 0 && share(random) < 0.1 ? std::numeric_limits<double>::quiet_NaN()
                                                          : level);
      }
      offsets.push_back(std::ssize(x));
    }
  }
};

std::vector<int> short_lengths() {
  std::vector<int> lengths{60, 70};
  for (int curve = 0; curve < 40; ++curve) lengths.push_back(curve % 34);
  return lengths;
}

/// Every number that a call returns.
using Results = std::vector<double>;

struct TestCase {
  std::string name;
  std::function<Results(const Execution&)> run;
};

template <class... Array>
Results joined(const std::vector<Status>& statuses, const Array&... arrays) {
  Results all;
  for (const Status status : statuses)
    all.push_back(256 * static_cast<int>(status.failure) + status.warnings);
  (all.insert(all.end(), arrays.begin(), arrays.end()), ...);
  return all;
}

TestCase fitting(const TestCurves& batch, const Options& options) {
  return {fmt::format("{} {}", name(options.family), method(options).slopes),
          [&batch, options](const Execution& on) {
            const Splines fitted =
                fit(ragged(batch.x, batch.offsets), ragged(batch.y, batch.offsets), options, on);
            return joined(fitted.status, fitted.x, fitted.y, fitted.slopes, fitted.degrees);
          }};
}

TestCase sampling(const TestCurves& batch, Quantity quantity) {
  return {std::string(name(quantity)), [&batch, quantity](const Execution& on) {
            const std::vector at{-20.5, -1.25, 0.75, 1.5, 3.0, 9.25, 30.5, 500.5, 1400.0};
            const Samples samples =
                resample(ragged(batch.x, batch.offsets), ragged(batch.y, batch.offsets), at, {},
                         {.quantity = quantity}, on);
            return joined(samples.status, samples.values);
          }};
}

TestCase in_single(const TestCurves& batch, Options options) {
  options.precision = Precision::float32;
  return {fmt::format("{} in single precision", method(options).slopes),
          [&batch, options](const Execution& on) {
            const std::vector<float> x(batch.x.begin(), batch.x.end());
            const std::vector<float> y(batch.y.begin(), batch.y.end());
            const Samples samples = resample(ragged(x, batch.offsets), ragged(y, batch.offsets),
                                             Evenly{50}, options, {}, on);
            return joined(samples.status, samples.values);
          }};
}

/// The name of the first test whose results differ in any bit, or else nothing.
std::string first_difference(const std::vector<TestCase>& tests, const Execution& execution) {
  const Execution portable{
      .backend = Backend::cpu, .threads = 1, .instruction_set = InstructionSet::baseline};
  const auto same = [](double a, double b) {
    return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b);
  };
  const auto differs = std::ranges::find_if(tests, [&](const TestCase& test) {
    return !std::ranges::equal(test.run(execution), test.run(portable), same);
  });
  return differs != tests.end() ? differs->name : "";
}

}  // namespace

bool self_test() {
  const TestCurves short_curves(short_lengths());
  const TestCurves mixed({7, 32, 1500, 200, 1100, 2600, 1000});
  std::vector<TestCase> tests{fitting(mixed, {})};
  for (const Method& each : methods()) {
    tests.push_back(
        fitting(short_curves, {.family = each.family, .slopes = std::string(each.slopes)}));
  }
  for (const std::string_view quantity : names<Quantity>()) {
    for (const TestCurves* batch : {&short_curves, &mixed})
      tests.push_back(sampling(*batch, parse<Quantity>(quantity)));
  }
  for (const TestCurves* batch : {&short_curves, &mixed}) {
    for (const Family family : {Family::variable, Family::cubic})
      tests.push_back(in_single(*batch, {family}));
  }

  bool all_agree = true;
  const auto test = [&](const std::string& subject, const Execution& execution) {
    std::string fault;
    try {
      fault = first_difference(tests, execution);
      if (!fault.empty()) fault += " differs from the portable CPU code";
    } catch (const BackendError& error) {
      fault = error.what();  // The other devices are still worth testing.
    }
    all_agree = all_agree && fault.empty();
    print(fmt::format("{:18}{}\n", "test " + subject,
                      fault.empty() ? fmt::format("ok, the same bits in {} trials", tests.size())
                                    : "FAILED: " + fault));
  };
  for (const InstructionSet set : instruction_sets()) {
    test(std::string(name(set)), {.backend = Backend::cpu, .instruction_set = set});
  }
  for (const gpu::Device& device : gpu::inventory().devices) {
    test(fmt::format("gpu {}", device.ordinal),
         {.backend = Backend::cuda, .devices = {device.ordinal}});
  }
  return all_agree;
}

}  // namespace holdform::cli
