#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace holdform::cpu {

/// While it lives, this thread rounds to nearest, keeps subnormals and traps nothing. Lanes compute
/// both sides of a choice, so the unused side may divide by zero; the caller never sees those
/// flags.
class DefaultFloatMode {
 public:
#if defined(__x86_64__)
  // Doubles depend on this one register, and saving the x87 state too would cost more than a fit.
  DefaultFloatMode() : saved_(_mm_getcsr()) { _mm_setcsr(_MM_MASK_MASK); }
  ~DefaultFloatMode() { _mm_setcsr(saved_); }
#else
  DefaultFloatMode() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatMode() { std::fesetenv(&saved_); }
#endif
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

 private:
#if defined(__x86_64__)
  unsigned saved_;
#else
  std::fenv_t saved_{};
#endif
};

}  // namespace holdform::cpu
