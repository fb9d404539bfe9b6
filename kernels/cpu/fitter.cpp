#include "kernels/cpu/fitter.hpp"

namespace holdform::cpu {

void Fitter::reserve(const math::Job& job, Tile& tile) {
  const math::Traits& method = job.method;
  const Index slots = slot_start(tile.knots, tile.knots.count, method.growth);
  tile.slope = slope_.reserve(slots);
  tile.degree = degree_.reserve(slots);
  tile.outcomes = outcomes_.reserve(tile.knots.count);
  tile.fitted_x = method.moves_knots ? x_.reserve(slots) : tile.x;
  tile.fitted_y = method.moves_knots ? y_.reserve(slots) : tile.y;
  if (!method.has_steps()) {
    const Index columns =
        math::Curve<double>::fixed_columns + job.settings.extras.size() + method.scratch_columns;
    tile.transposed = transposed_.reserve(
        columns * transposed_capacity(math::slots_for(tile.longest, method.growth)) *
        kernels_.width);
  } else if (method.locality == math::Locality::coupled) {
    // The solver has three columns. A lane's share of the knots may run on to the end of a curve.
    const Index steps = std::max(std::min(slots / turn + tile.longest + turn, slots + 1),
                                 math::window_segments + 1);
    tile.transposed = transposed_.reserve(3 * transposed_capacity(steps) * turn);
  }
}

void Fitter::couple(const math::Job& job, Tile& tile, math::Coupling<double>* couplings) {
  reserve(job, tile);
  kernels_.couple(tile, job.settings, couplings);
}

math::Spline<double*> Fitter::fit_slots(const math::Job& job, Tile& tile, double* slopes) {
  reserve(job, tile);
  if (slopes != nullptr) tile.slope = slopes;
  // A curve that fails later must not count towards the highest degree.
  tile.has_outcomes = job.ends.has(Extrapolate::error);
  kernels_.fit(tile, job.settings);
  return {slot_start(tile.knots, tile.knots.count, job.method.growth),
          tile.fitted_x,
          tile.fitted_y,
          tile.slope,
          tile.degree,
          {}};
}

Fitted Fitter::fit_segments(const math::Job& job, Tile& tile, std::span<const Index> segments) {
  tile.wanted = segments.data();
  tile.wanted_count = std::ssize(segments);
  const math::Spline<double*> splines = fit_slots(job, tile);
  tile.wanted = nullptr;
  tile.highest_degree = 3;
  if (tile.has_outcomes) std::fill_n(tile.outcomes, tile.knots.count, math::Outcome<double>{3});
  return {splines, tile.knots, Segments::bounded_cubics};
}

Fitted Fitter::fit_in_windows(const math::Job& job, Tile& tile, double* slopes) {
  math::Coupling<double> couplings[most_windows_in_tile];
  math::BorderEquation rows[most_windows_in_tile];
  double borders[most_windows_in_tile + 1];
  couple(job, tile, couplings);
  solve_borders(couplings, math::window_count(tile.longest), rows, borders);
  tile.borders = borders;
  const Fitted fitted{fit_slots(job, tile, slopes), tile.knots, segments_of(job)};
  tile.borders = nullptr;
  return fitted;
}

Fitted Fitter::fit(const math::Job& job, Tile& tile, double* slopes) {
  if (is_cut(job, tile.longest)) return fit_in_windows(job, tile, slopes);
  if (job.method.growth == 1)
    return {fit_slots(job, tile, slopes), tile.knots,
            tile.shortest > 2 ? segments_of(job) : Segments::unknown};
  const math::Spline<double*> slots = fit_slots(job, tile);
  slots_.assign(tile.knots.count,
                [&](Index i) { return math::slots_for(tile.knots.length(i), job.method.growth); });
  return drop_unused_slots(slots, slots_.rows());
}

Fitted Fitter::drop_unused_slots(const math::Spline<double*>& slots, const Partition& rows) {
  Compaction job{.rows = rows,
                 .columns = 4,
                 .from = {slots.x, slots.y, slots.slope, slots.degree},
                 .counts = counts_.reserve(rows.count),
                 .kept = kept_.reserve(kept_start(rows, rows.count))};
  for (int i = 0; i < job.columns; ++i) job.to[i] = knot_columns_[i].reserve(rows.size());
  kernels_.compact(job);
  knots_.assign(rows.count, [&](Index i) { return job.counts[i]; });
  const Index size = knots_.rows().size();
  std::fill_n(job.to[3] + size, turn, 0.0);
  return {{size, job.to[0], job.to[1], job.to[2], job.to[3], {}}, knots_.rows()};
}

void solve_borders(const math::Coupling<double>* couplings, Index windows,
                   math::BorderEquation* rows, double* borders) {
  for (Index i = 0; i + 1 < windows; ++i)
    rows[i] = math::BorderEquation::join(couplings[i], couplings[i + 1]);
  math::solve_borders(rows, windows - 1, 0, 1, [] {});
  borders[0] = borders[windows] = 0;
  for (Index i = 1; i < windows; ++i) borders[i] = rows[i - 1].value;
}

}  // namespace holdform::cpu
