// Evaluates a group's curves, a segment of each at a time. Every lane applies its segment to a run
// of its own targets. What it writes beyond those within the segment, the next one overwrites.
#pragma once

#include "kernels/cpu/lanes/lanes.hpp"
#include "kernels/cpu/single/group.hpp"
#include "kernels/math/linear/pieces.hpp"

namespace holdform::cpu::HOLDFORM_ISA::single {

/// What the segments are prepared for.
enum class Pieces : std::uint8_t { bounded_cubics, values, powers, steps, slopes };

inline constexpr int run = TargetBlock::run;
inline constexpr unsigned every_bit = (1U << width) - 1;

/// load(pointer into a column) gives each lane its entry.
template <class Load, class Own = std::invoke_result_t<Load, const float*>>
HOLDFORM_INLINE Segment<Own> segments_by(const float* first, Index column_step, Load load) {
  const auto knot = [&](const float* at) {
    return Knot<Own>{load(at), load(at + CurveGroup::y * column_step),
                     load(at + CurveGroup::slope * column_step),
                     load(at + CurveGroup::degree * column_step)};
  };
  return {knot(first), knot(first + width)};
}

/// A register of segments, ready for their targets.
template <Pieces Kind>
struct Prepared {
  template <class Own>
  using Piece = std::conditional_t<
      Kind == Pieces::slopes, detail::SlopePiece<Own>,
      std::conditional_t<Kind == Pieces::steps, math::StepPiece<Own>, detail::ValuePiece<Own>>>;

  static constexpr bool serves_all = Kind == Pieces::bounded_cubics || Kind == Pieces::steps;

  detail::Span<Lane> span;
  Piece<Lane> piece{};
  detail::PowerValuePiece<Lane> power{};
  unsigned applies = every_bit;

  HOLDFORM_INLINE Prepared(const Segment<Lane>& segment, bool are_bounded)
      : span(math::span_for<Piece>(segment)) {
    const Lane k = segment.left.degree;
    if constexpr (Kind == Pieces::steps) {
      piece = Piece<Lane>::of_linear(segment);
    } else if constexpr (Kind == Pieces::bounded_cubics) {
      piece = Piece<Lane>::of_bounded_cubic(segment);
    } else if constexpr (Kind == Pieces::powers) {
      const auto has_power = decltype(power)::prepare(segment, power);
      if (are_bounded && !any(k < 3)) {
        piece = Piece<Lane>::of_bounded_cubic(segment);
        applies = bits(k <= detail::modest_degree);
      } else {
        applies = bits(Piece<Lane>::prepare(segment, piece) ||
                       (k > 3 && k <= detail::modest_degree && has_power));
      }
    } else {
      applies = bits(Piece<Lane>::prepare(segment, piece));
    }
  }

  /// Several registers together hide the latency of the formulas.
  template <class Runs>
  [[nodiscard]] HOLDFORM_INLINE Runs at(const Runs& x) const {
    const Runs t = repeated<Runs>(span).share(x);
    const Runs value = repeated<Runs>(piece).at(t);
    if constexpr (Kind != Pieces::powers) return value;
    const auto high = repeated<Runs>(power);
    return select(high.degree > 3, high.at(t, detail::modest_powers(t, high.degree)), value);
  }

 private:
  template <class Runs, template <class> class Record>
  HOLDFORM_INLINE static Record<Runs> repeated(const Record<Lane>& record) {
    const auto* const fields = reinterpret_cast<const Lane*>(&record);
    return math::make_record<Record<Runs>, Runs>(
        [&](int i) { return Runs::of(fields[i].part[0]); });
  }
};

/// The targets that no piece serves wait here, and then fill the lanes of the general formulas.
class Deferred {
 public:
  HOLDFORM_INLINE explicit Deferred(const TargetBlock& block)
      : places_(block.deferred[0]), entries_(block.deferred[1]) {}

  /// The results from `begin` to `end`, whose segment is at this entry of the columns.
  HOLDFORM_INLINE void add(std::int32_t entry, std::int32_t begin, std::int32_t end) {
    using Run = native::Vector<std::int32_t, run>;
    Index next = count_;
    count_ += end - begin;
    do {
      native::store(places_ + next, Run{0, 1, 2, 3} + begin);
      native::store(entries_ + next, Run{} + entry);
      begin += run;
    } while ((next += run) < count_);
  }

  template <class Quantity>
  [[gnu::flatten, gnu::noinline]] void evaluate(const CurveGroup& group,
                                                const math::SingleOptions& options,
                                                TargetBlock& block) const {
    using Group = Lanes<2>;
    for (int i = 0; i < Group::width; i += width) {  // Spare lanes repeat the last target.
      native::store(places_ + count_ + i, native::Integers{} + places_[count_ - 1]);
      native::store(entries_ + count_ + i, native::Integers{} + entries_[count_ - 1]);
    }
    for (Index first = 0; first < count_; first += Group::width) {
      const auto gather = [&](const float* numbers, const std::int32_t* indices) {
        Group own;
#pragma GCC unroll 2
        for (int part = 0; part < 2; ++part) {
          const std::int32_t* const from = indices + first + Index{part} * width;
          own.part[part] = native::from_lanes([&](int i) { return numbers[from[i]]; });
        }
        return own;
      };
      const math::Site<Group> site{
          gather(block.targets.data, places_),
          segments_by(group.columns, group.capacity() * width,
                      [&](const float* column) { return gather(column, entries_); }),
          {}};
      float results[Group::width];
      options.at<Quantity>(site).store(results);
      for (int i = 0; i < Group::width; ++i) block.results.data[places_[first + i]] = results[i];
      unsigned failed = options.may_fail() ? bits(options.fails(site)) : 0;
      for (; failed != 0; failed &= failed - 1)
        block.failed |= 1U << entries_[first + __builtin_ctz(failed)] % width;
    }
  }

  [[nodiscard]] HOLDFORM_INLINE bool is_empty() const { return count_ == 0; }

 private:
  std::int32_t* places_;
  std::int32_t* entries_;
  Index count_ = 0;
};

/// Starts each lane past its targets below the curve, or past all of them unless they ascend.
HOLDFORM_INLINE void defer_before(const CurveGroup& group, const TargetBlock& block,
                                  Deferred& deferred) {
  const float* const targets = block.targets.data;
  for (int lane = 0; lane < width; ++lane) {
    const float* const x = group.columns + lane;
    const auto begin = static_cast<std::int32_t>(lane * block.targets.pitch);
    std::int32_t j = begin;
    if ((block.ascending >> lane & 1U) != 0) {
      while (targets[j] < x[0]) ++j;
      if (j > begin) deferred.add(lane, begin, j);
    } else {
      for (; j < begin + block.count[lane]; ++j) {
        const int segment = detail::last_passing([&](int i) { return x[i * width] <= targets[j]; },
                                                 static_cast<int>(group.knots));
        deferred.add(segment * width + lane, j, j + 1);
      }
    }
    block.first_target[lane] = j;
  }
}

/// The runs of the segments that have no piece, and the targets from each last knot on.
template <bool HasUnprepared>
HOLDFORM_INLINE void defer_rest(const CurveGroup& group, const TargetBlock& block,
                                Deferred& deferred) {
  const std::int32_t* const first = block.first_target;
  const auto last = static_cast<std::int32_t>(group.knots - 1);
  constexpr int together = 64 / width;
  for (int i = 0; HasUnprepared && i < last; i += together) {
    std::uint64_t left = 0;
    for (int k = 0; k < together; ++k)
      left |= std::uint64_t{i + k < last ? block.unprepared[i + k] : 0U} << k * width;
    for (; left != 0; left &= left - 1) {
      const int entry = i * width + __builtin_ctzll(left);
      deferred.add(entry, first[entry], first[entry + width]);
    }
  }
  for (int lane = 0; lane < width; ++lane) {
    const auto end = static_cast<std::int32_t>(lane * block.targets.pitch + block.count[lane]);
    const std::int32_t begin = first[last * width + lane];
    if (begin < end) deferred.add((last - 1) * width + lane, begin, end);
  }
}

/// Fills TargetBlock::first_target for each knot after the first.
[[gnu::flatten, gnu::noinline]] inline void locate_knots(const CurveGroup& group,
                                                         const TargetBlock& block) {
  const float* const targets = block.targets.data;
  const float* const x = group.columns;
  std::int32_t* const first = block.first_target;
  const EvenTargets even = block.even;
  const Lane rows = Lane::of(
      native::from_lanes([&](int lane) { return static_cast<float>(lane * block.targets.pitch); }));
  const Lane past_last = static_cast<float>(block.count[0]) - 0.5F;
  for (Index entry = width, end = group.knots * width; entry < end; entry += width) {
    const Lane own = Lane::load(x + entry);
    if (even.per_step > 0) {
      // A knot's place is a matter of arithmetic, unless it is a close call.
      const Lane place = min(max((own - even.low) * even.per_step, Lane(-0.5F)), past_last);
      const Lane whole = round_up(place);
      if (__builtin_expect(all(abs(whole - place - 0.5F) < 0.5F - even.doubt), 1)) {
        native::store(first + entry,
                      __builtin_convertvector((rows + whole).part[0], native::Integers));
        continue;
      }
    }
    native::Integers next = native::load<width>(first + entry - width);
    for (const std::int32_t* from = first + entry - width;; from = first + entry) {
      native::Register runs[run];
      native::split_fours([&](int lane) { return targets + from[lane]; }, runs);
#pragma GCC unroll 4
      for (const native::Register target : runs)
        next = native::plus_one_where((Lane::of(target) < own).part[0], next);
      native::store(first + entry, next);
      if (!any(Lane::of(runs[run - 1]) < own)) break;
    }
  }
}

template <Pieces Kind>
[[gnu::flatten, gnu::noinline]] void sample_as(const CurveGroup& group,
                                               const math::SingleOptions& options,
                                               TargetBlock& block) {
  Deferred deferred(block);
  defer_before(group, block, deferred);
  locate_knots(group, block);

  const float* const targets = block.targets.data;
  float* const results = block.results.data;
  const float* const columns = group.columns;
  const std::int32_t* first = block.first_target;
  const Index column_step = group.capacity() * width;
  const bool are_bounded = block.has_bounded_segments;
  Prefetch ahead[] = {block.ahead[0], block.ahead[1], block.ahead[2]};
  const auto places_at = [](const std::int32_t* places) {
    return Lane::of(__builtin_convertvector(native::load<width>(places), native::Register));
  };
  for (Index i = 0, segments = group.knots - 1; i < segments; ++i, first += width) {
    for (Prefetch& view : ahead) view.next();
    const Prepared<Kind> prepared(
        segments_by(columns + i * width, column_step,
                    [](const float* column) { return Lane::load(column); }),
        are_bounded);
    if (!Prepared<Kind>::serves_all)
      block.unprepared[i] = static_cast<std::uint16_t>(prepared.applies ^ every_bit);
    const auto apply = [&]<int Rounds>(const std::int32_t* from, Lanes<Rounds> own) {
      Index places[width];
      for (int lane = 0; lane < width; ++lane) places[lane] = from[lane];
      native::Register runs[run];
      native::split_fours([&](int lane) { return targets + places[lane]; }, runs);
      for (int k = 0; k < Rounds; ++k) own.part[k] = runs[k];
      own = prepared.at(own);
      for (int k = 0; k < Rounds; ++k) runs[k] = own.part[k];
      native::join_fours(runs, [&](int lane) { return results + places[lane]; });
    };
    const Lane end = places_at(first + width);
    Lane begin = places_at(first);
    if (__builtin_expect(!any(end - begin >= run), 1)) {
      apply(first, Lanes<run - 1>{});
      continue;
    }
    for (; any(begin < end); begin = min(begin + run, end)) {
      std::int32_t places[width];
      native::store(places, __builtin_convertvector(begin.part[0], native::Integers));
      apply(places, Lanes<run>{});
    }
  }

  defer_rest<!Prepared<Kind>::serves_all>(group, block, deferred);
  using Quantity = std::conditional_t<Kind == Pieces::slopes, math::FirstDerivative, math::Value>;
  if (!deferred.is_empty()) deferred.evaluate<Quantity>(group, options, block);
}

}  // namespace holdform::cpu::HOLDFORM_ISA::single
