// Runs a method's steps on a tile, with neighbouring knots in the lanes. See kernels/math/curve.hpp
// for what each member means.
//
// A stencil goes straight across the boundaries between curves, so the lanes stay full whatever
// the lengths are. The few results that this spoils are masked, or set again afterwards.
#pragma once

#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/windows.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

class KnotLanes {
 public:
  using Lane = HOLDFORM_ISA::Lane;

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
        scratch_{tile.scratch},
        size_(tile.knots.size()),
        solves_(solves),
        tile_(&tile) {}

  [[nodiscard]] HOLDFORM_INLINE Column scratch(int /*column*/) const { return scratch_; }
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

  template <class Step>
  HOLDFORM_INLINE void set_inner_slopes(Step step) const {
    const auto set = [&](Index i) { step(i).store(slope.data + i); };
    if (solves_) return for_each_register(0, size_, set);
    for_each_register(0, size_, set, tile_->with_slopes[0], tile_->with_slopes[1]);
  }

  /// Here the lanes are curves.
  template <class Step>
  HOLDFORM_INLINE void set_end_slopes(Step step) const {
    constexpr int lanes = Lane::width;
    const Partition knots = tile_->knots;
    for (Index first = 0; first < knots.count; first += lanes) {
      const Index used = least(knots.count - first, lanes);
      const auto start = [&](int lane) { return knots.start + first + least(lane, used - 1); };
      math::Neighbours<Lane> left;
      math::Neighbours<Lane> right;
      Lane::load_pairs([&](int l) { return width_.data + start(l)[0]; }, left.h0, left.h1);
      Lane::load_pairs([&](int l) { return chord.data + start(l)[0]; }, left.s0, left.s1);
      Lane::load_pairs([&](int l) { return width_.data + start(l)[1] - 3; }, right.h1, right.h0);
      Lane::load_pairs([&](int l) { return chord.data + start(l)[1] - 3; }, right.s1, right.s0);
      double ends[2][lanes];
      step(left).store(ends[0]);
      step(right).store(ends[1]);
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) {
        slope.data[start(lane)[0]] = ends[0][lane];
        slope.data[start(lane)[1] - 1] = ends[1][lane];
      }
    }
  }

  template <class Step>
  HOLDFORM_INLINE void set_segments(Column column, Step step) const {
    for_each_register(0, size_, [&](Index i) { step(i).store(column.data + i); });
  }

  /// A window's own segments fill whole turns, unless its curve ends there.
  template <class Step>
  [[nodiscard]] HOLDFORM_INLINE Lane set_degrees(Step step) const {
    Lane highest = 0;
    for_each_register(tile_->halo_before, size_ - 1 - tile_->halo_after, [&](Index i) {
      const Lane own = only_where(chord[i] == chord[i], step(i));
      own.store(degree.data + i);
      highest = greater(own, highest);
    });
    degree.data[size_ - 1] = 0;
    return highest;
  }

  HOLDFORM_INLINE void fill_degrees(int value) const {
    static_cast<void>(set_degrees([&](Index) { return Lane(value); }));
  }

  template <class System>
  HOLDFORM_INLINE void solve() const {
    tile_->borders == nullptr ? solve_curves<System>(*tile_) : solve_windows<System>(*tile_);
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
  /// Enough lanes to hide the latency of a recurrence.
  using Group = Lanes<turn / Lane::width>;

  /// Each lane takes `count` knots from its own place, which is a fixed knot. One that runs on into
  /// the next lane's knots does no harm, since a fixed knot restarts both sweeps.
  template <class System>
  static void sweep(const Tile& tile, const Index* places, Index count) {
    constexpr int block = Lane::width;
    const Index steps = (count + block - 1) / block * block;
    const Index limit = tile.knots.size();
    Group* const chords = reinterpret_cast<Group*>(tile.transposed);
    Group* const slopes = chords + steps;
    Group* const solution = slopes + steps;
    Prefetch ahead[] = {tile.with_slopes[0], tile.with_slopes[1]};

    typename System::template Elimination<Group> back{0};
    for (Index first = steps - block; first >= 0; first -= block) {
      load_transposed(tile.chord, places, first, limit, chords);
      load_transposed(tile.slope, places, first, limit, slopes);
#pragma GCC unroll 8
      for (int i = block - 1; i >= 0; --i) {
        solution[first + i] = back.step(chords[first + i], slopes[first + i]);
        ahead[0].next();
      }
    }
    typename System::template Substitution<Group> forward;
#pragma GCC unroll 2
    for (Index i = 0; i < steps; ++i) {
      solution[i] = forward.step(chords[i], slopes[i], solution[i]);
      ahead[1].next();
    }
    store_transposed(solution, steps, places, limit, tile.scratch);
  }

  /// Each lane gets whole curves, and about as many knots as the others.
  template <class System>
  static void solve_curves(const Tile& tile) {
    const Partition knots = tile.knots;
    Index places[turn + 1];
    Index count = 0;
    places[0] = 0;
    for (int lane = 1; lane <= turn; ++lane) {
      places[lane] = knots.start[(lane * knots.count + turn - 1) / turn];
      count = most(count, places[lane] - places[lane - 1]);
    }
    sweep<System>(tile, places, count);
  }

  /// While the sweeps run, the free knots at the borders are fixed at their unknowns.
  template <class System>
  static void solve_windows(const Tile& tile) {
    const Index begin = tile.halo_before;
    const Index end = tile.knots.size() - 1 - tile.halo_after;
    const Index windows = math::window_count(end - begin + 1);
    const auto border = [&](Index i) { return least(begin + i * math::window_segments, end); };
    double slopes[most_windows_in_tile + 1];
    for (Index i = 0; i <= windows; ++i) {
      slopes[i] = tile.slope[border(i)];
      if (slopes[i] != slopes[i]) tile.slope[border(i)] = tile.borders[i];
    }
    const Index each = (windows + turn - 1) / turn;
    Index places[turn];
    for (int lane = 0; lane < turn; ++lane) places[lane] = border(lane * each);
    sweep<System>(tile, places, each * math::window_segments + 1);
    for (Index i = 0; i <= windows; ++i) tile.slope[border(i)] = slopes[i];
  }

  Column width_;
  Column scratch_;
  Index size_;
  bool solves_;
  Tile* tile_;
};

}  // namespace holdform::cpu::HOLDFORM_ISA
