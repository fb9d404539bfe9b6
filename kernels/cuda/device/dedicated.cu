// The most used jobs each have a kernel with nothing else in it. The build fails if one of these
// spills a register or uses local memory.
#include "kernels/cuda/device/methods.cuh"
#include "kernels/cuda/device/short_curves.cuh"

namespace holdform::gpu {

/// For stored splines, which need no fitting.
struct NoMethod : math::RuleDefaults {
  template <class Curve>
  __device__ static math::Outcome<double> fit(const Curve& /*curve*/,
                                              const math::Settings& /*settings*/) {
    return {};
  }
};

template <math::Task fixed_task, class Method>
struct Dedicated {
  using Column = double*;
  static constexpr bool takes_extras = Method::takes.size() > 0;
  static constexpr int resident_blocks = 4;  // As many full tiles as an H100's shared memory holds.

  __device__ static math::Task task(const math::Job& /*job*/) { return fixed_task; }

  template <class Visit>
  __device__ static void with_quantity(const math::Job& /*job*/, Visit visit) {
    visit(math::Value{});
  }

  __device__ static math::Outcome<double> fit(const Curve<Column>& curve,
                                              const math::Settings& settings) {
    return fit_with<Method>(curve, settings);
  }
};

namespace {

template <class Wanted, class... Method>
bool names(const math::Job& job, math::TypeList<Method...> /*list*/) {
  constexpr bool matches[] = {std::is_same_v<Wanted, Method>...};
  return matches[job.settings.method];
}

template <class Method>
bool launch_if_named(const math::Job& job, const ShortCurves& curves, const Grid& grid) {
  if (!names<Method>(job, math::Methods{})) return false;
  if (job.task == math::Task::fit) {
    launch_program<Dedicated<math::Task::fit, Method>>(job, curves, grid);
  } else {
    launch_program<Dedicated<math::Task::resample, Method>>(job, curves, grid);
  }
  return true;
}

}  // namespace

bool launch_dedicated_tiles(const math::Job& job, const ShortCurves& curves, const Grid& grid) {
  if (curves.pool.memory != nullptr || job.query.quantity != Quantity::value) return false;
  if (job.task == math::Task::evaluate) {
    launch_program<Dedicated<math::Task::evaluate, NoMethod>>(job, curves, grid);
    return true;
  }
  return launch_if_named<math::Variable<math::Opt>>(job, curves, grid) ||
         launch_if_named<math::Cubic<math::Pchip>>(job, curves, grid);
}

}  // namespace holdform::gpu
