// The kernel that serves every method written as steps, and every task and quantity.
#include "kernels/cuda/device/by_knot/methods.cuh"
#include "kernels/cuda/device/by_knot/short_curves.cuh"

namespace holdform::gpu {

struct AnySteps {
  static constexpr int resident_blocks = 2;
  static constexpr bool may_exceed_cubic = true;
  static constexpr bool takes_dydx = true;

  __device__ static math::Task task(const math::Job& job) { return job.task; }

  __device__ static bool are_bounded(const math::Job& job) { return job.has_bounded_segments(); }

  template <class Visit>
  __device__ static void with_quantity(const math::Job& job, Visit visit) {
    math::with_quantity(job.query.quantity, visit);
  }

  /// Left to itself the compiler makes this a call, around which registers would spill.
  __device__ __forceinline__ static void fit(const KnotThreads<false>& curves,
                                             const math::Settings& settings) {
    fit_by_steps(curves, settings);
  }
};

void launch_general_tiles(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream) {
  launch_knot_program<AnySteps>(job, tiles, stream);
}

}  // namespace holdform::gpu
