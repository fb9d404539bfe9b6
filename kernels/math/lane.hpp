// What every formula is written in. A Lane is one number on a GPU, and on the CPU a register of
// several knots, curves or targets. Formulas select where a scalar would branch, and no lane's
// result may depend on another's: any() only skips work that would change nothing.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/detail/lane.hpp"

// A pass over a curve, which is too large to inline by force. It must be a template over the curve
// or the lane, so that each instruction set's copy has a name of its own.
#if defined(__CUDACC__) && defined(HOLDFORM_SHARE_PASSES)
// A kernel that serves many methods calls their common passes, so that each is compiled once.
#define HOLDFORM_PASS __host__ __device__ __noinline__ inline
#elif defined(__CUDACC__)
#define HOLDFORM_PASS __host__ __device__ inline
#else
#define HOLDFORM_PASS inline
#endif

// A large step that is seldom taken, or that many rules call. It is compiled once for them all.
#if defined(__CUDACC__)
#define HOLDFORM_ROUTINE __host__ __device__ __noinline__
#else
#define HOLDFORM_ROUTINE __attribute__((noinline))
#endif

namespace holdform::math {

using detail::all;
using detail::any;
using detail::between;
using detail::epsilon_of;
using detail::fma;
using detail::greater;
using detail::infinity;
using detail::largest;
using detail::lesser;
using detail::magnitude;
using detail::MaskOf;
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
