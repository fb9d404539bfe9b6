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

#if defined(__AVX512F__)

inline constexpr Bits lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};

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

/// Lane l of columns[i] gets row(l)[i].
template <class Row>
HOLDFORM_INLINE void transpose(Row row, Register (&columns)[width]) {
  const auto join = [](__m512d a, __m512d b, const Bits& order) {
    return _mm512_permutex2var_pd(a, __m512i(order), b);
  };
#pragma GCC unroll 2
  for (int i = 0; i < width; i += 4) {
    const auto halves = [&](int lane) {
      return _mm512_maskz_insertf64x4(every_lane, _mm512_castpd256_pd512(load<4>(row(lane) + i)),
                                      load<4>(row(lane + 4) + i), 1);
    };
    const __m512d r0 = halves(0), r1 = halves(1), r2 = halves(2), r3 = halves(3);
    const __m512d even[] = {_mm512_maskz_unpacklo_pd(every_lane, r0, r1),
                            _mm512_maskz_unpacklo_pd(every_lane, r2, r3)};
    const __m512d odd[] = {_mm512_maskz_unpackhi_pd(every_lane, r0, r1),
                           _mm512_maskz_unpackhi_pd(every_lane, r2, r3)};
    constexpr Bits low{0, 1, 8, 9, 4, 5, 12, 13};
    columns[i] = join(even[0], even[1], low);
    columns[i + 1] = join(odd[0], odd[1], low);
    columns[i + 2] = join(even[0], even[1], low + 2);
    columns[i + 3] = join(odd[0], odd[1], low + 2);
  }
}

/// Indices that lie so close together that a permutation of two registers can gather them.
struct NearIndices {
  Index first;
  Bits offsets;

  HOLDFORM_INLINE explicit NearIndices(const Index* indices)
      : first(indices[0]), offsets(load_indices(indices) - indices[0]) {}

  [[nodiscard]] HOLDFORM_INLINE bool are_near() const {
    return _mm512_cmpge_epu64_mask(__m512i(offsets), _mm512_set1_epi64(2 * width - 1)) == 0;
  }

  /// column[index] and column[index + 1].
  HOLDFORM_INLINE void load_pairs(const double* column, Register& own, Register& next) const {
    const Register low = load<width>(column + first);
    const Register high = load<width>(column + first + width);
    own = _mm512_permutex2var_pd(low, __m512i(offsets), high);
    next = _mm512_permutex2var_pd(low, __m512i(offsets + 1), high);
  }
};

#else

template <class Row>
HOLDFORM_INLINE void transpose(Row row, Register (&columns)[width]) {
#pragma GCC unroll 2
  for (int i = 0; i < width; i += 2)
    split_pairs([&](int lane) { return row(lane) + i; }, columns[i], columns[i + 1]);
}

#if defined(__AVX2__)

inline constexpr Bits lane_numbers{0, 1, 2, 3};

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

HOLDFORM_INLINE Register reversed(Register a) { return Register{a[1], a[0]}; }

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

}  // namespace holdform::cpu::HOLDFORM_ISA::native
