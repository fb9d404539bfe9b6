// What every formula is written in. A Lane is one number on a GPU, and on the CPU a register of
// several knots, curves or targets. Formulas select where a scalar would branch, and no lane's
// result may depend on another's: any() only skips work that would change nothing.
#pragma once

#include <type_traits>
#include <utility>

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"

// A pass over a curve, which is too large to inline by force. It must be a template over the curve
// or the lane, so that each instruction set's copy has a name of its own.
#if defined(__CUDACC__) && defined(HOLDFORM_SHARE_PASSES)
// A kernel that serves many methods calls their common passes, so that each is compiled once.
#define HOLDFORM_PASS __host__ __device__ __noinline__ inline
#elif defined(__CUDACC__) && defined(HOLDFORM_SINGLE)
// Only once inlined do the settings fold from doubles into floats.
#define HOLDFORM_PASS HOLDFORM_INLINE
#elif defined(__CUDACC__)
#define HOLDFORM_PASS __host__ __device__ inline
#else
#define HOLDFORM_PASS inline
#endif

// After the parameters of a lambda in a hot loop, which the compiler might otherwise call.
#if defined(__CUDACC__)
#define HOLDFORM_INLINE_LAMBDA
#else
#define HOLDFORM_INLINE_LAMBDA __attribute__((always_inline))
#endif

// A large step that is seldom taken, or that many rules call. It is compiled once for them all.
#if defined(__CUDACC__)
#define HOLDFORM_ROUTINE __host__ __device__ __noinline__
#else
#define HOLDFORM_ROUTINE __attribute__((noinline))
#endif

// A pass for an option that few calls set. The CPU compiles it once for all the rules, while a
// kernel with a thread to each knot has no registers to spare for a call.
#if defined(__CUDACC__)
#define HOLDFORM_RARE_PASS HOLDFORM_PASS
#else
#define HOLDFORM_RARE_PASS HOLDFORM_ROUTINE
#endif

namespace holdform::math {

using detail::abs;
using detail::all;
using detail::any;
using detail::clamp;
using detail::epsilon_of;
using detail::fma;
using detail::infinity;
using detail::largest;
using detail::MaskOf;
using detail::max;
using detail::min;
using detail::narrowest;
using detail::normalising_scale;
using detail::not_a_number;
using detail::only_where;
using detail::opposite_signs;
using detail::round_up;
using detail::same_sign;
using detail::ScalarOf;
using detail::select;
using detail::square_root;

#if defined(__CUDA_ARCH__)
/// The same verdict from the bits, since a GPU compares doubles on its scarce FP64 units.
HOLDFORM_INLINE bool same_sign(double a, double b) {
  const auto size = [](double value) { return __double_as_longlong(value) & INT64_MAX; };
  const bool agree = size(a) != 0 && (__double2hiint(a) ^ __double2hiint(b)) >= 0;
  return size(b) != 0 && size(b) <= size(infinity) && (agree || size(a) > size(infinity));
}
#endif

/// 2 a + b, where 2 a is finite, so that a GPU's one instruction rounds as the two sums do.
template <class Lane>
HOLDFORM_INLINE Lane twice_plus(Lane a, Lane b) {
#if defined(__CUDA_ARCH__)
  return fma(Lane(2), a, b);
#else
  return (a + a) + b;
#endif
}

/// same_sign() for two numbers whose product cannot vanish, by the cheaper way on each processor.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> has_positive_product(Lane a, Lane b) {
#if defined(__CUDA_ARCH__)
  if constexpr (std::is_same_v<Lane, double>) return (__double2hiint(a) ^ __double2hiint(b)) >= 0;
#endif
  return a * b > 0;
}

template <class Column>
using NumberIn = std::remove_cvref_t<decltype(std::declval<Column>()[0])>;

/// The same truth in every lane.
template <class Lane>
HOLDFORM_INLINE MaskOf<Lane> everywhere(bool truth) {
  return Lane(truth ? 1 : 0) > 0;
}

/// The largest rise or chord slope, 2^1019 in double. It leaves room for the small multiples that
/// formulas take.
template <class Lane>
inline constexpr ScalarOf<Lane> steepest = 1 / (8 * narrowest<Lane>);

}  // namespace holdform::math
