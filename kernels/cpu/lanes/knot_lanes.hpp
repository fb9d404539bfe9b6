// Runs a method's steps on a tile, with neighbouring knots in the lanes. See kernels/math/curve.hpp
// for what each member means.
//
// A stencil goes straight across the boundaries between curves, so the lanes stay full whatever
// the lengths are. The few results that this spoils are masked, or set again afterwards.
#pragma once

#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/cpu/lanes/sweeps.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

class KnotLanes {
 public:
  /// Two registers, since the chain of operations in a stencil is too long for a CPU to overlap.
  using Lane = Lanes<2>;

  struct Column {
    double* data;

    HOLDFORM_INLINE Lane operator[](Index i) const { return Lane::load(data + i); }
  };

  Column x;
  Column y;
  Column chord;
  Column slope;
  Column degree;
  double slope_noise;

  /// The loop that prefetches is the one that takes longest: the solver's if there is one.
  HOLDFORM_INLINE KnotLanes(Tile& tile, bool solves)
      : x{tile.x},
        y{tile.y},
        chord{tile.chord},
        slope{tile.slope},
        degree{tile.degree},
        slope_noise(tile.slope_noise),
        width_{tile.width},
        size_(tile.knots.size()),
        solves_(solves),
        tile_(&tile) {}

  [[nodiscard]] HOLDFORM_INLINE Column extra(int column) const { return {tile_->extras[column]}; }
  [[nodiscard]] HOLDFORM_INLINE Column borrow_degrees() const { return degree; }
  [[nodiscard]] HOLDFORM_INLINE Lane width(Index i) const { return width_[i]; }

  [[nodiscard]] HOLDFORM_INLINE Lane::Mask is_first(Index i) const { return is_last(i - 1); }
  [[nodiscard]] HOLDFORM_INLINE Lane::Mask is_last(Index i) const { return chord[i] != chord[i]; }

  [[nodiscard]] HOLDFORM_INLINE Lane chord_or(Index i, Lane other) const {
    return select(is_last(i), other, chord[i]);
  }
  [[nodiscard]] HOLDFORM_INLINE Lane width_or(Index i, Lane other) const {
    return select(is_last(i), other, width_[i]);
  }

  [[nodiscard]] HOLDFORM_INLINE bool has_lone_segment() const { return tile_->shortest == 2; }
  [[nodiscard]] HOLDFORM_INLINE static bool all_knots(Lane::Mask holds) { return all(holds); }

  template <class Step>
  HOLDFORM_INLINE void set_inner_slopes(Step step) const {
    const auto set = [&](Index i) { step(i).store(slope.data + i); };
    if (solves_) return for_each_group<Lane>(0, size_, set);
    for_each_group<Lane>(0, size_, set, tile_->with_slopes[0], tile_->with_slopes[1]);
  }

  template <class Step>
  HOLDFORM_INLINE void set_inner_slopes(Step step, int every_degree) const {
    set_inner_slopes([&](Index i) {
      const Lane own = step(i);
      only_where(chord[i] == chord[i], Lane(every_degree)).store(degree.data + i);
      return own;
    });
  }

  /// Here the lanes are curves.
  template <class Step>
  HOLDFORM_INLINE void set_end_slopes(Step step) const {
    using One = HOLDFORM_ISA::Lane;
    constexpr int lanes = One::width;
    const Partition knots = tile_->knots;
    for (Index first = 0; first < knots.count; first += lanes) {
      // The left ends are in one register, and the right ends in the other.
      Index ends[2][lanes];
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) {
        const Index* const start = knots.start + min_index(first + lane, knots.count - 1);
        ends[0][lane] = start[0];
        ends[1][lane] = start[1] - 1;
      }
      const auto load = [&](Column column, Lane& outer, Lane& inner) {
        native::split_pairs([&](int lane) { return column.data + ends[0][lane]; }, outer.part[0],
                            inner.part[0]);
        native::split_pairs([&](int lane) { return column.data + ends[1][lane] - 2; },
                            inner.part[1], outer.part[1]);
      };
      math::Neighbours<Lane> at;
      load(width_, at.h0, at.h1);
      load(chord, at.s0, at.s1);
      double slopes[Lane::width];
      step(at).store(slopes);
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) {
        slope.data[ends[0][lane]] = slopes[lane];
        slope.data[ends[1][lane]] = slopes[lanes + lane];
      }
    }
  }

  template <class Step>
  HOLDFORM_INLINE void set_segments(Column column, Step step) const {
    for_each_group<Lane>(0, size_, [&](Index i) { step(i).store(column.data + i); });
  }

  /// A window's own segments fill whole turns, unless its curve ends there.
  template <class Step>
  [[nodiscard]] HOLDFORM_INLINE Lane set_degrees(Step step) const {
    Lane highest = 0;
    const auto set = [&](Index i) {
      const Lane own = only_where(chord[i] == chord[i], step(i));
      own.store(degree.data + i);
      highest = max(own, highest);
    };
    for_each_group<Lane>(tile_->halo_before, size_ - 1 - tile_->halo_after, set,
                         tile_->with_degrees[0], tile_->with_degrees[1]);
    degree.data[size_ - 1] = 0;
    return highest;
  }

  HOLDFORM_INLINE void fill_degrees(int value) const {
    static_cast<void>(set_degrees([&](Index) { return Lane(value); }));
  }

  template <class System, class Finish>
  HOLDFORM_INLINE void solve(Finish finish) const {
    tile_->borders == nullptr ? solve_curves<System>(*tile_, finish)
                              : solve_windows<System>(*tile_, finish);
  }

  template <class Step>
  HOLDFORM_INLINE void for_each_curve(Step step) const {
    for (Index i = 0; i < tile_->knots.count; ++i) step(tile_->curve(i));
  }

  template <class Step>
  HOLDFORM_INLINE void warn_where(math::Outcome<Lane>& /*of_lanes*/, Warning warning,
                                  Step step) const {
    if (!tile_->has_outcomes) tile_->clear_outcomes();
    for (Index i = 0; i < tile_->knots.count; ++i)
      tile_->outcomes[i].warn(step(tile_->curve(i)), warning);
  }

 private:
  Column width_;
  Index size_;
  bool solves_;
  Tile* tile_;
};

}  // namespace holdform::cpu::HOLDFORM_ISA
