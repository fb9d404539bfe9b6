// Moving numbers between the lanes of registers, as each instruction set does it best.
#pragma once

#include "kernels/cpu/lanes/register.hpp"

namespace holdform::cpu::HOLDFORM_ISA::native {

inline constexpr unsigned every_bit = (1U << width) - 1;

HOLDFORM_INLINE int count_of(unsigned lanes) {
  return width == 2 ? static_cast<int>(lanes - (lanes >> 1U)) : __builtin_popcount(lanes);
}

HOLDFORM_INLINE Bits load_indices(const Index* source) {
  Bits indices;
  __builtin_memcpy(&indices, source, sizeof indices);
  return indices;
}

HOLDFORM_INLINE void store_indices(Index* target, Bits indices) {
  typedef Index Unaligned  // NOLINT(*-use-using)
      __attribute__((vector_size(sizeof indices), aligned(sizeof(Index))));
  *reinterpret_cast<Unaligned*>(target) = Unaligned(indices);
}

/// Stores one of a register's pairs. Once inlined, `which` is a constant.
HOLDFORM_INLINE void store_pair(double* target, Register a, int which) {
  typedef double Unaligned  // NOLINT(*-use-using)
      __attribute__((vector_size(sizeof(Pair)), aligned(sizeof(double))));
#if defined(__AVX2__) && !defined(__AVX512F__)
  if (which == 1) return _mm_storeu_pd(target, _mm256_extractf128_pd(a, 1));
#endif
  *reinterpret_cast<Unaligned*>(target) = Pair{a[2 * which], a[2 * which + 1]};
}

#if defined(__AVX512F__)

inline constexpr Bits lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};
inline constexpr Register lane_values{0, 1, 2, 3, 4, 5, 6, 7};

HOLDFORM_INLINE Mask is_negative(Bits a) { return _mm512_cmplt_epi64_mask(__m512i(a), __m512i{}); }

/// `even` gets the pairs (a[l], b[l]) for the even l, and `odd` for the others.
HOLDFORM_INLINE void interleave(Register a, Register b, Register& even, Register& odd) {
  even = _mm512_maskz_unpacklo_pd(every_lane, a, b);
  odd = _mm512_maskz_unpackhi_pd(every_lane, a, b);
}

/// The lanes of `a` from its second on, and then the first of `b`.
HOLDFORM_INLINE Register shifted_in(Register a, Register b) {
  return Register(_mm512_maskz_alignr_epi64(every_lane, __m512i(b), __m512i(a), 1));
}

/// Moves the chosen lanes to the front, in order. The rest are unspecified.
HOLDFORM_INLINE Register compress(unsigned lanes, Register a) {
  return _mm512_mask_compress_pd(a, lanes, a);
}

/// The reverse of compress(), with `blank` in the other lanes.
HOLDFORM_INLINE Register expand(unsigned lanes, Register a, Register blank) {
  return _mm512_mask_expand_pd(blank, lanes, a);
}

HOLDFORM_INLINE Register reversed(Register a) {
  return Register{a[7], a[6], a[5], a[4], a[3], a[2], a[1], a[0]};
}

/// Lane l of columns[i] gets row(l)[i], for i below 4.
template <class Row>
HOLDFORM_INLINE void split_fours(Row row, Register* columns) {
  const auto halves = [&](int lane) __attribute__((always_inline)) {
    return _mm512_maskz_insertf64x4(every_lane, _mm512_castpd256_pd512(load<4>(row(lane))),
                                    load<4>(row(lane + 4)), 1);
  };
  Register even[2];
  Register odd[2];
  interleave(halves(0), halves(1), even[0], odd[0]);
  interleave(halves(2), halves(3), even[1], odd[1]);
  constexpr Bits low{0, 1, 8, 9, 4, 5, 12, 13};
  columns[0] = _mm512_permutex2var_pd(even[0], __m512i(low), even[1]);
  columns[1] = _mm512_permutex2var_pd(odd[0], __m512i(low), odd[1]);
  columns[2] = _mm512_permutex2var_pd(even[0], __m512i(low + 2), even[1]);
  columns[3] = _mm512_permutex2var_pd(odd[0], __m512i(low + 2), odd[1]);
}

/// The same, for as many as a register has lanes.
template <class Row>
HOLDFORM_INLINE void transpose(Row row, Register (&columns)[width]) {
  split_fours(row, columns);
  split_fours([&](int lane) { return row(lane) + 4; }, columns + 4);
}

/// Indices that may lie so close together that a permutation of two registers can gather them.
struct NearIndices {
  Index first;  ///< A multiple of the width, since a load across two cache lines costs four.
  Bits offsets;

  NearIndices() = default;
  HOLDFORM_INLINE explicit NearIndices(const Index* indices)
      : first(indices[0] & -Index{width}), offsets(load_indices(indices) - first) {}

  /// column[index], or with `later`, column[index + 1].
  [[nodiscard]] HOLDFORM_INLINE Register gather(const double* column, int later = 0) const {
    return _mm512_permutex2var_pd(load<width>(column + first), __m512i(offsets + later),
                                  load<width>(column + first + width));
  }

  /// Whether all of these, or their joined bits, stay within the two registers.
  HOLDFORM_INLINE static bool are_near(Bits offsets) {
    return _mm512_test_epi64_mask(__m512i(offsets), _mm512_set1_epi64(-2 * width)) == 0;
  }
};

#else

/// Only for select() and bits(), which under AVX2 read nothing but signs.
HOLDFORM_INLINE Mask is_negative(Bits a) { return Mask(width == 4 ? a : -(a >> 63U)); }

template <class Row>
HOLDFORM_INLINE void split_fours(Row row, Register* columns) {
  split_pairs(row, columns[0], columns[1]);
  split_pairs([&](int lane) { return row(lane) + 2; }, columns[2], columns[3]);
}

template <class Row>
HOLDFORM_INLINE void transpose(Row row, Register (&columns)[width]) {
#pragma GCC unroll 2
  for (int i = 0; i < width; i += 2)
    split_pairs([&](int lane) { return row(lane) + i; }, columns[i], columns[i + 1]);
}

#if defined(__AVX2__)

inline constexpr Bits lane_numbers{0, 1, 2, 3};
inline constexpr Register lane_values{0, 1, 2, 3};

HOLDFORM_INLINE void interleave(Register a, Register b, Register& even, Register& odd) {
  even = _mm256_unpacklo_pd(a, b);
  odd = _mm256_unpackhi_pd(a, b);
}

/// For each set of lanes, the halves of doubles that compress it and that expand it.
struct Permutations {
  alignas(32) std::int32_t compress[every_bit + 1][2 * width];
  alignas(32) std::int32_t expand[every_bit + 1][2 * width];  ///< Negative for the other lanes.
};

inline constexpr Permutations permutations = [] {
  Permutations table{};
  for (unsigned lanes = 0; lanes <= every_bit; ++lanes) {
    for (int half = 0, kept = 0; half < 2 * width; ++half) {
      const bool is_chosen = (lanes >> half / 2 & 1U) != 0;
      table.expand[lanes][half] = is_chosen ? kept : -1;
      if (is_chosen) table.compress[lanes][kept++] = half;
    }
  }
  return table;
}();

HOLDFORM_INLINE Register permuted(Register a, const std::int32_t* halves) {
  const __m256i order = _mm256_load_si256(reinterpret_cast<const __m256i*>(halves));
  return Register(_mm256_permutevar8x32_epi32(__m256i(a), order));
}

HOLDFORM_INLINE Register compress(unsigned lanes, Register a) {
  return permuted(a, permutations.compress[lanes]);
}

HOLDFORM_INLINE Register expand(unsigned lanes, Register a, Register blank) {
  const std::int32_t* const halves = permutations.expand[lanes];
  return select(Mask(_mm256_load_si256(reinterpret_cast<const __m256i*>(halves))), blank,
                permuted(a, halves));
}

HOLDFORM_INLINE Register reversed(Register a) { return Register{a[3], a[2], a[1], a[0]}; }

#else

inline constexpr Bits lane_numbers{0, 1};
inline constexpr Register lane_values{0, 1};

HOLDFORM_INLINE Register reversed(Register a) { return Register{a[1], a[0]}; }

HOLDFORM_INLINE void interleave(Register a, Register b, Register& even, Register& odd) {
  even = Register{a[0], b[0]};
  odd = Register{a[1], b[1]};
}

HOLDFORM_INLINE Mask mask_of(unsigned first, unsigned second) {
  return Mask(-Bits{first & 1U, second & 1U});
}

HOLDFORM_INLINE Register compress(unsigned lanes, Register a) {
  return select(mask_of(lanes, lanes), a, reversed(a));
}

HOLDFORM_INLINE Register expand(unsigned lanes, Register a, Register blank) {
  return select(mask_of(lanes, lanes >> 1U), compress(lanes, a), blank);
}

#endif
#endif

HOLDFORM_INLINE Bits compress(unsigned lanes, Bits a) { return Bits(compress(lanes, Register(a))); }

/// Stores so many lanes. What follows them may be read and written back.
HOLDFORM_INLINE void store_first(double* target, Register a, Index count) {
  const Mask wanted = is_negative(lane_numbers - count);
#if defined(__AVX512F__)
  _mm512_mask_storeu_pd(target, wanted, a);
#else
  store(target, select(wanted, a, load<width>(target)));
#endif
}

/// Lane after lane, stores its entries of all the registers from its own start. An odd count is
/// padded.
template <int Count>
HOLDFORM_INLINE void store_runs(const Register (&registers)[Count], const Index* starts,
                                double* column) {
  constexpr int padded = Count + Count % 2;
  Register pairs[padded];
#pragma GCC unroll 4
  for (int i = 0; i < Count; i += 2)
    interleave(registers[i], registers[i + 1 < Count ? i + 1 : i], pairs[i], pairs[i + 1]);
#pragma GCC unroll 8
  for (int lane = 0; lane < width; ++lane) {
    double* const run = column + starts[lane];
#if defined(__AVX512F__)
    if constexpr (padded % 4 == 0) {
#pragma GCC unroll 2
      for (int i = 0; i < Count; i += 4) {
        const Bits order = Bits{0, 1, 8, 9, 4, 5, 12, 13} + (lane & 2);
        const __m512d two_runs =
            _mm512_permutex2var_pd(pairs[i + lane % 2], __m512i(order), pairs[i + 2 + lane % 2]);
        _mm256_storeu_pd(run + i, lane < 4
                                      ? __m256d{two_runs[0], two_runs[1], two_runs[2], two_runs[3]}
                                      : _mm512_maskz_extractf64x4_pd(every_lane, two_runs, 1));
      }
      continue;
    }
#endif
#pragma GCC unroll 4
    for (int i = 0; i < Count; i += 2) store_pair(run + i, pairs[i + lane % 2], lane / 2);
  }
}

}  // namespace holdform::cpu::HOLDFORM_ISA::native
