// Evaluates the curves of a tile: locate, prepare, apply.
#include "kernels/cpu/lanes/deferred.hpp"
#include "kernels/cpu/lanes/locate.hpp"
#include "kernels/math/quantities.hpp"
#include "kernels/math/workers.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// The lanes of a register that starts so many before an end.
HOLDFORM_INLINE unsigned lanes_before(Index remaining) {
  return (1U << least(most(remaining, 0), width)) - 1;
}

/// Prepares every segment, and lists those that have targets but no piece. Returns their number.
template <class Quantity>
[[gnu::flatten]] Index prepare_segments(const Sampling& job) {
  using Piece = typename Quantity::template Piece<Lane>;
  static_assert(math::fields_of<Piece, Lane> < most_piece_columns);
  const math::Spline<double*> splines = job.splines;
  double* const pieces = job.pieces;
  const Index pitch = job.piece_pitch;
  Index* const unprepared = job.knot_list;
  Index last = 0;
  Index count = 0;
  const auto prepare = [&](Index i) {
    const Segment<Lane> segment = segments_from(splines, i);
    Piece piece;
    const unsigned others = ~bits(Piece::prepare(segment, piece));
    detail::Span<Lane>::of(segment.left.x, segment.right.x).per_width.store(pieces + i);
    math::for_each_field<Lane>(
        piece, [&](int field, Lane value) { value.store(pieces + (1 + field) * pitch + i); });
    const unsigned listed = others & lanes_before(last - i);
    native::store_indices(
        unprepared + count,
        native::Bits(native::compress(listed, native::Register(native::lane_numbers + i))));
    count += native::count_of(listed);
  };
  for (Index curve = 0; curve < job.knots.count; ++curve) {
    last = job.knots.start[curve + 1] - 1;
    for (Index i = job.knots.start[curve]; i < last; i += width) prepare(i);
  }
  return count;
}

/// For dense targets. A segment is broadcast over its run of them, a whole register at a time, and
/// the next segment overwrites what was not its own.
template <class Quantity>
[[gnu::flatten]] void apply_to_runs(const Sampling& job) {
  using Piece = typename Quantity::template Piece<Lane>;
  const Index unprepared = prepare_segments<Quantity>(job);

  const double* const x = job.splines.x;
  const double* const pieces = job.pieces;
  const Index pitch = job.piece_pitch;
  const Index* const first = job.first_target;
  const double* const targets = job.targets;
  double* const out = job.out;
  const auto apply = [&](Index i) {
    const detail::Span<Lane> span{x[i], pieces[i]};
    const auto piece = math::make_record<Piece, Lane>(
        [&](int field) { return Lane(pieces[(1 + field) * pitch + i]); });
    Index j = first[i];
    do {
      piece.at(span.share(Lane::load(targets + j))).store(out + j);
    } while (__builtin_expect((j += width) < first[i + 1], 0));
  };
  const Index segments = job.knots.size() - 1;
  Prefetch ahead = job.ahead;
  const Index lines_a_turn = least((job.results.size() + segments) / (segments + 1), turn);
  Index i = 0;
  for (; i + turn <= segments; i += turn) {
    for (Index line = 0; line < lines_a_turn; ++line) ahead.next();
#pragma GCC unroll 8
    for (int next = 0; next < turn; ++next) apply(i + next);
  }
  for (; i < segments; ++i) apply(i);

  Deferred<Quantity> deferred(job);
  for (Index k = 0; k < unprepared; ++k) {
    const Index segment = job.knot_list[k];
    deferred.add_run(segment, first[segment], first[segment + 1]);
  }
  for_each_outside(
      job, [&](Index segment, Index begin, Index end) { deferred.add_run(segment, begin, end); });
  deferred.flush();
}

/// For sparse targets, or those in no order. Each lane gathers its segment, and prepares it.
template <class Quantity>
[[gnu::flatten]] void apply_to_targets(const Sampling& job) {
  const math::Spline<double*> splines = job.splines;
  const Index results = job.results.size();
  const Index* const segments = job.segment;
  const double* const targets = job.targets;
  double* const out = job.out;
  Deferred<Quantity> deferred(job);
  const auto apply = [&](Index j) {
    const Segment<Lane> segment = gather_segments(splines, segments + j);
    const Lane x = Lane::load(targets + j);
    typename Quantity::template Piece<Lane> piece;
    const auto is_served =
        piece.prepare(segment, piece) && x >= segment.left.x && x < segment.right.x;
    piece.at(detail::Span<Lane>::of(segment.left.x, segment.right.x).share(x)).store(out + j);
    if (!all(is_served)) deferred.add_lanes(j, ~bits(is_served) & lanes_before(results - j));
  };
  for_each_register(0, results, apply, job.ahead);
  deferred.flush();
}

/// For a quantity without pieces. Two lists still keep cubics from waiting for a power loop.
template <class Quantity>
[[gnu::flatten]] void evaluate_by_degree(const Sampling& job) {
  const Index results = job.results.size();
  Deferred<Quantity> low(job);
  Deferred<Quantity> high(job);
  const auto sort = [&](Index j) {
    const unsigned is_high = bits(gather_segments(job.splines, job.segment + j).left.degree > 3);
    low.add_lanes(j, ~is_high & lanes_before(results - j));
    high.add_lanes(j, is_high & lanes_before(results - j));
  };
  for_each_register(0, results, sort, job.ahead);
  low.flush();
  high.flush();
}

template <class Quantity>
[[gnu::flatten]] void evaluate_between(const Sampling& job) {
  const Index results = job.results.size();
  for (Index j = 0; j < results; j += width) {
    const auto from =
        gather_sites<Quantity, Lane>(job.splines, job.lower_segment + j, job.lower_limits + j);
    const auto to = gather_sites<Quantity, Lane>(job.splines, job.segment + j, job.targets + j);
    const Lane result = Quantity::between(from, to, job.extrapolate);
    result.store(job.out + j);
    if (job.extrapolate != Extrapolate::error) continue;
    const auto outside =
        Quantity::is_out_of_range(from, result) || Quantity::is_out_of_range(to, result);
    mark_out_of_range(job, bits(outside) & lanes_before(results - j),
                      [&](int lane) { return j + lane; });
  }
}

/// Whether to find the knots among the targets, and not the targets among the knots. The costs are
/// rough numbers of cycles.
bool locates_knots(const Sampling& job) {
  const auto search_cost = [&](Index entries) {
    return 5 + 2 * (63 - __builtin_clzll(entries / (job.knots.count * width) | 1));
  };
  const Index knots = job.knots.size();
  const Index results = job.results.size();
  const Index for_knot = 1 + (job.table == nullptr           ? search_cost(results)
                              : job.table->most_in_cell == 1 ? 1
                                                             : 3);
  return job.targets_ascend && knots * for_knot <= results * search_cost(knots);
}

/// Spare lanes take the last segment, so that they read nothing outside the columns.
void pad_segments(Index* segments, Index results) {
  const native::Bits last = native::Bits{} + segments[results - 1];
  for (int i = 0; i < turn; i += width) native::store_indices(segments + results + i, last);
}

template <class Quantity>
void sample_as(const Sampling& job) {
  constexpr bool in_x = Quantity::target_axis == math::Axis::x;
  const Index results = job.results.size();
  const bool by_knots = in_x && locates_knots(job);
  const bool is_located = in_x && job.is_located;
  if (by_knots && !is_located) locate_knots(job);
  if constexpr (math::HasPiece<Quantity>) {
    // From here on, a broadcast segment fills enough of its register.
    if (by_knots && 8 * results >= 3 * width * job.knots.size())
      return apply_to_runs<Quantity>(job);
  }
  if (!is_located) {
    by_knots ? spread_segments(job) : locate_targets<Quantity>(job, job.targets, job.segment);
    pad_segments(job.segment, results);
  }
  if constexpr (Quantity::takes_lower_limits) {
    if (job.lower_limits != nullptr) {
      locate_targets<Quantity>(job, job.lower_limits, job.lower_segment);
      pad_segments(job.lower_segment, results);
      return evaluate_between<Quantity>(job);
    }
  }
  if constexpr (math::HasPiece<Quantity>) {
    apply_to_targets<Quantity>(job);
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

void sample(const Sampling& sampling) {
  math::with_quantity(sampling.quantity, [&]<class Row>(Row) { sample_as<Row>(sampling); });
}

}  // namespace holdform::cpu::HOLDFORM_ISA
