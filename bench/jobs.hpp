// holdform's calls as benchmarks: through the public API, checks included, into ready memory.
#pragma once

#include "bench/work.hpp"

namespace holdform::bench {

/// What --instruction_set chose.
inline InstructionSet instruction_set = instruction_sets().front();

inline Execution on_cpu(int threads = 1) {
  return {.backend = Backend::cpu, .threads = threads, .instruction_set = instruction_set};
}

inline Options pchip() { return {.family = Family::cubic, .slopes = "pchip"}; }

/// A view of other memory with the layout of `model`.
template <class T>
MutableView like(const View& model, std::vector<T>& memory) {
  MutableView view =
      strided(memory.data(), model.curves, model.points, model.curve_stride, model.point_stride);
  view.offsets = model.offsets;
  return view;
}

inline Index point_count(const View& y) {
  return y.offsets != nullptr ? y.points : y.curves * y.points;
}

inline void require_success(benchmark::State& state, const Summary& summary) {
  if (summary.failed > 0) state.SkipWithError("a curve failed");
}

/// Slopes and degrees, laid out as y is.
template <class T = double>
void time_fit(benchmark::State& state, const View& x, const View& y, const Options& options = {},
              int threads = 1) {
  std::vector<T> slopes(point_count(y));
  std::vector<std::int32_t> degrees(slopes.size());
  std::vector<Status> status(y.curves);
  const SplineBuffers out{.slopes = like(y, slopes), .degrees = like(y, degrees)};
  measure(state, y.curves, point_count(y),
          [&] { require_success(state, fit_into(x, y, out, status, options, on_cpu(threads))); });
}

/// At shared points. The results are level-major if y is.
template <class T = double>
void time_resample(benchmark::State& state, const View& x, const View& y,
                   const std::vector<double>& at, const Options& options = {},
                   const Query& query = {}, int threads = 1) {
  const Index count = std::ssize(at);
  std::vector<T> values(y.curves * count);
  std::vector<Status> status(y.curves);
  const MutableView out = y.point_stride == 1
                              ? dense(values.data(), y.curves, count)
                              : strided(values.data(), y.curves, count, 1, y.curves);
  measure(state, y.curves, point_count(y), [&] {
    require_success(state, resample_into(x, y, at, out, status, options, query, on_cpu(threads)));
  });
}

}  // namespace holdform::bench
