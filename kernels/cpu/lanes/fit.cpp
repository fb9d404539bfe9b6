// Runs a method on a tile.
#include "kernels/cpu/lanes/fit_sparse.hpp"
#include "kernels/cpu/lanes/knot_lanes.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

template <class Method>
[[gnu::flatten, gnu::noinline]] void fit_by_steps(Tile& tile, const math::Settings& settings) {
  const bool wants_outcomes = tile.has_outcomes;
  if (wants_outcomes) tile.clear_outcomes();
  const KnotLanes curves(tile, Method::locality == math::Locality::coupled);
  tile.highest_degree = largest(Method::fit(curves, settings).highest_degree);
  for (Index i = 0; wants_outcomes && i < tile.knots.count; ++i)
    tile.outcomes[i].highest_degree = math::highest_degree(tile.curve(i));
  if (settings.max_gap)
    curves.for_each_curve([&](const auto& curve) { math::mark_gaps(curve, 1, settings); });
}

/// For chords and steps that are only evaluated, which takes no slopes.
void set_degrees_alone(Tile& tile, int degree, const math::Settings& settings) {
  const double* const boundaries = tile.boundary;
  double* const slopes = tile.slope;
  double* const degrees = tile.degree;
  const auto set = [&](Index i) {
    Lane(0).store(slopes + i);
    only_where(Lane::load(boundaries + i) == 0, Lane(degree)).store(degrees + i);
  };
  for_each_register(0, tile.knots.size(), set, tile.with_slopes[0]);
  tile.highest_degree = degree > 0 ? degree : 0;
  for (Index i = 0; tile.has_outcomes && i < tile.knots.count; ++i)
    tile.outcomes[i] = {tile.highest_degree};
  for (Index i = 0; settings.max_gap && i < tile.knots.count; ++i)
    math::mark_gaps(tile.curve(i), 1, settings);
}

template <class Method>
[[gnu::flatten]] void couple_windows(Tile& tile, const math::Settings& settings,
                                     math::Coupling<double>* couplings) {
  Method::fix_slopes(KnotLanes(tile, false), settings);
  math::Curve<double> window = tile.curve(0);
  for (const Index end = window.end; window.begin < end; window.begin = window.end) {
    window.end = min_index(window.begin + math::window_segments, end);
    *couplings++ = Method::couple(window);
  }
}

}  // namespace

void couple(Tile& tile, const math::Settings& settings, math::Coupling<double>* couplings) {
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    if constexpr (Method::locality == math::Locality::coupled)
      couple_windows<Method>(tile, settings, couplings);
  });
}

void fit(Tile& tile, const math::Settings& settings) {
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    constexpr math::Traits method = math::Traits::of<Method>();
    if constexpr (method.fits_segments_alone) {
      if (tile.wanted != nullptr) return fit_wanted_segments<Method>(tile);
    }
    if constexpr (method.linear_degree != 0) {
      if (!tile.has_chords) return set_degrees_alone(tile, method.linear_degree, settings);
    }
    if constexpr (method.has_steps()) {
      fit_by_steps<Method>(tile, settings);
    } else {
      fit_by_curve(tile, settings);
    }
  });
}

extern const SingleKernels single_kernels;
extern const Kernels kernels;
const Kernels kernels{width,        &single_kernels, load_rows, store_rows, transform, compact,
                      expand,       reverse,         measure,   screen,     couple,    fit,
                      accumulate,   space_evenly,    ascends,   locate,     sample,    logarithms,
                      sample_scaled};

}  // namespace holdform::cpu::HOLDFORM_ISA
