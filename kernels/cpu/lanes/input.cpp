// The vector parts of the input stage.
#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/chords.hpp"

namespace holdform::cpu::HOLDFORM_ISA {
namespace {

/// With `Columns` 0, there are as many as the compaction says.
template <int Columns>
void compact_columns(const Compaction& job) {
  const Compaction own = job;  // Stores to bytes could change the caller's.
  const int columns = Columns > 0 ? Columns : own.columns;
  const double* const second = own.from[own.deciding - 1];
  Index place = 0;
  for (Index row = 0; row < own.rows.count; ++row) {
    const Index first = place;
    const Index end = own.rows.start[row + 1];
    std::uint8_t* kept = own.kept + kept_start(own.rows, row);
    for (Index i = own.rows.start[row]; i < end; i += turn) {
      const unsigned inside = (1U << min_index(end - i, turn)) - 1;
      unsigned present = 0;
#pragma GCC unroll 4
      for (int part = 0; part < turn; part += width) {
        const unsigned lanes = bits(math::is_present(Lane::load(own.from[0] + i + part),
                                                     Lane::load(second + i + part))) &
                               inside >> part;
        for (int column = 0; column < columns; ++column) {
          native::store(own.to[column] + place,
                        native::compress(lanes, native::load<width>(own.from[column] + i + part)));
        }
        place += native::count_of(lanes);
        present |= lanes << part;
      }
      *kept++ = static_cast<std::uint8_t>(present);
    }
    own.counts[row] = place - first;
    if (place - first < 2) place = first;
  }
}

HOLDFORM_INLINE double smallest(Lane lanes) {
  return native::reduce(lanes.part[0], [](auto a, auto b) { return native::min(a, b); });
}

HOLDFORM_INLINE double sum_of(Lane lanes) {
  return native::reduce(lanes.part[0], [](auto a, auto b) { return a + b; });
}

/// Whether clean() must look for chord slopes that underflow. The ends of most curves rule it out.
[[gnu::noinline]] bool may_underflow(const Tile& tile) {
  const double* const x = tile.x;
  const double* const y = tile.y;
  bool is_possible = false;
  for (Index i = 0; i < tile.knots.count && !is_possible; ++i) {
    const Index first = tile.knots.start[i];
    const Index last = tile.knots.start[i + 1] - 1;
    is_possible = math::Underflow<double>::is_possible(
        x[last] - x[first], math::max(math::abs(y[first]), math::abs(y[last])));
  }
  if (!is_possible) return false;
  auto found = math::everywhere<Lane>(false);
  for_each_register(0, tile.knots.size(), [&](Index i) {
    const Lane h = (Lane::load(x + i + 1) - Lane::load(x + i)) + Lane::load(tile.boundary + i);
    found = found || math::Underflow<Lane>::spoils(h, Lane::load(y + i), Lane::load(y + i + 1));
  });
  return any(found);
}

HOLDFORM_INLINE bool conclude(Tile& tile, const math::ChordBounds<Lane>& lanes) {
  const math::ChordBounds<double> bounds{tile.least_width, smallest(lanes.least_chord),
                                         sum_of(lanes.chord_sum), tile.largest_x,
                                         largest(lanes.largest_y)};
  tile.slope_noise = bounds.slope_noise();
  return bounds.is_clean() &&
         (bounds.least_chord >= math::narrowest<double> || !may_underflow(tile));
}

/// The chords for an x that has been measured before, without a division. A product with the
/// reciprocal and one correction give the rounded quotient exactly, by Brisebarre, Muller and Raina
/// (2004). Returns false if an underflow or an overflow may have spoilt that.
HOLDFORM_INLINE bool measure_on_same_x(Tile& tile, math::ChordBounds<Lane>& lanes) {
  if (!(tile.least_width > 0x1p-300 && tile.largest_x < 0x1p300)) return false;
  const double* const y = tile.y;
  const double* const boundaries = tile.boundary;
  const double* const widths = tile.width;
  double* const reciprocals = tile.per_width;
  double* const chords = tile.chord;
  const Index size = tile.knots.size();
  if (tile.uses_of_x == 2)
    for_each_register(0, size,
                      [&](Index i) { (1 / Lane::load(widths + i)).store(reciprocals + i); });

  Lane least_rise = math::infinity;
  const auto step = [&](Index i) {
    const Lane h = Lane::load(widths + i);
    const Lane reciprocal = Lane::load(reciprocals + i);
    const Lane y0 = Lane::load(y + i);
    const Lane rise = Lane::load(y + i + 1) - y0;
    const Lane rough = rise * reciprocal;
    const Lane chord = fma(-fma(rough, h, -rise), reciprocal, rough);
    least_rise = select(rise == 0, least_rise, min(abs(rise), least_rise));
    lanes.add_value(y0);
    lanes.add_chord(chord, Lane::load(boundaries + i) == 0);
    chord.store(chords + i);
  };
  for_each_register(0, size, step, tile.with_chords[0], tile.with_chords[1]);
  return all(least_rise > 0x1p-600 && lanes.largest_y < 0x1p600);
}

}  // namespace

void transform(const double* from, Index count, math::Axis axis, const math::Settings& settings,
               double* to) {
  const math::Settings own = settings;
  for_each_register(
      0, count, [&](Index i) { math::transformed(Lane::load(from + i), axis, own).store(to + i); });
}

void compact(const Compaction& compaction) {
  if (compaction.columns == 2) return compact_columns<2>(compaction);
  if (compaction.columns == 4) return compact_columns<4>(compaction);
  compact_columns<0>(compaction);
}

void expand(const double* from, const std::uint8_t* kept, Index points, double blank, double* to) {
  for_each_register(0, points, [&](Index i) {
    const unsigned lanes = kept[i >> 3] >> (i & 7) & native::every_bit;
    native::store(to + i,
                  native::expand(lanes, native::load<width>(from), native::broadcast(blank)));
    from += native::count_of(lanes);
  });
}

void reverse(double* row, Index count) {
  double* low = row;
  double* high = row + count;
  // The last two registers may overlap, but not with any that are done.
  for (; high - low >= width; low += width, high -= width) {
    const native::Register first = native::load<width>(low);
    const native::Register last = native::load<width>(high - width);
    native::store(low, native::reversed(last));
    native::store(high - width, native::reversed(first));
  }
  while (high - low > 1) {
    const double first = *low;
    *low++ = *--high;
    *high = first;
  }
}

bool measure(Tile& tile) {
  if (native::has_fma && tile.uses_of_x > 1) {
    math::ChordBounds<Lane> lanes;
    if (measure_on_same_x(tile, lanes)) return conclude(tile, lanes);
  }
  const double* const x = tile.x;
  const double* const y = tile.y;
  const double* const boundaries = tile.boundary;
  double* const widths = tile.width;
  double* const chords = tile.chord;
  math::ChordBounds<Lane> lanes;
  const auto step = [&](Index i) {
    const Lane boundary = Lane::load(boundaries + i);
    const Lane x0 = Lane::load(x + i);
    const Lane y0 = Lane::load(y + i);
    const Lane h = (Lane::load(x + i + 1) - x0) + boundary;
    lanes.add_knot(x0, y0);
    lanes.add_segment(h, Lane::load(y + i + 1) - y0, boundary == 0).store(chords + i);
    h.store(widths + i);
  };
  const Index size = tile.knots.size();
  for_each_register(0, size, step, tile.with_chords[0], tile.with_chords[1]);
  // A stencil may take two turns at a time.
  Lanes<turn / width>(math::not_a_number).store(chords + ((size + turn - 1) & -Index{turn}));
  tile.least_width = smallest(lanes.least_width);
  tile.largest_x = largest(lanes.largest_x);
  return conclude(tile, lanes);
}

bool screen(Tile& tile) {
  using Turn = Lanes<turn / width>;
  const double* const x = tile.x;
  const double* const y = tile.y;
  const double* const boundaries = tile.boundary;
  Turn least_width = math::infinity;
  Turn x_sum = 0;
  Turn y_sum = 0;
  const auto step = [&](Index i) {
    const Turn x0 = Turn::load(x + i);
    least_width = min((Turn::load(x + i + 1) - x0) + Turn::load(boundaries + i), least_width);
    x_sum = x_sum + abs(x0);
    y_sum = y_sum + abs(Turn::load(y + i));
  };
  // This loop is so short that it would wait for memory, so the fit prefetches what y it has time
  // for.
  const Index size = tile.knots.size();
  const Index own = max_index(size - tile.wanted_count * prefetched_per_wanted, 0) & -Index{turn};
  for_each_group<Turn>(0, own, step, tile.with_chords[0], tile.with_slopes[0]);
  tile.with_chords[0].skip(own / turn);
  tile.with_slopes[0].skip(own / turn);
  for_each_group<Turn>(own, size, step, tile.with_chords[0]);

  Lane joined[] = {math::infinity, 0, 0};
  for (int i = 0; i < turn / width; ++i) {
    joined[0] = min(Lane::of(least_width.part[i]), joined[0]);
    joined[1] = joined[1] + Lane::of(x_sum.part[i]);
    joined[2] = joined[2] + Lane::of(y_sum.part[i]);
  }
  return math::ChordBounds<double>::of_sums(smallest(joined[0]), sum_of(joined[1]),
                                            sum_of(joined[2]))
             .is_clean() &&
         !may_underflow(tile);
}

}  // namespace holdform::cpu::HOLDFORM_ISA
