// Runs a method that is sequential by nature, with a curve in each lane.
#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/gaps.hpp"
#include "kernels/math/methods.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

using Curve = math::Curve<Lane>;
using Fit = math::Outcome<Lane> (*)(const Curve&, const math::Settings&);

/// Curves of one length that follow each other in a tile. Spare lanes repeat the last.
struct Group {
  Index first;
  int size = 1;
  Index knots;
  Index places[width];
  Index slot_places[width];

  Group(const Partition& rows, Index first_curve, int growth, bool has_dydx)
      : first(first_curve), knots(rows.length(first)) {
    const int most = knots == 2 && has_dydx ? 1 : width;  // See math::is_lone_chord().
    while (size < most && first + size < rows.count && rows.length(first + size) == knots) ++size;
    for (int lane = 0; lane < width; ++lane) {
      const Index curve = first + min_index(lane, size - 1);
      places[lane] = rows.start[curve];
      slot_places[lane] = slot_start(rows, curve, growth);
    }
  }
};

void fit_group(Tile& tile, const Group& group, const math::Traits& method, Fit fit,
               const math::Settings& settings) {
  const Index slots = math::slots_for(group.knots, method.growth);
  Curve curve = Curve::over(reinterpret_cast<Lane*>(tile.transposed), group.knots,
                            transposed_capacity(slots), settings.extras.size());
  curve.begin = tile.halo_before;
  curve.end = curve.last() - tile.halo_after;
  curve.slope_noise = tile.slope_noise;

  constexpr Index no_limit = INT64_MAX;
  const auto load = [&](const double* column, Lane* lanes, Prefetch& ahead) {
    for (Index first = 0; first < group.knots; first += width) {
      load_transposed(column, group.places, first, no_limit, lanes);
      for (int i = 0; i < width * width; i += turn) ahead.next();
    }
  };
  load(tile.x, curve.x, tile.with_slopes[0]);
  load(tile.y, curve.y, tile.with_slopes[1]);
  Prefetch none;
  load(tile.chord, curve.chord, none);
  for (int i = 0; i < settings.extras.size(); ++i) load(tile.extras[i], curve.extra(i), none);

  const math::Outcome<Lane> outcome = fit(curve, settings);
  math::mark_gaps(curve, method.growth, settings);

  const auto store = [&](const Lane* lanes, double* column) {
    store_transposed(lanes, slots, group.slot_places, no_limit, column);
  };
  store(curve.slope, tile.slope);
  store(curve.degree, tile.degree);
  if (method.moves_knots) {
    store(curve.x, tile.fitted_x);
    store(curve.y, tile.fitted_y);
  }
  for (int lane = 0; lane < group.size; ++lane) {
    tile.outcomes[group.first + lane] = {outcome.highest_degree[lane], outcome.warnings[lane],
                                         outcome.failure[lane]};
  }
  tile.highest_degree = math::max(largest(outcome.highest_degree), tile.highest_degree);
}

}  // namespace

void fit_by_curve(Tile& tile, const math::Settings& settings) {
  Fit fit = nullptr;
  math::Traits method;
  math::Methods::with(settings.method, [&]<class Method>(Method) {
    constexpr math::Traits traits = math::Traits::of<Method>();
    if constexpr (!traits.has_steps()) {
      method = traits;
      fit = [](const Curve& curve, const math::Settings& own) { return Method::fit(curve, own); };
    }
  });
  tile.highest_degree = 0;
  tile.has_outcomes = true;
  for (Index first = 0; first < tile.knots.count;) {
    const Group group(tile.knots, first, method.growth, settings.has_dydx());
    fit_group(tile, group, method, fit, settings);
    first += group.size;
  }
  // What a transposition wrote beyond the end must not look like work to the evaluation.
  Lanes<turn / width>(0).store(tile.degree +
                               slot_start(tile.knots, tile.knots.count, method.growth));
}

}  // namespace holdform::cpu::HOLDFORM_ISA
