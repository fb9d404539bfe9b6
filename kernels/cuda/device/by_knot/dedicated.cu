// The most used jobs each have a kernel with nothing else in it, which needs half the registers.
#include "kernels/cuda/device/by_knot/short_curves.cuh"
#include "kernels/math/methods.hpp"

namespace holdform::gpu {

/// The same settings if they take a dedicated kernel, but with constants that the compiler can
/// fold.
HOLDFORM_INLINE math::Settings with_default_criteria(math::Settings settings) {
  settings.left_slope = settings.right_slope = {};
  settings.extras = {};
  settings.flat_tolerance = settings.collinear_tolerance = {};
  settings.monotonicity = Monotonicity::strict;
  settings.convexity = true;
  settings.as_published = false;
  return settings;
}

/// For stored splines, which need no fitting.
struct NoMethod {};

template <math::Task fixed_task, class Method>
struct Dedicated {
  static constexpr int resident_blocks = 4;
  static constexpr bool may_exceed_cubic = !std::is_base_of_v<math::Pchip, Method>;
  static constexpr bool takes_dydx = false;

  __device__ static math::Task task(const math::Job& /*job*/) { return fixed_task; }

  __device__ static bool are_bounded(const math::Job& /*job*/) {
    return fixed_task != math::Task::evaluate;
  }

  template <class Visit>
  __device__ static void with_quantity(const math::Job& /*job*/, Visit visit) {
    visit(math::Value{});
  }

  __device__ static void fit(const KnotThreads<false>& curves, const math::Settings& settings) {
    if constexpr (fixed_task != math::Task::evaluate)
      Method::fit(curves, with_default_criteria(settings));
  }
};

namespace {

template <class Wanted, class... Method>
bool names(const math::Job& job, math::TypeList<Method...> /*list*/) {
  constexpr bool matches[] = {std::is_same_v<Wanted, Method>...};
  return matches[job.settings.method];
}

template <class Method>
bool launch_if_named(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream) {
  if (!names<Method>(job, math::Methods{})) return false;
  if (job.task == math::Task::fit) {
    launch_knot_program<Dedicated<math::Task::fit, Method>>(job, tiles, stream);
  } else {
    launch_knot_program<Dedicated<math::Task::resample, Method>>(job, tiles, stream);
  }
  return true;
}

}  // namespace

bool launch_dedicated_tiles(const math::Job& job, const KnotTiles& tiles, cudaStream_t stream) {
  if (job.query.quantity != Quantity::value) return false;
  if (job.task == math::Task::evaluate) {
    launch_knot_program<Dedicated<math::Task::evaluate, NoMethod>>(job, tiles, stream);
    return true;
  }
  if (!math::has_default_criteria(job.settings) || job.settings.as_published) return false;
  return launch_if_named<math::Variable<math::Opt>>(job, tiles, stream) ||
         launch_if_named<math::Cubic<math::Pchip>>(job, tiles, stream);
}

}  // namespace holdform::gpu
