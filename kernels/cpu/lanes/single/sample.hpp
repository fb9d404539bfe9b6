// Evaluates a group's curves, a segment of each at a time. Every lane applies its segment to its
// next few targets, and moves past those that lie within it. The next segment overwrites the rest.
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
template <class Load>
HOLDFORM_INLINE Segment<Lane> segments_by(const float* first, Index column_step, Load load) {
  const auto knot = [&](const float* at) {
    return Knot<Lane>{load(at), load(at + CurveGroup::y * column_step),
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

  detail::Span<Lane> span;
  Piece<Lane> piece{};
  detail::PowerValuePiece<Lane> power{};
  unsigned applies = every_bit;

  HOLDFORM_INLINE explicit Prepared(const Segment<Lane>& segment)
      : span(math::span_for<Piece>(segment)) {
    if constexpr (Kind == Pieces::steps) {
      piece = Piece<Lane>::of_linear(segment);
    } else if constexpr (Kind == Pieces::bounded_cubics) {
      piece = Piece<Lane>::of_bounded_cubic(segment);
    } else {
      applies = bits(Piece<Lane>::prepare(segment, piece));
    }
    if constexpr (Kind == Pieces::powers) {
      const Lane k = segment.left.degree;
      applies |=
          bits(k > 3 && k <= detail::modest_degree && decltype(power)::prepare(segment, power));
    }
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane x) const {
    const Lane t = span.share(x);
    if constexpr (Kind != Pieces::powers) return piece.at(t);
    return select(power.degree > 3, power.at(t, detail::modest_powers(t, power.degree)),
                  piece.at(t));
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
    // Spare lanes repeat the last target.
    native::store(places_ + count_, native::Integers{} + places_[count_ - 1]);
    native::store(entries_ + count_, native::Integers{} + entries_[count_ - 1]);
    for (Index first = 0; first < count_; first += width) {
      const auto gather = [&](const float* numbers, const std::int32_t* indices) {
        return Lane::of(native::from_lanes([&](int i) { return numbers[indices[first + i]]; }));
      };
      const math::Site<Lane> site{
          gather(block.targets.data, places_),
          segments_by(group.columns, group.capacity() * width,
                      [&](const float* column) { return gather(column, entries_); }),
          {}};
      float results[width];
      options.at<Quantity>(site).store(results);
      for (int i = 0; i < width; ++i) block.results.data[places_[first + i]] = results[i];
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

template <Pieces Kind>
[[gnu::flatten, gnu::noinline]] void sample_as(const CurveGroup& group,
                                               const math::SingleOptions& options,
                                               TargetBlock& block) {
  Deferred deferred(block);
  defer_before(group, block, deferred);

  const float* const targets = block.targets.data;
  float* const results = block.results.data;
  const Index column_step = group.capacity() * width;
  const float* at = group.columns;
  std::int32_t* starts = block.first_target;
  native::Integers next = native::load<width>(starts);
  for (Index i = 0, segments = group.knots - 1; i < segments; ++i, at += width) {
#pragma GCC unroll 3
    for (int view = 0; view < 3; ++view) {
      const std::uintptr_t address = block.ahead[view] + i * block.ahead_step[view];
      __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(*-int-to-ptr)
    }
    const Segment<Lane> segment =
        segments_by(at, column_step, [](const float* column) { return Lane::load(column); });
    const Prepared<Kind> prepared(segment);
    block.unprepared[i] = static_cast<std::uint16_t>(prepared.applies ^ every_bit);
    const std::int32_t* from = starts;
    starts += width;
    for (bool goes_on = true; goes_on; from = starts) {
      std::int32_t places[width];
      for (int lane = 0; lane < width; ++lane) places[lane] = from[lane];
      native::Register numbers[run];
      native::split_fours([&](int lane) { return targets + places[lane]; }, numbers);
#pragma GCC unroll 4
      for (const native::Register target : numbers)
        next = native::plus_one_where((Lane::of(target) < segment.right.x).part[0], next);
      native::store(starts, next);
      goes_on = any(Lane::of(numbers[run - 1]) < segment.right.x);
#pragma GCC unroll 4
      for (native::Register& number : numbers) number = prepared.at(Lane::of(number)).part[0];
      native::join_fours(numbers, [&](int lane) { return results + places[lane]; });
    }
  }

  defer_rest<Kind != Pieces::bounded_cubics && Kind != Pieces::steps>(group, block, deferred);
  using Quantity = std::conditional_t<Kind == Pieces::slopes, math::FirstDerivative, math::Value>;
  if (!deferred.is_empty()) deferred.evaluate<Quantity>(group, options, block);
}

}  // namespace holdform::cpu::HOLDFORM_ISA::single
