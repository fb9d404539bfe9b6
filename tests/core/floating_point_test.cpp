// The caller's floating-point environment neither changes a result nor is changed by a call.
#include <cfenv>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

/// Runs a batch that divides by zero, overflows and has subnormal numbers, in a changed mode.
template <class Change, class Read>
void expect_indifferent(const Execution& execution, Change change, Read read) {
  Random random(30);
  Curves curves = random.curves(scaled(2001), 2, 20);
  for (std::size_t i = 0; i < curves.size(); i += 2) curves[i] = random.dirtied(curves[i]);
  curves.push_back({{0, 1e-200, 1}, {0, 1e200, 0}});
  curves.push_back({{0, 1, 2, 3}, {0, 1e-310, 4e-310, 9e-310}});
  const Batch batch(curves);
  const auto run = [&] {
    return resample(batch.x.view(), batch.y.view(), Evenly{11}, {}, {}, execution);
  };
  const Samples expected = run();

  std::fenv_t original;
  std::fegetenv(&original);
  std::feclearexcept(FE_ALL_EXCEPT);
  change();
  const auto before = read();
  const Samples actual = run();
  const auto after = read();
  std::fesetenv(&original);

  EXPECT_EQ(after, before);
  EXPECT_TRUE(same_bits(actual, expected));
}

TEST_P(Backends, LeavesTheRoundingModeAlone) {
  expect_indifferent(execution(), [] { std::fesetround(FE_UPWARD); }, std::fegetround);
}

TEST_P(Backends, RaisesNoExceptionFlag) {
  expect_indifferent(
      execution(), [] {},
      [] { return std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW); });
}

#if defined(__GLIBC__)
TEST_P(Backends, SpringsNoTrap) {
  expect_indifferent(
      execution(), [] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW); }, fegetexcept);
}
#endif

#if defined(__x86_64__)
TEST_P(Backends, LeavesFlushToZeroAlone) {
  constexpr unsigned flush_and_denormals_are_zero = 0x8040;
  constexpr unsigned exception_flags = 0x3f;
  expect_indifferent(
      execution(), [] { _mm_setcsr(_mm_getcsr() | flush_and_denormals_are_zero); },
      [] { return _mm_getcsr() & ~exception_flags; });
}
#endif

}  // namespace
}  // namespace holdform::test
