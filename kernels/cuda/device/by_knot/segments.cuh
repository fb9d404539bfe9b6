// A tile's segments, made ready for one quantity. Both classes have
//
//     int locate(curve, target)                     a slot, or `outside`
//     double at<IsHigh>(place, slot, target)        IsHigh: the slot's degree is above 3
//
// and mark the curves that are out of range.
#pragma once

#include "kernels/cuda/device/by_knot/tile.cuh"
#include "kernels/cuda/device/results.cuh"
#include "kernels/math/workers.hpp"

namespace holdform::gpu {

inline constexpr int outside = -1;

/// For any quantity. The knots stay as they are, and gain the running totals.
template <class Quantity>
class KnotSegments {
 public:
  __device__ KnotSegments(const math::Job& job, const Tile& tile) : job_(job), tile_(tile) {
    using Total = typename Quantity::template Total<double>;
    const auto all = Spline<SharedColumn>::of(tile.columns());
    bool any_high = false;
    for_each_item(tile.slots(), [&](int i) {
      const int degree = tile.layout.whole_degree[i];
      any_high |= degree > 3;
      if constexpr (math::total_columns<Quantity> > 0) {
        if (degree != no_segment) all.set_total(i + 1, Total::of(all.segment(i)));
      }
    });
    has_high_ = __syncthreads_or(any_high) != 0;
    if constexpr (math::total_columns<Quantity> > 0) {
      tile.for_each_curve(
          [&](int curve) { math::accumulate<Total>(spline(curve), math::OneWorker{}); });
      __syncthreads();
    }
  }

  [[nodiscard]] __device__ bool has_high_degrees() const { return has_high_; }

  [[nodiscard]] __device__ int locate(int curve, double target) const {
    return tile_.layout.first_slot[curve] +
           static_cast<int>(math::find_segment<Quantity>(spline(curve), target));
  }

  template <bool IsHigh>
  [[nodiscard]] __device__ double at(const Place& place, int slot, double target) const {
    const Spline<SharedColumn> own = spline(place.curve);
    const auto site =
        math::site_in<Quantity>(own, slot - tile_.layout.first_slot[place.curve], target);
    const auto lower_limit = [&] { return tile_view(job_.query.from)[place]; };
    bool missed = false;
    const double result = result_at<Quantity>(job_, own, site, lower_limit, missed);
    if (missed) tile_.state(place.curve).is_out_of_range = true;
    return result;
  }

 private:
  [[nodiscard]] __device__ Spline<SharedColumn> spline(int curve) const {
    return Spline<SharedColumn>::of(tile_.curve(curve));
  }

  const math::Job& job_;
  Tile tile_;
  bool has_high_;
};

/// Tells whether x <= target, as integers.
class TargetKey {
 public:
  __device__ explicit TargetKey(double target) {
    const auto bits = static_cast<std::uint64_t>(__double_as_longlong(target));
    // Below zero the order of the bits is reversed. Negative zero counts as zero.
    flip_ = bits > sign ? ~std::uint64_t{0} : sign;
    key_ = (bits == sign ? 0 : bits) ^ flip_;
  }

  [[nodiscard]] __device__ bool is_at_or_after(double x) const {
    return (static_cast<std::uint64_t>(__double_as_longlong(x)) ^ flip_) <= key_;
  }

 private:
  static constexpr std::uint64_t sign = std::uint64_t{1} << 63;

  std::uint64_t flip_;
  std::uint64_t key_;
};

/// For a quantity with pieces. Each segment is prepared once, and its reciprocal width and three
/// coefficients replace all but x and y. A segment that no piece stands for keeps its two slopes
/// instead, and has a negative reciprocal. A curve's last slot keeps the slopes at its two ends.
template <class Quantity, bool MayBeHigh>
class PreparedSegments {
 public:
  __device__ PreparedSegments(const math::Job& job, const Tile& tile, bool are_bounded)
      : job_(job), tile_(tile), are_bounded_(are_bounded) {
    if (thread_rank() == 0) high_count() = 0;
    keep_end_slopes();
    prepare_low_degrees();
    if constexpr (has_power_piece) {
      if (!has_high_degrees()) return;
      for_each_item(high_count(), [&](int i) { prepare_power(tile.layout.list[i]); });
      __syncthreads();
    }
  }

  [[nodiscard]] __device__ bool has_high_degrees() const { return MayBeHigh && high_count() > 0; }

  /// The last knot is outside too. An end segment that is not prepared serves what lies beyond it.
  [[nodiscard]] __device__ int locate(int curve, double target) const {
    const int start = tile_.layout.first_slot[curve];
    const auto passes = [x = tile_.columns().x + start, key = TargetKey(target)](int j) {
      return key.is_at_or_after(x[j]);
    };
    const int j = detail::last_passing(passes, int{tile_.state(curve).count});
    return (passes(j) && !passes(j + 1)) || !is_prepared(start + j) ? start + j : outside;
  }

  template <bool IsHigh>
  [[nodiscard]] __device__ double at(const Place& place, int slot, double target) const {
    const Curve<SharedColumn> all = tile_.columns();
    const bool has_piece = IsHigh ? has_power_piece && (are_bounded_ || is_prepared(slot))
                                  : slot != outside && is_prepared(slot);
    if (!has_piece) return unprepared<IsHigh>(place.curve, slot, target);

    const double t = detail::Span<double>{all.x[slot], per_width()[slot]}.share(target);
    const double a = coefficient(0)[slot];
    const double b = coefficient(1)[slot];
    const double c = coefficient(2)[slot];
    if constexpr (IsHigh && has_power_piece) {
      const double u = (all.x[slot + 1] - target) * per_width()[slot];
      const double degree = tile_.layout.whole_degree[slot];
      return PowerPiece::of({a, b, c}, degree, all.y[slot], all.y[slot + 1]).at(t, u);
    } else {
      return Piece::of_coefficients({a, b, c}, all.y[slot], all.y[slot + 1]).at(t);
    }
  }

 private:
  using Piece = typename Quantity::template Piece<double>;
  using PowerPiece = detail::PowerValuePiece<double>;
  static constexpr bool has_power_piece = math::HasPowerPiece<Quantity>;

  __device__ static int& high_count() { return block_variable<Piece>(); }

  [[nodiscard]] __device__ SharedColumn per_width() const { return tile_.columns().slope; }

  [[nodiscard]] __device__ bool is_prepared(int slot) const {
    return __double2hiint(per_width()[slot]) >= 0;
  }

  [[nodiscard]] __device__ SharedColumn coefficient(int which) const {
    const Curve<SharedColumn> all = tile_.columns();
    return which == 0 ? all.chord : (which == 1 ? all.scratch(0) : all.degree);
  }

  __device__ void set_coefficients(int slot, const detail::Coefficients<double>& numbers) const {
    coefficient(0)[slot] = numbers.first;
    coefficient(1)[slot] = numbers.second;
    coefficient(2)[slot] = numbers.third;
  }

  __device__ void keep_end_slopes() const {
    const bool are_needed =
        Quantity::quantity != holdform::Quantity::value || job_.ends.has(Extrapolate::linear);
    tile_.for_each_curve([&](int curve) {
      const auto spline = Spline<SharedColumn>::of(tile_.curve(curve));
      const Index last = tile_.layout.first_slot[curve] + spline.count - 1;
      coefficient(0)[last] = coefficient(1)[last] = 0;
      if (!are_needed) return;
      coefficient(0)[last] = spline.segment(0).left_slope();
      coefficient(1)[last] = spline.segment(spline.count - 2).right_slope();
    });
  }

  /// Also lists the others. A segment overwrites a slope that the one before it needs, so each
  /// round reads before it writes.
  __device__ void prepare_low_degrees() const {
    const auto all = Spline<SharedColumn>::of(tile_.columns());
#pragma unroll 1
    for (int round = 0; round < tile_.slots(); round += tile_threads) {
      const int i = round + thread_rank();
      const int degree = i < tile_.slots() ? tile_.layout.whole_degree[i] : no_segment;
      Segment<> segment{};
      if (degree != no_segment) segment = all.segment(i);
      __syncthreads();
      if (degree == no_segment) continue;

      Piece piece{};
      bool applies = false;
      if (MayBeHigh && degree > 3) {
        tile_.layout.list[atomicAdd(&high_count(), 1)] = static_cast<std::uint16_t>(i);
      } else if (are_bounded_ && degree == 3) {
        applies = prepare_bounded(segment, piece);
      } else {
        applies = Piece::prepare(segment, piece);
      }
      const double reciprocal = detail::Span<double>::of(segment.left.x, segment.right.x).per_width;
      per_width()[i] = applies ? reciprocal : copysign(reciprocal, -1.0);
      set_coefficients(
          i, applies ? piece.coefficients()
                     : detail::Coefficients<double>{segment.left.slope, segment.right.slope, 0});
    }
    __syncthreads();
  }

  __device__ static bool prepare_bounded(const Segment<>& segment, Piece& piece) {
    if constexpr (math::HasBoundedForm<Piece, double>) {
      piece = Piece::of_bounded_cubic(segment);
      return true;
    } else {
      return Piece::prepare(segment, piece);
    }
  }

  __device__ void prepare_power(int slot) const {
    const Segment<> segment = kept_segment(slot, slot + 1, slot, tile_.layout.whole_degree[slot]);
    const auto form = detail::PowerForm<double>::of(segment, segment.left.degree);
    if (!are_bounded_ && !PowerPiece::applies_to(segment)) return;
    per_width()[slot] = fabs(per_width()[slot]);
    set_coefficients(slot, {form.line, form.left, form.right});
  }

  /// Between the knots in two slots, with the slopes that a third has kept.
  [[nodiscard]] __device__ Segment<> kept_segment(int left, int right, int slopes,
                                                  double degree) const {
    const Curve<SharedColumn> all = tile_.columns();
    return {{all.x[left], all.y[left], coefficient(0)[slopes], degree},
            {all.x[right], all.y[right], coefficient(1)[slopes], 0}};
  }

  /// Of a step, or else a gap's 0. Only a kernel that may meet high degrees may meet a step.
  __device__ static double code(int k) {
    using namespace step_code;
    if (!MayBeHigh) return 0;
    return k == previous ? previous : (k == next ? next : (k == nearest ? nearest : 0.0));
  }

  /// From outside, a curve is no different from one cubic between its two ends.
  template <bool IsHigh>
  [[nodiscard]] __device__ double unprepared(int curve, int slot, double target) const {
    const int start = tile_.layout.first_slot[curve];
    const int last = start + tile_.state(curve).count - 1;
    const bool is_outside = !IsHigh && slot == outside;
    const int k = is_outside ? 3 : tile_.layout.whole_degree[slot];
    // As constants, the low degrees let the compiler drop the power loop.
    const double degree = IsHigh ? k : (k == 3 ? 3.0 : (k == 2 ? 2.0 : (k == 1 ? 1.0 : code(k))));
    const math::Site<double> site{
        target,
        kept_segment(is_outside ? start : slot, is_outside ? last : slot + 1,
                     is_outside ? last : slot, degree),
        {}};
    if (job_.ends.has(Extrapolate::error) && Quantity::is_out_of_range(site, 0.0, job_.ends))
      tile_.state(curve).is_out_of_range = true;
    return Quantity::at(site, job_.ends);
  }

  const math::Job& job_;
  Tile tile_;
  bool are_bounded_;
};

}  // namespace holdform::gpu
