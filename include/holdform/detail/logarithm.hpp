// The natural logarithm and its inverse in plain arithmetic, so that every back end gets the same
// bits. Each is right to about one ulp, and the logarithm never falls as its argument grows.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"

namespace holdform::detail {

/// A whole number of up to 51 bits, added to this, stands in the sum's lowest bits.
inline constexpr double whole_number_shift = 0x1.8p52;

/// Ties go to the even number.
template <class Lane>
HOLDFORM_INLINE Lane nearest_whole(Lane a) {
  return (a + whole_number_shift) - whole_number_shift;
}

/// The exponent's field of a positive number. The CPU's lanes overload this and the next.
HOLDFORM_INLINE double biased_exponent(double a) {
  std::uint64_t bits = 0;
  memcpy(&bits, &a, sizeof a);
  return static_cast<int>(bits >> 52U);
}

/// A number whose exponent's field is the lowest bits of another, and whose mantissa is 1.
HOLDFORM_INLINE double with_exponent_bits(double a) {
  std::uint64_t bits = 0;
  memcpy(&bits, &a, sizeof a);
  bits <<= 52U;
  memcpy(&a, &bits, sizeof a);
  return a;
}

/// For a whole number from -1022 to 1023.
template <class Lane>
HOLDFORM_INLINE Lane power_of_two(Lane exponent) {
  return with_exponent_bits(exponent + (whole_number_shift + 1023));
}

// The first has 32 bits, so that its products with exponents are exact.
inline constexpr double log_two_high = 0x1.62e42feep-1;
inline constexpr double log_two_low = 0x1.a39ef35793c76p-33;

/// For a finite, positive, normal number that has been scaled by 2^-shift.
template <class Lane>
HOLDFORM_INLINE Lane logarithm_of_normal(Lane x, Lane shift) {
  const Lane scaled = x * normalising_scale(x);  // From 2 to 4.
  const auto is_large = scaled > 2.8284271247461903;
  const Lane k = biased_exponent(x) + (shift + select(is_large, Lane(-1022), Lane(-1023)));
  // With the mantissa 1 + f and s = f/(2 + f), ln(1 + f) = 2 atanh s = f - s (f - series).
  const Lane f = fma(scaled, select(is_large, Lane(0.25), Lane(0.5)), Lane(-1));
  const Lane s = f / (2 + f);
  const Lane z = s * s;
  const Lane w = z * z;
  const auto every_other = [&](double first) __attribute__((always_inline)) {
    const auto term = [=](int j) { return 2 / (first + 4 * j); };
    return fma(w,
               fma(w, fma(w, fma(w, Lane(term(4)), Lane(term(3))), Lane(term(2))), Lane(term(1))),
               Lane(term(0)));
  };
  const Lane series = z * fma(z, every_other(5), every_other(3));
  return fma(k, Lane(log_two_high), fma(k, Lane(log_two_low), fma(s, series - f, f)));
}

/// Minus infinity for 0, and for any number below it.
template <class Lane>
HOLDFORM_INLINE Lane logarithm(Lane x) {
  Lane shift = 0;
  const bool are_normal = all(x >= narrowest<Lane> && x < Lane(infinity));
  Lane normal = x;
  if (!are_normal) {
    const auto is_tiny = x < narrowest<Lane>;
    shift = only_where(is_tiny, Lane(-54));
    normal = select(is_tiny, x * 0x1p54, x);
  }
  const Lane result = logarithm_of_normal(normal, shift);
  if (are_normal) return result;
  return select(x <= 0, Lane(-infinity), select(x < Lane(infinity), result, x));
}

template <class Lane>
HOLDFORM_INLINE Lane exponential(Lane x) {
  const Lane held = min(Lane(710), max(Lane(-746), x));
  const Lane k = nearest_whole(held * 1.4426950408889634);
  const Lane r = fma(k, Lane(-log_two_low), fma(k, Lane(-log_two_high), held));
  // Taylor's series up to r^13, with the odd and the even terms as two short chains.
  const Lane w = r * r;
  const auto step = [&](Lane sum, double factorial)
                        __attribute__((always_inline)) { return fma(w, sum, Lane(1 / factorial)); };
  const Lane even = step(step(step(step(step(Lane(1 / 479001600.), 3628800), 40320), 720), 24), 2);
  const Lane odd =
      step(step(step(step(step(Lane(1 / 6227020800.), 39916800), 362880), 5040), 120), 6);
  const Lane half = nearest_whole(0.5 * k);  // Two factors reach the subnormals and infinity.
  const Lane result = (1 + fma(w, fma(r, odd, even), r)) * power_of_two(half);
  return select(x == x, result * power_of_two(k - half), x);
}

}  // namespace holdform::detail
