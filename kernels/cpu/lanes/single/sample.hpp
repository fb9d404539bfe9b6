// Evaluates a group's curves. A register of ascending targets mostly lies within a register of
// segments, from which one permutation gives each lane its own.
#pragma once

#include "kernels/cpu/lanes/lanes.hpp"
#include "kernels/cpu/single/group.hpp"
#include "kernels/math/linear/pieces.hpp"

namespace holdform::cpu::HOLDFORM_ISA::single {

/// What the segments are prepared for.
enum class Pieces : std::uint8_t { bounded_cubics, values, powers, steps, slopes };

template <class Visit>
HOLDFORM_INLINE void with_pieces(const CurveGroup& group, const math::Job& job, Visit visit) {
  const bool is_plain = !job.settings.max_gap && group.knots > 2;
  if (job.query.quantity != Quantity::value) {
    visit.template operator()<Pieces::slopes>();
  } else if (job.method.chooses_degrees) {
    visit.template operator()<Pieces::powers>();
  } else if (is_plain && job.has_bounded_segments()) {
    visit.template operator()<Pieces::bounded_cubics>();
  } else if (is_plain && job.method.linear_degree < 0) {
    visit.template operator()<Pieces::steps>();
  } else {
    visit.template operator()<Pieces::values>();
  }
}

/// load(field, own, next) reads the entries at each lane's two knots.
template <class Load>
HOLDFORM_INLINE Segment<Lane> segments_by(Load load) {
  Segment<Lane> segment;
  load(CurveGroup::x, segment.left.x, segment.right.x);
  load(CurveGroup::y, segment.left.y, segment.right.y);
  load(CurveGroup::slope, segment.left.slope, segment.right.slope);
  load(CurveGroup::degree, segment.left.degree, segment.right.degree);
  return segment;
}

/// A segment that no piece stands for gets NaN for its reciprocal width.
template <Pieces Kind>
[[gnu::flatten, gnu::noinline]] void prepare_as(const CurveGroup& group) {
  const Index field_step = width * group.pitch;
  for (int lane = 0; lane < group.size; ++lane) {
    float* at = group.rows_of(0)[lane];
    for (const float* const end = at + group.knots - 1; at < end; at += width) {
      const Segment<Lane> segment = segments_by([&](int field, Lane& own, Lane& next) {
        own = Lane::load(at + field * field_step);
        next = Lane::load(at + field * field_step + 1);
      });
      if constexpr (Kind == Pieces::steps) {
        segment.jump().store(at + CurveGroup::first * field_step);
        continue;
      }
      Lane per_width = detail::Span<Lane>::of(segment.left.x, segment.right.x).per_width;
      std::conditional_t<Kind == Pieces::slopes, detail::SlopePiece<Lane>, detail::ValuePiece<Lane>>
          piece;
      auto applies = math::everywhere<Lane>(true);
      if constexpr (Kind == Pieces::bounded_cubics) {
        piece = detail::ValuePiece<Lane>::of_bounded_cubic(segment);
      } else {
        applies = decltype(piece)::prepare(segment, piece);
      }
      detail::Coefficients<Lane> numbers = piece.coefficients();
      if constexpr (Kind == Pieces::powers) {
        detail::PowerValuePiece<Lane> power;
        const auto is_high = segment.left.degree > 3;
        applies = applies || (is_high && segment.left.degree <= detail::modest_degree &&
                              decltype(power)::prepare(segment, power));
        numbers = {select(is_high, power.line, numbers.first),
                   select(is_high, power.left, numbers.second),
                   select(is_high, power.right, numbers.third)};
      }
      if (Kind != Pieces::bounded_cubics)
        per_width = select(applies, per_width, math::not_a_number);
      per_width.store(at + CurveGroup::per_width * field_step);
      numbers.first.store(at + CurveGroup::first * field_step);
      numbers.second.store(at + CurveGroup::second * field_step);
      numbers.third.store(at + CurveGroup::third * field_step);
    }
  }
}

/// NaN where there is no piece. entry(field, later) is that of each lane's left or right knot.
template <Pieces Kind, class Entry>
HOLDFORM_INLINE Lane apply(Entry entry, Lane target) {
  const Lane y0 = entry(CurveGroup::y, 0);
  const Lane y1 = entry(CurveGroup::y, 1);
  const detail::Coefficients<Lane> numbers{
      entry(CurveGroup::first, 0), entry(CurveGroup::second, 0), entry(CurveGroup::third, 0)};
  if (Kind == Pieces::steps) return math::StepPiece<Lane>{y0, y1}.at(target - numbers.first);
  const Lane t =
      detail::Span<Lane>{entry(CurveGroup::x, 0), entry(CurveGroup::per_width, 0)}.share(target);
  if (Kind == Pieces::slopes)
    return detail::SlopePiece<Lane>::of_coefficients(numbers, y0, y1).at(t);
  Lane value = detail::ValuePiece<Lane>::of_coefficients(numbers, y0, y1).at(t);
  if (Kind == Pieces::bounded_cubics) return value;
  if (Kind == Pieces::powers) {
    const Lane k = entry(CurveGroup::degree, 0);
    const auto power = detail::PowerValuePiece<Lane>::of(
        {numbers.first, numbers.second, numbers.third}, k, y0, y1);
    value = select(k > 3, power.at(t, detail::modest_powers(t, k)), value);
  }
  return select(t == t, value, t);
}

/// The targets that no piece serves wait here, and then fill the lanes of the general formulas.
class Deferred {
 public:
  HOLDFORM_INLINE Deferred(const CurveGroup& group, TargetBlock& block)
      : group_(group), block_(block), next_(block.deferred) {}

  HOLDFORM_INLINE void add(int lane, Index target, Index segment) {
    next_[0] = lane;
    next_[1] = static_cast<std::int32_t>(target);
    next_[2] = static_cast<std::int32_t>(lane * group_.pitch + segment);
    next_ += 3;
  }

  template <class Quantity>
  [[gnu::flatten, gnu::noinline]] void evaluate(const math::SingleOptions& options) const {
    const Index count = (next_ - block_.deferred) / 3;
    for (Index i = 3 * count; i < 3 * (count + width); ++i)
      block_.deferred[i] = block_.deferred[i - 3];
    for (Index first = 0; first < count; first += width) {
      const std::int32_t* const entries = block_.deferred + 3 * first;
      const math::Site<Lane> site{
          Lane::of(native::from_lanes(
              [&](int i) { return block_.targets[entries[3 * i]][entries[3 * i + 1]]; })),
          segments_by([&](int field, Lane& own, Lane& next) {
            const float* const column = group_.rows_of(field).data;
            Lane::load_pairs([&](int i) { return column + entries[3 * i + 2]; }, own, next);
          }),
          {}};
      float results[width];
      options.at<Quantity>(site).store(results);
      for (int i = 0; i < width; ++i)
        block_.results[entries[3 * i]][entries[3 * i + 1]] = results[i];
      unsigned failed = options.may_fail() ? bits(options.fails(site)) : 0;
      for (; failed != 0; failed &= failed - 1)
        block_.failed |= 1U << entries[3 * __builtin_ctz(failed)];
    }
  }

  [[nodiscard]] HOLDFORM_INLINE bool is_empty() const { return next_ == block_.deferred; }

 private:
  const CurveGroup& group_;
  TargetBlock& block_;
  std::int32_t* next_;
};

/// How many of the lowest lanes are set.
HOLDFORM_INLINE Index leading(const Lane::Mask& mask) { return __builtin_ctz(~bits(mask)); }

template <Pieces Kind>
HOLDFORM_INLINE void sample_ascending(const CurveGroup& group, const TargetBlock& block, int lane,
                                      Deferred& deferred) {
  constexpr bool serves_all = Kind == Pieces::bounded_cubics || Kind == Pieces::steps;
  const Index field_step = width * group.pitch;
  const float* const x = group.rows_of(CurveGroup::x)[lane];
  const float* const targets = block.targets[lane];
  float* const results = block.results[lane];
  std::int32_t* const segments = block.segments;
  const Index last = group.knots - 1;
  Index begin = 0;
  Index end = block.count[lane];
  while (begin < end && targets[begin] < x[0]) deferred.add(lane, begin++, 0);
  while (begin < end && targets[end - 1] >= x[last]) deferred.add(lane, --end, last - 1);

  // Each turn finishes the targets or the segments of its register, and takes no branch on which.
  for (Index j = begin, low = 0; j < end;) {
    const float* const window = x + low;
    const Lane own = Lane::load(targets + j);
    const native::Integers places = native::count_passed(window, own.part[0]);
    const auto entry = [&](int field, int later) {
      return Lane::of(native::look_up(window + field * field_step + later, places));
    };
    apply<Kind>(entry, own).store(results + j);
    if (!serves_all) native::store(segments + j, places + static_cast<std::int32_t>(low));
    low += leading(Lane::load(window + 1) <= targets[j + width - 1]);
    j += leading(own < window[width]);
  }
  if (serves_all) return;

  constexpr Index word = 64;
  for (Index first = begin; first < end; first += word) {
    std::uint64_t left = 0;
#pragma GCC unroll 16
    for (int i = 0; i < word; i += width) {
      const Lane own = Lane::load(results + first + i);
      left |= std::uint64_t{bits(own != own)} << i;
    }
    if (end - first < word) left &= (std::uint64_t{1} << (end - first)) - 1;
    for (; left != 0; left &= left - 1) {
      const Index j = first + __builtin_ctzll(left);
      deferred.add(lane, j, segments[j]);
    }
  }
}

template <Pieces Kind>
[[gnu::flatten, gnu::noinline]] void sample_as(const CurveGroup& group,
                                               const math::SingleOptions& options,
                                               TargetBlock& block) {
  Deferred deferred(group, block);
  for (int lane = 0; lane < group.size; ++lane) {
    for (int i = 0; i < 3; ++i) {
      const std::uintptr_t start = block.ahead[i] + lane * block.ahead_bytes[i];
      for (Index byte = 0; byte < block.ahead_bytes[i]; byte += 64)
        __builtin_prefetch(reinterpret_cast<const void*>(start + byte));  // NOLINT(*-int-to-ptr)
    }
    if ((block.ascending >> lane & 1U) != 0) {
      sample_ascending<Kind>(group, block, lane, deferred);
      continue;
    }
    const float* const x = group.rows_of(CurveGroup::x)[lane];
    for (Index j = 0; j < block.count[lane]; ++j) {
      const float target = block.targets[lane][j];
      deferred.add(lane, j,
                   detail::last_passing([&](Index i) { return x[i] <= target; }, group.knots));
    }
  }
  using Quantity = std::conditional_t<Kind == Pieces::slopes, math::FirstDerivative, math::Value>;
  if (!deferred.is_empty()) deferred.evaluate<Quantity>(options);
}

}  // namespace holdform::cpu::HOLDFORM_ISA::single
