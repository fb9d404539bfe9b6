// Evaluates the curves of a tile: locate, prepare, apply.
#include "kernels/cpu/lanes/deferred.hpp"
#include "kernels/cpu/lanes/locate.hpp"
#include "kernels/cpu/lanes/runs.hpp"
#include "kernels/math/quantities.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// For sparse targets, or those in no order. Each lane gathers its segment, and prepares it.
template <class Quantity, template <class> class Piece, bool AllCubics>
[[gnu::flatten, gnu::noinline]] void apply_to_targets(const Sampling& job) {
  using Group = Lanes<width == 8 ? 2 : 1>;
  const math::Spline<double*> splines = job.splines;
  const Index results = job.results.size();
  const Index* const segments = job.segment;
  const double* const targets = job.targets;
  double* const out = job.out;
  Deferred<Quantity> deferred(job);
  const Segments known = AllCubics ? Segments::bounded_cubics : job.segments;
  Prefetch ahead = job.ahead;
  for (Index j = 0; j < results; j += Group::width) {
    for (int line = 0; line < Group::width && (j + line) % turn == 0; line += turn) ahead.next();
    Segment<Group> segment;
    with_loader<Group, true>(segments + j,
                             [&](auto load) { segment = segments_by<Group>(splines, load); });
    const Group x = Group::load(targets + j);
    Piece<Group> piece;
    const unsigned served =
        prepare(segment, known, piece) & bits(x >= segment.left.x && x < segment.right.x);
    piece.at(math::span_for<Piece>(segment).share(x)).store(out + j);
    if (served == (1U << Group::width) - 1) continue;
    for (int part = 0; part < Group::width; part += width)
      deferred.add_lanes(j + part, ~served >> part & lanes_before(results - j - part));
  }
  deferred.flush();
}

/// For a quantity without pieces. Lists by degree still keep cubics from waiting for a power loop.
template <class Quantity>
[[gnu::flatten]] void evaluate_by_degree(const Sampling& job) {
  const Index results = job.results.size();
  Deferred<Quantity> cubic(job);
  Deferred<Quantity> modest(job);
  Deferred<Quantity> steep(job);
  const auto sort = [&](Index j) {
    Lane degrees;
    with_loader<Lane, false>(
        job.segment + j, [&](auto load) { degrees = own_entries<Lane>(load)(job.splines.degree); });
    const unsigned used = lanes_before(results - j);
    const unsigned is_high = bits(degrees > 3) & used;
    const unsigned is_steep = bits(degrees > detail::modest_degree) & used;
    cubic.add_lanes(j, used ^ is_high);
    if (job.segments == Segments::bounded_cubics) return;
    modest.add_lanes(j, is_high ^ is_steep);
    steep.add_lanes(j, is_steep);
  };
  for_each_register(0, results, sort, job.ahead);
  cubic.flush();
  modest.flush();
  steep.flush();
}

template <class Quantity>
[[gnu::flatten]] void evaluate_between(const Sampling& job) {
  const Index results = job.results.size();
  for (Index j = 0; j < results; j += width) {
    const auto from = gather_sites<Quantity>(job.splines, job.lower_segment + j,
                                             Lane::load(job.lower_limits + j));
    const auto to =
        gather_sites<Quantity>(job.splines, job.segment + j, Lane::load(job.targets + j));
    const Lane result = Quantity::between(from, to, job.ends);
    result.store(job.out + j);
    if (!job.ends.has(Extrapolate::error)) continue;
    const auto outside = Quantity::is_out_of_range(from, result, job.ends) ||
                         Quantity::is_out_of_range(to, result, job.ends);
    mark_out_of_range(job, bits(outside) & lanes_before(results - j),
                      [&](int lane) { return j + lane; });
  }
}

/// Spare lanes take the last segment, so that they read nothing outside the columns.
void pad_segments(Index* segments, Index results) {
  const native::Bits last = native::Bits{} + segments[results - 1];
  for (int i = 0; i < 2 * width; i += width) native::store_indices(segments + results + i, last);
}

template <class Quantity>
void sample_as(const Sampling& job) {
  constexpr bool in_x = Quantity::target_axis == math::Axis::x;
  constexpr bool is_value = std::is_same_v<Quantity, math::Value>;
  const Index results = job.results.size();
  const bool is_located = in_x && job.is_located;
  const Index eighths = job.targets_ascend ? 8 * results / job.knots.size() : 0;  // To a knot.
  if constexpr (math::HasPiece<Quantity>) {
    if (!job.has_segments && eighths >= (job.unevenness < most_unevenness ? 3 : 6)) {
      if (!is_located) {
        locate_knots(job);
        for (int i = 0; i < 2 * width; i += width)
          native::store_indices(job.first_target + job.knots.size() + i, native::Bits{} + results);
      }
      if constexpr (is_value) {
        if (job.segments == Segments::chords) return apply_to_runs<Quantity, math::ChordPiece>(job);
        if (job.segments == Segments::steps) return apply_to_runs<Quantity, math::StepPiece>(job);
      }
      return apply_to_runs<Quantity, Quantity::template Piece>(job);
    }
  }
  if (!is_located && !job.has_segments) {
    if constexpr (in_x) {
      locate_targets(job);
    } else if (should_merge(job)) {
      merge_with_targets<Quantity>(job);
    } else {
      search_for_targets<Quantity>(job, job.targets, job.segment);
    }
    pad_segments(job.segment, results);
  }
  if constexpr (Quantity::takes_lower_limits) {
    if (job.lower_limits != nullptr) {
      search_for_targets<Quantity>(job, job.lower_limits, job.lower_segment);
      pad_segments(job.lower_segment, results);
      return evaluate_between<Quantity>(job);
    }
  }
  if constexpr (is_value) {
    if (job.segments == Segments::chords)
      return apply_to_targets<Quantity, math::ChordPiece, true>(job);
    if (job.segments == Segments::steps)
      return apply_to_targets<Quantity, math::StepPiece, true>(job);
  }
  if constexpr (math::HasPiece<Quantity>) {
    constexpr bool can_trust = HasShortcut<typename Quantity::template Piece<Lane>>;
    if (job.segments == Segments::bounded_cubics)
      return apply_to_targets<Quantity, Quantity::template Piece, can_trust>(job);
    apply_to_targets<Quantity, Quantity::template Piece, false>(job);
  } else {
    evaluate_by_degree<Quantity>(job);
  }
}

template <class Quantity>
void accumulate_as(const math::Spline<double*>& splines, const Partition& knots) {
  for_each_register(0, splines.count - 1, [&](Index i) {
    math::for_each_field<Lane>(
        Quantity::template Total<Lane>::of(segments_from(splines, i)),
        [&](int field, Lane own) { own.store(splines.totals[field] + i + 1); });
  });
  for (Index curve = 0; curve < knots.count; ++curve) {
    math::accumulate<typename Quantity::template Total<double>>(
        splines.part(knots.start[curve], knots.length(curve)), math::OneWorker{});
  }
}

}  // namespace

void accumulate(Quantity quantity, const math::Spline<double*>& splines, const Partition& knots) {
  math::with_quantity(quantity, [&]<class Row>(Row) {
    if constexpr (math::total_columns<Row> > 0) accumulate_as<Row>(splines, knots);
  });
}

void locate(const Sampling& sampling) {
  locate_targets(sampling);
  pad_segments(sampling.segment, sampling.results.size());
}

void sample(const Sampling& sampling) {
  math::with_quantity(sampling.quantity, [&]<class Row>(Row) { sample_as<Row>(sampling); });
}

}  // namespace holdform::cpu::HOLDFORM_ISA
