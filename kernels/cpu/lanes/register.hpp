// All that differs between instruction sets: one vector register, its mask, and a few operations.
// HOLDFORM_ISA names a namespace, so that no symbol built for one set can stand in for another's.
#pragma once

#include <cstdint>
#include <type_traits>

#include "holdform/detail/config.hpp"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

namespace holdform::cpu::HOLDFORM_ISA::native {

#if defined(__AVX512F__)
inline constexpr int width = 8;
#elif defined(__AVX2__)
inline constexpr int width = 4;
#else
inline constexpr int width = 2;
#endif

template <class T, int Count>
using Vector [[gnu::vector_size(sizeof(T) * Count)]] = T;

using Scalar = double;
using Register = Vector<Scalar, width>;
using Pair = Vector<double, 2>;

template <int Count, class T>
HOLDFORM_INLINE Vector<double, Count> load(const T* source) {
  // After a memcpy GCC loads a register twice, once as integers.
  typedef T Unaligned  // NOLINT(*-use-using)
      __attribute__((vector_size(sizeof(T) * Count), aligned(sizeof(T)), may_alias));
  const Vector<T, Count> stored = *reinterpret_cast<const Unaligned*>(source);
  // GCC 12 would convert each half on its own.
#if defined(__AVX512F__)
  if constexpr (Count == 8 && std::is_same_v<T, float>) return _mm512_maskz_cvtps_pd(0xff, stored);
  if constexpr (Count == 8 && std::is_integral_v<T>)
    return _mm512_maskz_cvtepi32_pd(0xff, __m256i(stored));
#endif
#if defined(__AVX2__)
  if constexpr (Count == 4 && std::is_same_v<T, float>) return _mm256_cvtps_pd(stored);
  if constexpr (Count == 4 && std::is_integral_v<T>) return _mm256_cvtepi32_pd(__m128i(stored));
#endif
  return __builtin_convertvector(stored, Vector<double, Count>);
}

/// GCC would rather load a number again for each use than hold it, but loads are what is scarce.
HOLDFORM_INLINE Register held(Register a) {
#if defined(__AVX2__)
  asm("" : "+v"(a));
#endif
  return a;
}

template <class T>
HOLDFORM_INLINE void store(T* target, Register a) {
  // Unlike memcpy, this is known not to change the pointers that the loop around it holds.
  typedef T Unaligned
      __attribute__((vector_size(sizeof(T) * width), aligned(sizeof(T))));  // NOLINT(*-use-using)
  *reinterpret_cast<Unaligned*>(target) = __builtin_convertvector(a, Unaligned);
}

#if defined(__AVX2__)
/// The pairs at two addresses, side by side.
template <class T>
HOLDFORM_INLINE __m256d load_halves(const T* low, const T* high) {
  if constexpr (sizeof(T) == sizeof(float)) {
    return _mm256_set_m128d(load<2>(high), load<2>(low));
  } else {
    // A broadcast is a plain load, and a blend runs on more ports than an insert does.
    const __m256d both = _mm256_broadcast_pd(reinterpret_cast<const __m128d*>(high));
    return _mm256_blend_pd(_mm256_castpd128_pd256(load<2>(low)), both, 0b1100);
  }
}
#endif

#if defined(__AVX512F__)

using Mask = __mmask8;

// The masked forms, with every lane on, avoid GCC 12's false warning about the plain ones.
inline constexpr Mask every_lane = 0xff;

HOLDFORM_INLINE Register broadcast(double a) { return _mm512_set1_pd(a); }
HOLDFORM_INLINE Mask less(Register a, Register b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
HOLDFORM_INLINE Mask at_most(Register a, Register b) {
  return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}
HOLDFORM_INLINE Mask equal(Register a, Register b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
HOLDFORM_INLINE Mask unequal(Register a, Register b) {
  return _mm512_cmp_pd_mask(a, b, _CMP_NEQ_UQ);
}
HOLDFORM_INLINE unsigned bits(Mask mask) { return mask; }
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  return _mm512_mask_blend_pd(mask, no, yes);
}
HOLDFORM_INLINE Register min(Register a, Register b) {
  return _mm512_maskz_min_pd(every_lane, a, b);
}
HOLDFORM_INLINE Register max(Register a, Register b) {
  return _mm512_maskz_max_pd(every_lane, a, b);
}
HOLDFORM_INLINE Register round_up(Register a) { return _mm512_mask_ceil_pd(a, every_lane, a); }
HOLDFORM_INLINE Register square_root(Register a) { return _mm512_maskz_sqrt_pd(every_lane, a); }

/// Transposes: `first` gets pair(lane)[0] in each lane, and `second` gets pair(lane)[1].
template <class PairOf>
HOLDFORM_INLINE void split_pairs(PairOf pair, Register& first, Register& second) {
  const auto join = [&](int lane) __attribute__((always_inline)) {
    const __m256d low = load_halves(pair(lane), pair(lane + 2));
    const __m256d high = load_halves(pair(lane + 4), pair(lane + 6));
    return _mm512_maskz_insertf64x4(every_lane, _mm512_castpd256_pd512(low), high, 1);
  };
  const __m512d even = join(0);
  const __m512d odd = join(1);
  first = _mm512_maskz_unpacklo_pd(every_lane, even, odd);
  second = _mm512_maskz_unpackhi_pd(every_lane, even, odd);
}

#else

using Mask = decltype(Register{} < Register{});

#if defined(__SSE2__) && !defined(__AVX2__)
// GCC 12 rewrites plain comparisons as ones of 64-bit integers, which SSE2 lacks, and then crashes.
HOLDFORM_INLINE Mask less(Register a, Register b) { return Mask(_mm_cmplt_pd(a, b)); }
HOLDFORM_INLINE Mask at_most(Register a, Register b) { return Mask(_mm_cmple_pd(a, b)); }
HOLDFORM_INLINE Mask equal(Register a, Register b) { return Mask(_mm_cmpeq_pd(a, b)); }
HOLDFORM_INLINE Mask unequal(Register a, Register b) { return Mask(_mm_cmpneq_pd(a, b)); }
#else
HOLDFORM_INLINE Mask less(Register a, Register b) { return a < b; }
HOLDFORM_INLINE Mask at_most(Register a, Register b) { return a <= b; }
HOLDFORM_INLINE Mask equal(Register a, Register b) { return a == b; }
HOLDFORM_INLINE Mask unequal(Register a, Register b) { return a != b; }
#endif

#if defined(__AVX2__)

HOLDFORM_INLINE Register broadcast(double a) { return _mm256_set1_pd(a); }
HOLDFORM_INLINE unsigned bits(Mask mask) { return _mm256_movemask_pd(Register(mask)); }
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  // GCC rewrites the blend intrinsic as a test of each sign bit, which costs a second instruction.
  Register chosen;
  asm("vblendvpd %3, %2, %1, %0" : "=x"(chosen) : "x"(no), "xm"(yes), "x"(mask));
  return chosen;
}
HOLDFORM_INLINE Register min(Register a, Register b) { return _mm256_min_pd(a, b); }
HOLDFORM_INLINE Register max(Register a, Register b) { return _mm256_max_pd(a, b); }
HOLDFORM_INLINE Register round_up(Register a) { return _mm256_ceil_pd(a); }
HOLDFORM_INLINE Register square_root(Register a) { return _mm256_sqrt_pd(a); }

template <class PairOf>
HOLDFORM_INLINE void split_pairs(PairOf pair, Register& first, Register& second) {
  const __m256d even = load_halves(pair(0), pair(2));
  const __m256d odd = load_halves(pair(1), pair(3));
  first = _mm256_unpacklo_pd(even, odd);
  second = _mm256_unpackhi_pd(even, odd);
}

#else

HOLDFORM_INLINE Register broadcast(double a) { return Register{a, a}; }
HOLDFORM_INLINE unsigned bits(Mask mask) {
#if defined(__SSE2__)
  return _mm_movemask_pd(Register(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2);
#endif
}
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  return Register((Mask(yes) & mask) | (Mask(no) & ~mask));
}
HOLDFORM_INLINE Register min(Register a, Register b) { return a < b ? a : b; }
HOLDFORM_INLINE Register max(Register a, Register b) { return a > b ? a : b; }
HOLDFORM_INLINE Register round_up(Register a) {
  return Register{__builtin_ceil(a[0]), __builtin_ceil(a[1])};
}
HOLDFORM_INLINE Register square_root(Register a) {
  return Register{__builtin_sqrt(a[0]), __builtin_sqrt(a[1])};
}

template <class PairOf>
HOLDFORM_INLINE void split_pairs(PairOf pair, Register& first, Register& second) {
  const Pair even = load<2>(pair(0));
  const Pair odd = load<2>(pair(1));
  first = Register{even[0], odd[0]};
  second = Register{even[1], odd[1]};
}

#endif
#endif

using Bits = Vector<std::uint64_t, width>;

HOLDFORM_INLINE Register select_by_bit(Register whole, int bit, Register set, Register clear) {
  const auto digits = Bits(whole + 0x1p52);  // The sum's lowest bits are the number's.
#if defined(__AVX512F__)
  return select(_mm512_test_epi64_mask(__m512i(digits), _mm512_set1_epi64(1LL << bit)), set, clear);
#elif defined(__AVX2__)
  return select(Mask(digits << (63 - bit)), set, clear);  // The blend reads only sign bits.
#else
  return select(Mask(-(digits >> bit & 1)), set, clear);
#endif
}

HOLDFORM_INLINE Register only_where(Mask mask, Register value) {
#if defined(__AVX512F__)
  return _mm512_maskz_mov_pd(mask, value);
#else
  return Register(Mask(value) & mask);
#endif
}

HOLDFORM_INLINE Bits plus_one_where(Mask mask, Bits counts) {
#if defined(__AVX512F__)
  return Bits(_mm512_mask_add_epi64(__m512i(counts), mask, __m512i(counts), _mm512_set1_epi64(1)));
#else
  return counts - Bits(mask);
#endif
}

/// Joins all lanes, half with half.
template <class Join>
HOLDFORM_INLINE double reduce(Register a, Join join) {
#if defined(__AVX512F__)
  a = join(a, Register{a[4], a[5], a[6], a[7], a[0], a[1], a[2], a[3]});
  a = join(a, Register{a[2], a[3], a[0], a[1], a[6], a[7], a[4], a[5]});
  return join(a, Register{a[1], a[0], a[3], a[2], a[5], a[4], a[7], a[6]})[0];
#elif defined(__AVX2__)
  a = join(a, Register{a[2], a[3], a[0], a[1]});
  return join(a, Register{a[1], a[0], a[3], a[2]})[0];
#else
  return join(a, Register{a[1], a[0]})[0];
#endif
}

HOLDFORM_INLINE Register normalising_scale(Register a) {
  return Register(~Bits(a) & 0x7ff0'0000'0000'0000);
}

HOLDFORM_INLINE Register abs(Register a) { return Register(Bits(a) & INT64_MAX); }

}  // namespace holdform::cpu::HOLDFORM_ISA::native
