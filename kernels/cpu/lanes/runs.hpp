// Evaluation where ascending targets are about as dense as knots, or denser, so that each segment
// has a run of them.
//
// A register of segments is prepared once. Where runs are short it stays as it is, and in each of a
// few rounds takes one more target from every run, so that nothing is gathered or broadcast. The
// few runs that are longer are finished afterwards. Where most are long, each segment is broadcast
// over its run. Either way a run is stored with whatever follows it, and the next overwrites that.
#pragma once

#include "kernels/cpu/lanes/power_runs.hpp"
#include "kernels/cpu/lanes/run_lengths.hpp"
#include "kernels/math/linear/pieces.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

template <class Piece, class Group = Lane>
concept HasShortcut = math::HasBoundedForm<Piece, Group>;

/// The bits of Piece::prepare(), with less work where the fit has vouched for the segments.
template <class Group, class Piece>
HOLDFORM_INLINE unsigned prepare(const Segment<Group>& segment, Segments known, Piece& piece) {
  if constexpr (HasShortcut<Piece, Group>) {
    const bool all_cubics = known == Segments::bounded_cubics;
    if (all_cubics || (known == Segments::bounded && !any(segment.left.degree == 1))) {
      piece = Piece::of_bounded_cubic(segment);
      return all_cubics ? (1U << Group::width) - 1 : bits(segment.left.degree == 3);
    }
  }
  if constexpr (math::IsLinearPiece<Piece, Group>) {
    piece = Piece::of_linear(segment);
    return (1U << Group::width) - 1;
  } else {
    return bits(Piece::prepare(segment, piece));
  }
}

/// Walks along a column, with each register's entries and those one further on.
class PairWalk {
 public:
  HOLDFORM_INLINE explicit PairWalk(const double* column)
      : column_(column), coming_(Lane::load(column)) {}

  HOLDFORM_INLINE void step(Index i, Lane& own, Lane& next) {
#if defined(__AVX512F__)
    // A load across two cache lines costs as much as four.
    own = coming_;
    coming_ = Lane::load(column_ + i + width);
    next = Lane::of(native::shifted_in(own.part[0], coming_.part[0]));
#else
    own = Lane::load(column_ + i);
    next = Lane::load(column_ + i + 1);
#endif
  }

 private:
  const double* column_;
  [[maybe_unused]] Lane coming_;
};

/// Returns a bit for each segment of the register that has a piece.
template <template <class> class Piece>
[[gnu::flatten, gnu::noinline]] unsigned apply_by_broadcast(const Sampling& job, Index i) {
  const double* const targets = job.targets;
  const Index* const first = job.first_target + i;
  double* const out = job.out;
  const Segment<Lane> segment = segments_from(job.splines, i);
  Piece<Lane> pieces;
  const unsigned applies = prepare(segment, job.segments, pieces);
  double fields[math::fields_of<Piece<Lane>, Lane>][width];
  math::for_each_field<Lane>(pieces, [&](int place, Lane field) { field.store(fields[place]); });
  const detail::Span<Lane> spans = math::span_for<Piece>(segment);
  double x[width];
  double per_width[width];
  spans.x0.store(x);
  spans.per_width.store(per_width);
#pragma GCC unroll 1
  for (int lane = 0; lane < width; ++lane) {
    const detail::Span<Lane> span{x[lane], per_width[lane]};
    const auto piece =
        math::make_record<Piece<Lane>, Lane>([&](int place) { return Lane(fields[place][lane]); });
    Index j = first[lane];
    do {
      piece.at(span.share(Lane::load(targets + j))).store(out + j);
    } while ((j += width) < first[lane + 1]);
  }
  return applies;
}

/// Notes in Sampling::unprepared which of a register's segments have no piece.
HOLDFORM_INLINE void note_unprepared(std::uint8_t* unprepared, Index i, unsigned applies) {
  unprepared[i / width] = static_cast<std::uint8_t>(applies ^ native::every_bit);
}

/// The first is the lowest.
HOLDFORM_INLINE std::uint64_t eight_bytes(const std::uint8_t* bytes) {
  std::uint64_t word = 0;
  __builtin_memcpy(&word, bytes, sizeof word);
  return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

/// The targets that so many rounds did not reach, on the segments that Sampling::long_runs names.
template <template <class> class Piece>
[[gnu::flatten, gnu::noinline]] void finish_long_runs(const Sampling& job, int rounds,
                                                      bool all_cubics) {
  const math::Spline<double*> splines = job.splines;
  const Index* const first = job.first_target;
  const double* const targets = job.targets;
  double* const out = job.out;
  const Segments known = job.segments;
  const Index registers = (splines.count + width - 1) / width;
  for (Index byte = 0; byte < registers; byte += 8) {
    std::uint64_t left = eight_bytes(job.long_runs + byte);
    if (!all_cubics) left &= ~eight_bytes(job.unprepared + byte);
    left &= UINT64_MAX >> 8 * max_index(byte + 8 - registers, 0);
    for (; left != 0; left &= left - 1) {
      const int bit = __builtin_ctzll(left);
      const Index i = (byte + bit / 8) * width + bit % 8;
      const auto segment =
          segments_by<Lane>(splines, [&](const double* column, Lane& own, Lane& next) {
            own = column[i];
            next = column[i + 1];
          });
      const detail::Span<double> one = math::span_for<Piece>(splines.segment(i));
      const detail::Span<Lane> span{one.x0, one.per_width};
      Piece<Lane> piece;
      prepare(segment, known, piece);
      const auto values = [&](Index j) { return piece.at(span.share(Lane::load(targets + j))); };
      Index j = first[i] + rounds;
      for (; j + width < first[i + 1]; j += width) values(j).store(out + j);
      native::store_first(out + j, values(j).part[0], first[i + 1] - j);
    }
  }
}

template <template <class> class Piece, int Rounds, bool HasShares, bool AllCubics>
[[gnu::flatten, gnu::noinline]] void apply_in_rounds(const Sampling& job) {
  using Runs = Lanes<Rounds>;
  const math::Spline<double*> splines = job.splines;
  const Index* const first = job.first_target;
  const double* const targets = job.targets;
  double* const out = job.out;
  double* const shares = job.shares;
  std::uint8_t* const unprepared = job.unprepared;
  std::uint8_t* const long_runs = job.long_runs;
  const Segments known = job.segments;
  const bool keeps_shares = job.will_be_reused;
  Prefetch ahead = job.ahead;

  // Each register is got ready a turn early. A CPU looks too short a way ahead to do that itself.
  Piece<Lane> piece;
  detail::Span<Lane> span{};
  Runs runs;
  PairWalk x(splines.x);
  PairWalk y(splines.y);
  PairWalk slopes(splines.slope);
  PairWalk starts(reinterpret_cast<const double*>(first));
  const auto get_ready = [&](Index i) {
    Segment<Lane> segment;
    x.step(i, segment.left.x, segment.right.x);
    y.step(i, segment.left.y, segment.right.y);
    slopes.step(i, segment.left.slope, segment.right.slope);
    segment.left.degree = Lane::load(splines.degree + i);
    if constexpr (!HasShares) {
      span = math::span_for<Piece>(segment);
      runs = load_runs<Rounds>(targets, first + i);
    }
    const unsigned applies = prepare(segment, AllCubics ? Segments::bounded_cubics : known, piece);
    if constexpr (!AllCubics) note_unprepared(unprepared, i, applies);
  };

  get_ready(0);
  for (Index i = 0; i < splines.count; i += width) {
    for (int line = 0; line < (Rounds * width + 15) / 16; ++line) ahead.next();
    const Runs t = HasShares ? Runs::load(shares + i * Rounds)
                             : in_each_round<detail::Span, Rounds>(span).share(runs);
    if (!HasShares && keeps_shares) t.store(shares + i * Rounds);
    const Runs values = in_each_round<Piece, Rounds>(piece).at(t);
    get_ready(i + width);
    if constexpr (!HasShares) {
      Lane begin;
      Lane end;
      starts.step(i, begin, end);
      const auto room = native::Bits(begin.part[0]) + Rounds - native::Bits(end.part[0]);
      long_runs[i / width] = static_cast<std::uint8_t>(native::bits(native::is_negative(room)));
    }
    native::store_runs(values.part, first + i, out);
  }
  finish_long_runs<Piece>(job, Rounds, AllCubics);
}

/// The targets outside each curve or on its last knot.
template <class Quantity>
[[gnu::flatten, gnu::noinline]] void evaluate_outside(const Sampling& job) {
  const Index* const first = job.first_target;
  const Partition knots = job.knots;
  const Index* const results = job.results.start;
  Deferred<Quantity> deferred(job);
  for (Index curve = 0; curve < knots.count; ++curve) {
    const Index last = knots.start[curve + 1] - 1;
    deferred.add_run(knots.start[curve], results[curve], first[knots.start[curve]]);
    deferred.add_run(last - 1, first[last], results[curve + 1]);
  }
  deferred.flush();
}

template <class Quantity, template <class> class Piece>
void apply_to_runs(const Sampling& job) {
  constexpr bool is_linear = math::IsLinearPiece<Piece<Lane>, Lane>;
  constexpr bool can_trust = is_linear || HasShortcut<Piece<Lane>>;
  const bool all_cubics = is_linear || (can_trust && job.segments == Segments::bounded_cubics);
  const auto in_rounds = [&]<int Rounds>() {
    constexpr void (*variants[2][2])(const Sampling&) = {
        {apply_in_rounds<Piece, Rounds, false, is_linear>,
         apply_in_rounds<Piece, Rounds, false, can_trust>},
        {apply_in_rounds<Piece, Rounds, true, is_linear>,
         apply_in_rounds<Piece, Rounds, true, can_trust>}};
    variants[job.is_located][all_cubics](job);
  };
  const RoundCounts chosen = choose_rounds(job);
  if (chosen.cubic == 2) {
    in_rounds.template operator()<2>();
  } else if (chosen.cubic == 3) {
    in_rounds.template operator()<3>();
  } else if (chosen.cubic == 4) {
    in_rounds.template operator()<4>();
  } else if (chosen.cubic == most_rounds) {
    if constexpr (width == most_rounds) in_rounds.template operator()<most_rounds>();
  } else {
    Prefetch ahead = job.ahead;
    for (Index i = 0; i < job.splines.count; i += width) {
      for (int line = 0; line < width / 2; ++line) ahead.next();
      note_unprepared(job.unprepared, i, apply_by_broadcast<Piece>(job, i));
    }
  }
  if (!all_cubics) {
    constexpr void (*variants[])(const Sampling&) = {evaluate_unprepared<Quantity, 2>,
                                                     evaluate_unprepared<Quantity, 3>,
                                                     evaluate_unprepared<Quantity, 4>};
    variants[chosen.power - 2](job);
  }
  evaluate_outside<Quantity>(job);
}

}  // namespace holdform::cpu::HOLDFORM_ISA
