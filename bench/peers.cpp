// What users run today, one curve at a time, and the limit that memory sets.
#include <gsl/gsl_interp.h>

#include <cmath>
#include <memory>

// Boost 1.74's pchip calls isnan without naming its namespace.
using std::isnan;

#include <boost/container/static_vector.hpp>
#include <boost/math/interpolators/pchip.hpp>

#include "bench/plain.hpp"
#include "bench/work.hpp"

namespace holdform::bench {
namespace {

constexpr Index points = standard_points;

/// Calls body(x, y, at, out) for each curve of the standard work, with `at` empty for a bare fit.
template <class Body>
void each_curve(benchmark::State& state, Index target_count, Body body) {
  const Work& work = standard_work();
  const std::vector<double> at = targets(target_count);
  std::vector<double> out(work.curves() * target_count);
  measure(state, work.curves(), std::ssize(work.x), [&] {
    for (Index curve = 0; curve < work.curves(); ++curve) {
      body(&work.x[curve * points], &work.y[curve * points], at, out.data() + curve * target_count);
    }
  });
}

/// Boost takes over its arguments, so they are copies; static_vector spares those the heap.
void boost_pchip(benchmark::State& state, Index target_count) {
  using Row = boost::container::static_vector<double, points>;
  each_curve(
      state, target_count, [](const double* x, const double* y, const auto& at, double* out) {
        boost::math::interpolators::pchip<Row> spline(Row(x, x + points), Row(y, y + points));
        for (const double point : at) *out++ = spline(point);
        benchmark::DoNotOptimize(spline);
      });
}

/// One interpolator and one accelerator serve all curves.
void gsl_steffen(benchmark::State& state, Index target_count) {
  const std::unique_ptr<gsl_interp, void (*)(gsl_interp*)> spline(
      gsl_interp_alloc(gsl_interp_steffen, points), gsl_interp_free);
  gsl_interp_accel accelerator{};
  each_curve(state, target_count,
             [&](const double* x, const double* y, const auto& at, double* out) {
               gsl_interp_init(spline.get(), x, y, points);
               accelerator = {};
               for (const double point : at)
                 *out++ = gsl_interp_eval(spline.get(), x, y, point, &accelerator);
             });
}

plain::Rows standard_rows() {
  return {standard_work().x.data(), standard_work().y.data(), standard_curves, points};
}

void plain_fit(benchmark::State& state) {
  std::vector<double> slopes(standard_curves * points);
  measure(state, standard_curves, standard_curves * points,
          [&] { plain::fit(standard_rows(), slopes.data()); });
}

template <auto Resample>
void plain_resample(benchmark::State& state) {
  const std::vector<double> at = targets();
  std::vector<double> out(standard_curves * standard_targets);
  measure(state, standard_curves, standard_curves * points,
          [&] { Resample(standard_rows(), at.data(), standard_targets, out.data()); });
}

void stream_fit(benchmark::State& state) {
  const Work& work = standard_work();
  std::vector<double> slopes(work.x.size());
  std::vector<std::int32_t> degrees(work.x.size());
  measure(state, work.curves(), std::ssize(work.x), [&] {
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      slopes[i] = work.y[i];
      degrees[i] = static_cast<std::int32_t>(work.x[i]);
    }
    benchmark::DoNotOptimize(slopes.data());
    benchmark::DoNotOptimize(degrees.data());
  });
}

void stream_resample(benchmark::State& state) {
  static_assert(standard_targets == 2 * points);
  each_curve(state, standard_targets,
             [](const double* x, const double* y, const auto&, double* out) {
               std::copy_n(x, points, out);
               std::copy_n(y, points, out + points);
               benchmark::DoNotOptimize(out);
             });
}

}  // namespace

void add_peers() {
  add("fit/stream", stream_fit);
  add("fit/plain", plain_fit);
  add("fit/boost_pchip", [](auto& state) { boost_pchip(state, 0); });
  add("fit/gsl_steffen", [](auto& state) { gsl_steffen(state, 0); });
  add("resample/stream", stream_resample);
  add("resample/plain", plain_resample<plain::resample>);
  add("resample/plain_linear", plain_resample<plain::resample_linear>);
  add("resample/boost_pchip", [](auto& state) { boost_pchip(state, standard_targets); });
  add("resample/gsl_steffen", [](auto& state) { gsl_steffen(state, standard_targets); });
}

}  // namespace holdform::bench
