// One register of floats, with the operations of ../register.hpp. Most are in the compilers' vector
// notation, and so are the same on every instruction set.
#pragma once

#include <cstdint>
#include <utility>

#include "holdform/detail/config.hpp"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

namespace holdform::cpu::HOLDFORM_ISA::single::native {

#if defined(__AVX512F__)
inline constexpr int width = 16;
#elif defined(__AVX2__)
inline constexpr int width = 8;
#else
inline constexpr int width = 4;
#endif

template <class T, int Count>
using Vector [[gnu::vector_size(sizeof(T) * Count)]] = T;

using Scalar = float;
using Register = Vector<float, width>;
using Integers = Vector<std::int32_t, width>;

template <class Entry, int... Lane>
HOLDFORM_INLINE Register from_lanes(Entry entry, std::integer_sequence<int, Lane...> /*lanes*/) {
  return Register{entry(Lane)...};
}

/// Each lane gets entry(lane).
template <class Entry>
HOLDFORM_INLINE Register from_lanes(Entry entry) {
  return from_lanes(entry, std::make_integer_sequence<int, width>{});
}

template <int Count, class T>
HOLDFORM_INLINE Vector<T, Count> load(const T* source) {
  typedef T Unaligned  // NOLINT(*-use-using)
      __attribute__((vector_size(sizeof(T) * Count), aligned(sizeof(T)), may_alias));
  return *reinterpret_cast<const Unaligned*>(source);
}

template <class T, class Numbers>
HOLDFORM_INLINE void store(T* target, Numbers a) {
  typedef T Unaligned  // NOLINT(*-use-using)
      __attribute__((vector_size(sizeof a), aligned(sizeof(T))));
  *reinterpret_cast<Unaligned*>(target) = a;
}

HOLDFORM_INLINE Register held(Register a) { return a; }
HOLDFORM_INLINE Register broadcast(float a) { return a - Register{}; }
HOLDFORM_INLINE Register abs(Register a) { return Register(Integers(a) & INT32_MAX); }
HOLDFORM_INLINE Register normalising_scale(Register a) {
  return Register(~Integers(a) & 0x7f80'0000);
}
HOLDFORM_INLINE Register square_root(Register a) {
  return from_lanes([&](int lane) { return __builtin_sqrtf(a[lane]); });
}

#if defined(__AVX512F__)

using Mask = __mmask16;
inline constexpr Mask every_lane = 0xffff;

HOLDFORM_INLINE Mask less(Register a, Register b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
HOLDFORM_INLINE Mask at_most(Register a, Register b) {
  return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}
HOLDFORM_INLINE Mask equal(Register a, Register b) { return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ); }
HOLDFORM_INLINE Mask unequal(Register a, Register b) {
  return _mm512_cmp_ps_mask(a, b, _CMP_NEQ_UQ);
}
HOLDFORM_INLINE unsigned bits(Mask mask) { return mask; }
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  return _mm512_mask_blend_ps(mask, no, yes);
}
HOLDFORM_INLINE Register only_where(Mask mask, Register a) { return _mm512_maskz_mov_ps(mask, a); }
HOLDFORM_INLINE Mask has_bit(Integers a, int bit) {
  return _mm512_test_epi32_mask(__m512i(a), _mm512_set1_epi32(1 << bit));
}
HOLDFORM_INLINE Register min(Register a, Register b) {
  return _mm512_maskz_min_ps(every_lane, a, b);
}
HOLDFORM_INLINE Register max(Register a, Register b) {
  return _mm512_maskz_max_ps(every_lane, a, b);
}
HOLDFORM_INLINE Register round_up(Register a) { return _mm512_mask_ceil_ps(a, every_lane, a); }
HOLDFORM_INLINE Register fma(Register a, Register b, Register c) {
  return _mm512_fmadd_ps(a, b, c);
}

HOLDFORM_INLINE Integers plus_one_where(Mask mask, Integers counts) {
  return Integers(select(mask, Register(counts + 1), Register(counts)));
}

/// Within each four lanes: a[0], b[0], a[1], b[1], or the same of their upper halves.
HOLDFORM_INLINE Register interleave(Register a, Register b, bool upper) {
  return upper ? _mm512_maskz_unpackhi_ps(every_lane, a, b)
               : _mm512_maskz_unpacklo_ps(every_lane, a, b);
}

template <int Which>
HOLDFORM_INLINE Vector<float, 4> four_of(Register a) {
  return _mm512_maskz_extractf32x4_ps(0xf, a, Which);
}

/// Four floats from each of address(0), address(1) and so on.
template <class Address>
HOLDFORM_INLINE Register load_fours(Address address) {
  __m512 all = _mm512_maskz_broadcast_f32x4(every_lane, load<4>(address(0)));
  all = _mm512_mask_broadcast_f32x4(all, 0x00f0, load<4>(address(1)));
  all = _mm512_mask_broadcast_f32x4(all, 0x0f00, load<4>(address(2)));
  return _mm512_mask_broadcast_f32x4(all, 0xf000, load<4>(address(3)));
}

#else

using Mask = Integers;

HOLDFORM_INLINE Mask less(Register a, Register b) { return a < b; }
HOLDFORM_INLINE Mask at_most(Register a, Register b) { return a <= b; }
HOLDFORM_INLINE Mask equal(Register a, Register b) { return a == b; }
HOLDFORM_INLINE Mask unequal(Register a, Register b) { return a != b; }
HOLDFORM_INLINE Register only_where(Mask mask, Register a) { return Register(Mask(a) & mask); }

HOLDFORM_INLINE Integers plus_one_where(Mask mask, Integers counts) { return counts - mask; }

#if defined(__AVX2__)

HOLDFORM_INLINE unsigned bits(Mask mask) { return _mm256_movemask_ps(Register(mask)); }
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  Register chosen;
  asm("vblendvps %3, %2, %1, %0" : "=x"(chosen) : "x"(no), "xm"(yes), "x"(mask));
  return chosen;
}
/// Only for select(), which reads nothing but signs.
HOLDFORM_INLINE Mask has_bit(Integers a, int bit) {
  return Mask(_mm256_slli_epi32(__m256i(a), 31 - bit));
}
HOLDFORM_INLINE Register min(Register a, Register b) { return _mm256_min_ps(a, b); }
HOLDFORM_INLINE Register max(Register a, Register b) { return _mm256_max_ps(a, b); }
HOLDFORM_INLINE Register round_up(Register a) { return _mm256_ceil_ps(a); }
HOLDFORM_INLINE Register fma(Register a, Register b, Register c) {
  return _mm256_fmadd_ps(a, b, c);
}

HOLDFORM_INLINE Register interleave(Register a, Register b, bool upper) {
  return upper ? _mm256_unpackhi_ps(a, b) : _mm256_unpacklo_ps(a, b);
}

template <int Which>
HOLDFORM_INLINE Vector<float, 4> four_of(Register a) {
  return Which == 0 ? _mm256_castps256_ps128(a) : _mm256_extractf128_ps(a, 1);
}

template <class Address>
HOLDFORM_INLINE Register load_fours(Address address) {
  return _mm256_set_m128(load<4>(address(1)), load<4>(address(0)));
}

#else

HOLDFORM_INLINE unsigned bits(Mask mask) {
#if defined(__SSE2__)
  return _mm_movemask_ps(Register(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}
HOLDFORM_INLINE Register select(Mask mask, Register yes, Register no) {
  return Register((Mask(yes) & mask) | (Mask(no) & ~mask));
}
HOLDFORM_INLINE Mask has_bit(Integers a, int bit) { return -(a >> bit & 1); }
HOLDFORM_INLINE Register min(Register a, Register b) { return a < b ? a : b; }
HOLDFORM_INLINE Register max(Register a, Register b) { return a > b ? a : b; }
HOLDFORM_INLINE Register round_up(Register a) {
  return from_lanes([&](int lane) { return __builtin_ceilf(a[lane]); });
}

#if defined(__FP_FAST_FMAF)
HOLDFORM_INLINE Register fma(Register a, Register b, Register c) {
  return from_lanes([&](int lane) { return __builtin_fmaf(a[lane], b[lane], c[lane]); });
}
#else
/// In double the product is exact. Rounded to an odd last bit, the sum then cannot look like a tie.
[[gnu::noinline, gnu::const]] inline Register fma(Register a, Register b, Register c) {
  using Wide = Vector<double, width>;
  using Bits = Vector<std::uint64_t, width>;
  const Wide product = __builtin_convertvector(a, Wide) * __builtin_convertvector(b, Wide);
  const Wide addend = __builtin_convertvector(c, Wide);
  const Wide sum = product + addend;
  const Wide part = sum - product;
  const Wide lost = (product - (sum - part)) + (addend - part);
  const Bits is_inexact = Bits((lost < 0) | (lost > 0)) & 1U;
  const Bits toward_zero = Bits(sum) - ((Bits(sum) ^ Bits(lost)) >> 63U & is_inexact);
  return __builtin_convertvector(Wide(toward_zero | is_inexact), Register);
}
#endif

HOLDFORM_INLINE Register interleave(Register a, Register b, bool upper) {
  return upper ? Register{a[2], b[2], a[3], b[3]} : Register{a[0], b[0], a[1], b[1]};
}

template <int Which>
HOLDFORM_INLINE Register four_of(Register a) {
  return a;
}

template <class Address>
HOLDFORM_INLINE Register load_fours(Address address) {
  return load<4>(address(0));
}

#endif
#endif

HOLDFORM_INLINE Register select_by_bit(Register whole, int bit, Register set, Register clear) {
  // The sum's lowest bits are the number's, for any degree that single precision carries.
  return select(has_bit(Integers(whole + 0x1p23F), bit), set, clear);
}

template <int Distance = width / 2, class Join>
HOLDFORM_INLINE float reduce(Register a, Join join) {
  a = join(a, from_lanes([&](int lane) { return a[lane ^ Distance]; }));
  if constexpr (Distance == 1) {
    return a[0];
  } else {
    return reduce<Distance / 2>(a, join);
  }
}

/// Transposes each block of four lanes by four registers.
HOLDFORM_INLINE void transpose_fours(Register (&rows)[4]) {
#pragma GCC unroll 2
  for (int round = 0; round < 2; ++round) {
    const Register old[] = {rows[0], rows[1], rows[2], rows[3]};
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) rows[i] = interleave(old[i / 2], old[i / 2 + 2], i % 2 == 1);
  }
}

/// Lane l of columns[i] gets row(l)[i].
template <class Row>
HOLDFORM_INLINE void split_fours(Row row, Register (&columns)[4]) {
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) columns[i] = load_fours([&](int four) { return row(4 * four + i); });
  transpose_fours(columns);
}

/// The reverse. It spoils `columns`.
template <class Row>
HOLDFORM_INLINE void join_fours(Register (&columns)[4], Row row) {
  transpose_fours(columns);
  [&]<int... Lane>(std::integer_sequence<int, Lane...>) __attribute__((always_inline)) {
    (store(row(Lane), four_of<Lane / 4>(columns[Lane % 4])), ...);
  }(std::make_integer_sequence<int, width>{});
}

template <class PairOf>
HOLDFORM_INLINE void split_pairs(PairOf pair, Register& first, Register& second) {
  first = from_lanes([&](int lane) { return pair(lane)[0]; });
  second = from_lanes([&](int lane) { return pair(lane)[1]; });
}

}  // namespace holdform::cpu::HOLDFORM_ISA::single::native
