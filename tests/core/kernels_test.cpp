// Parts of the kernels that no call of the library shows by itself.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#define HOLDFORM_ISA under_test
#include "kernels/cpu/lanes/fma.hpp"
#include "kernels/math/chords.hpp"
#include "kernels/math/methods.hpp"
#include "kernels/math/quantities.hpp"
#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

void expect_fused(double a, double b, double c) {
  namespace native = cpu::under_test::native;
  const double own =
      native::fma(native::broadcast(a), native::broadcast(b), native::broadcast(c))[0];
  ASSERT_TRUE(same_bits(Row{own}, Row{std::fma(a, b, c)})) << show(Row{a, b, c});
}

TEST(PortableFma, RoundsOnceAtEveryScale) {
  Random random(80);
  const auto number = [&](int exponent) {
    // Few bits make exact ties likely.
    const double whole = std::ldexp(1, random.integer(1, 53));
    return std::ldexp(std::round(random.uniform(-whole, whole)) / whole, exponent);
  };
  for (int i = 0; i < 300'000 && !HasFailure(); ++i) {
    const int range = i % 4 == 0 ? 1080 : 30;
    const double a = number(random.integer(-range, range));
    const double b = number(random.integer(-range, range));
    expect_fused(a, b, -a * b);
    expect_fused(a, b, a * b * number(random.integer(-110, 110)));
  }
}

TEST(PortableFma, KeepsSignedZerosAndInfinities) {
  const Row special{0.0, -0.0, 1,  -1, 0x1p-1074, -0x1p-1022, 0x1.fffffffffffffp1023,
                    inf, -inf, nan};
  for (const double a : special) {
    for (const double b : special) {
      for (const double c : special) expect_fused(a, b, c);
    }
  }
}

/// The slopes and the middle of each segment, with all arithmetic in Real.
template <class Method, class Real>
Row fit_and_evaluate(const Curve& data) {
  const Index count = std::ssize(data.x);
  std::vector<Real> memory((math::Curve<Real>::fixed_columns + Method::scratch_columns) * count);
  const auto curve = math::Curve<Real>::over(memory.data(), count, count);
  std::ranges::copy(data.x, curve.x);
  std::ranges::copy(data.y, curve.y);
  for (Index i = 0; i < curve.last(); ++i)
    curve.chord[i] = (curve.y[i + 1] - curve.y[i]) / curve.width(i);
  math::Settings settings;
  settings.max_degree = 100;
  Method::fit(curve, settings);

  Row results(curve.slope, curve.slope + count);
  for (Index i = 0; i < curve.last(); ++i) {
    const Segment<Real> segment{{curve.x[i], curve.y[i], curve.slope[i], curve.degree[i]},
                                {curve.x[i + 1], curve.y[i + 1], curve.slope[i + 1], 0}};
    results.push_back(segment.value((curve.x[i] + curve.x[i + 1]) / 2));
  }
  return results;
}

template <class Method>
void expect_float_to_follow_double() {
  const Curve curve{{0, 1, 2.5, 3, 4.25, 6, 7}, {0, 0.125, 0.5, 3, 3.5, 2, 2.25}};
  EXPECT_TRUE(
      near(fit_and_evaluate<Method, float>(curve), fit_and_evaluate<Method, double>(curve), 2e-6));
}

TEST(Steps, TakeTheScalarTypeAsAParameter) {
  expect_float_to_follow_double<math::Variable<math::Opt>>();
  expect_float_to_follow_double<math::Cubic<math::Pchip>>();
}

}  // namespace
}  // namespace holdform::test
