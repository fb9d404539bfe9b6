// Affine functions of a few unknowns, in which the optimisation problems are stated.
#pragma once

#include "kernels/math/lane.hpp"

// For loops over a form's few unknowns, which must unroll to stay in registers.
#if defined(__CUDA_ARCH__)
#define HOLDFORM_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define HOLDFORM_UNROLL
#else
#define HOLDFORM_UNROLL _Pragma("GCC unroll 8")
#endif

namespace holdform::math::energy {

/// value + rate . u, where u is how far the unknowns have moved from their start.
template <class Lane, int Width>
struct Form {
  Lane value;
  Lane rate[Width];

  HOLDFORM_INLINE static Form constant(Lane start) { return unknown(0, start, 0.0); }

  /// With a gain of 0 the unknown is pinned to its start.
  HOLDFORM_INLINE static Form unknown(int which, Lane start, Lane gain = 1.0) {
    Form form;
    form.value = start;
    HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) form.rate[j] = j == which ? gain : Lane(0.0);
    return form;
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(const Lane (&moved)[Width]) const {
    Lane sum = value;
    HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) sum = sum + rate[j] * moved[j];
    return sum;
  }

  friend HOLDFORM_INLINE Form operator+(const Form& a, const Form& b) {
    Form sum;
    sum.value = a.value + b.value;
    HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) sum.rate[j] = a.rate[j] + b.rate[j];
    return sum;
  }

  friend HOLDFORM_INLINE Form operator*(const Lane& factor, const Form& a) {
    Form product;
    product.value = factor * a.value;
    HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) product.rate[j] = factor * a.rate[j];
    return product;
  }

  friend HOLDFORM_INLINE Form operator-(const Form& a, const Form& b) { return a + -1.0 * b; }

  friend HOLDFORM_INLINE Form select(MaskOf<Lane> first, const Form& a, const Form& b) {
    Form chosen;
    chosen.value = select(first, a.value, b.value);
    HOLDFORM_UNROLL for (int j = 0; j < Width; ++j) {
      chosen.rate[j] = select(first, a.rate[j], b.rate[j]);
    }
    return chosen;
  }
};

/// A cubic piece, by the Bernstein coefficients of its derivative. They are lanes or forms.
template <class Value>
struct Piece {
  Value left;
  Value middle;
  Value right;

  HOLDFORM_INLINE static Piece hermite(const Value& d0, const Value& chord, const Value& d1) {
    return {d0, chord + ((chord - d0) + (chord - d1)), d1};
  }

  [[nodiscard]] HOLDFORM_INLINE Value chord() const { return (1.0 / 3) * (left + middle + right); }

  // The second derivative at each end, times half the width.
  [[nodiscard]] HOLDFORM_INLINE Value left_bend() const { return middle - left; }
  [[nodiscard]] HOLDFORM_INLINE Value right_bend() const { return right - middle; }

  // The linearised energy (29), times the width, is the sum of the squares of these two.
  [[nodiscard]] HOLDFORM_INLINE Value turn() const { return right - left; }
  [[nodiscard]] HOLDFORM_INLINE Value twist() const {
    return 0.57735026918962576 * (right_bend() - left_bend());  // 1 / sqrt(3)
  }
};

template <class Lane>
HOLDFORM_INLINE Lane one_if(MaskOf<Lane> condition) {
  return select(condition, Lane(1.0), Lane(0.0));
}

}  // namespace holdform::math::energy
