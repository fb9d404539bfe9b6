// The kernels that serve every method of one half of the list, and every task and quantity.
// A method adds only its own fit() to them, so a new rule costs little to compile.
#pragma once

#define HOLDFORM_SHARE_PASSES

#include "kernels/cuda/device/short_curves.cuh"
#include "kernels/cuda/device/windows.cuh"

namespace holdform::gpu {

template <Half half>
struct General {
  using Column = Strided;
  static constexpr bool takes_extras = true;
  static constexpr int resident_blocks = half == Half::windowed ? 3 : 2;

  __device__ static math::Task task(const math::Job& job) { return job.task; }

  template <class Visit>
  __device__ static void with_quantity(const math::Job& job, Visit visit) {
    math::with_quantity(job.query.quantity, visit);
  }

  __device__ static math::Outcome<double> fit(const Curve<Column>& curve,
                                              const math::Settings& settings) {
    return fit_among<half>(curve, settings);
  }
};

template <Half half>
void launch_tiles(const math::Job& job, const ShortCurves& curves, const Grid& grid) {
  launch_program<General<half>>(job, curves, grid);
}

template <Half half>
void launch_windows(const math::Job& job, const LongCurves& curves, WindowPass pass,
                    const Grid& grid) {
  launch(process_windows<half>, grid, most_lanes, 0, job, curves, pass);
}

}  // namespace holdform::gpu
