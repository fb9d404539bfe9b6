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
      const unsigned inside = (1U << least(end - i, turn)) - 1;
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
  const double* const x = tile.x;
  const double* const y = tile.y;
  const double* const boundaries = tile.boundary;
  double* const widths = tile.width;
  double* const chords = tile.chord;
  math::Survey<Lane> lanes;
  const auto step = [&](Index i) {
    const Lane boundary = Lane::load(boundaries + i);
    const Lane x0 = Lane::load(x + i);
    const Lane y0 = Lane::load(y + i);
    const Lane h = (Lane::load(x + i + 1) - x0) + boundary;
    lanes.add_knot(x0, y0);
    lanes.add_segment(h, Lane::load(y + i + 1) - y0, boundary == 0).store(chords + i);
    h.store(widths + i);
  };
  for_each_register(0, tile.knots.size(), step, tile.with_chords[0], tile.with_chords[1]);

  const math::Survey<double> survey{
      -largest(-lanes.least_width), -largest(-lanes.least_chord),
      native::reduce(lanes.chord_sum.part[0], [](auto a, auto b) { return a + b; }),
      largest(lanes.largest_x), largest(lanes.largest_y)};
  tile.slope_noise = survey.slope_noise();
  return survey.is_clean();
}

}  // namespace holdform::cpu::HOLDFORM_ISA
