// The calls that allocate their results.
#include <algorithm>
#include <cmath>
#include <utility>

#include "holdform/holdform.hpp"
#include "host/engine/jobs.hpp"
#include "host/engine/refuse.hpp"
#include "host/engine/settings.hpp"

namespace holdform {
namespace {

template <class Length>
std::vector<Index> offsets_of(Index curves, Length length) {
  std::vector<Index> offsets(curves + 1);
  for (Index curve = 0; curve < curves; ++curve)
    offsets[curve + 1] = offsets[curve] + length(curve);
  return offsets;
}

Samples room_for(const Points& at, Index curves) {
  engine::check_points(at, curves);
  Samples samples{.offsets = offsets_of(curves, [&](Index curve) { return at.length(curve); })};
  samples.values.resize(samples.offsets.back());
  samples.status.resize(curves);
  return samples;
}

void resize_knots(Splines& splines) {
  const Index knots = splines.offsets.back();
  splines.x.resize(knots);
  splines.y.resize(knots);
  splines.slopes.resize(knots);
  splines.degrees.resize(knots);
}

void remove_padding(Splines& splines) {
  Index kept = 0;
  for (Index curve = 0; curve < splines.size(); ++curve) {
    const Index first = std::exchange(splines.offsets[curve], kept);
    Index last = splines.offsets[curve + 1];
    while (last > first && std::isnan(splines.x[last - 1])) --last;
    const auto move_down = [&](auto&... arrays) {
      (std::copy(arrays.begin() + first, arrays.begin() + last, arrays.begin() + kept), ...);
    };
    if (kept != first) move_down(splines.x, splines.y, splines.slopes, splines.degrees);
    kept += last - first;
  }
  splines.offsets.back() = kept;
  resize_knots(splines);
}

}  // namespace

Samples resample(const View& x, const View& y, const Points& at, const Options& options,
                 const Query& query, const Execution& execution) {
  engine::check_curves(y);
  Samples samples = room_for(at, y.curves);
  samples.summary = resample_into(x, y, at, ragged(samples.values, samples.offsets), samples.status,
                                  options, query, execution);
  return samples;
}

Splines fit(const View& x, const View& y, const Options& options, const Execution& execution) {
  engine::check_curves(y);
  const int growth = engine::traits_of(engine::make_settings(options)).growth;
  Splines splines{.offsets = offsets_of(y.curves, [&](Index curve) {
                    return math::knot_room(y.length(curve), growth, options.x_period.has_value());
                  })};
  splines.scales = scales_of(x, options);
  resize_knots(splines);
  splines.status.resize(y.curves);
  const auto rows = [&](auto& array) { return ragged(array, splines.offsets); };
  const SplineBuffers buffers{rows(splines.x), rows(splines.y), rows(splines.slopes),
                              rows(splines.degrees)};
  splines.summary = fit_into(x, y, buffers, splines.status, options, execution);
  remove_padding(splines);
  return splines;
}

Samples evaluate(const Splines& splines, const Points& at, const Query& query,
                 const Execution& execution) {
  const SplineView view = splines.view();
  engine::check_curves(view.y);
  if (std::ssize(splines.status) != splines.size()) {
    engine::refuse("splines.status has ", splines.status.size(), " entries, but there are ",
                   splines.size(), " curves");
  }
  Samples samples = room_for(at, splines.size());
  samples.summary = evaluate_into(view, at, ragged(samples.values, samples.offsets), samples.status,
                                  query, execution);
  for (Index curve = 0; curve < splines.size(); ++curve) {
    Status& status = samples.status[curve];
    if (status.ok() || !splines.status[curve].ok()) status = splines.status[curve];
    samples.summary.warned += status.warnings != 0 ? 1 : 0;
  }
  return samples;
}

}  // namespace holdform
