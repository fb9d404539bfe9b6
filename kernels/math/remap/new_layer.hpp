// A new layer: the sum of its parts of old layers, and the rules for what those leave uncovered.
#pragma once

#include "kernels/math/quantities.hpp"
#include "kernels/math/remap/job.hpp"

namespace holdform::math {

/// The parts come in ascending order: one with the layer's lower edge, any whole old layers, and
/// one with its upper edge. A missing part has the mean NaN. If none can be, `MayMiss` may be
/// false, which changes no result.
template <class Lane, bool MayMiss = true>
struct LayerSum {
  Area<Lane> area;
  Lane covered;
  Lane low;
  Lane high;

  HOLDFORM_INLINE static LayerSum starting_with(Lane mean, Lane width) {
    LayerSum sum{Area<Lane>::none(), 0, mean, mean};
    sum.area.sum = mean * width;
    if constexpr (MayMiss) {
      sum.low = Lane(infinity);
      sum.high = Lane(-infinity);
      sum.area.sum = sum.take(everywhere<Lane>(true), mean, width);
    }
    return sum;
  }

  /// For the first whole layer, and the last part.
  HOLDFORM_INLINE void add(MaskOf<Lane> wanted, Lane mean, Lane width) {
    area.sum = area.sum + take(wanted, mean, width);
  }

  /// For the other whole layers. There may be millions, so their rounding is carried.
  HOLDFORM_INLINE void add_exactly(MaskOf<Lane> wanted, Lane mean, Lane width) {
    Area<Lane> part = Area<Lane>::none();
    part.sum = take(wanted, mean, width);
    area = area + part;
  }

  /// The part of the layer's width for which there are data.
  [[nodiscard]] HOLDFORM_INLINE Lane covered_of(Lane width, Uncovered missing_layers) const {
    if (!MayMiss || missing_layers != Uncovered::skip) return width;
    return select(area.gaps > 0, covered, width);
  }

  /// Never beyond its parts' means. So a layer of no width, where this is 0/0, gets its one part's.
  [[nodiscard]] HOLDFORM_INLINE Lane mean(Lane width, Uncovered missing_layers) const {
    const Lane quotient = (area.sum + area.error) / covered_of(width, missing_layers);
    const Lane held = min(max(quotient, low), high);
    if constexpr (!MayMiss) return held;
    const auto is_known = missing_layers == Uncovered::skip ? low <= high : area.gaps == 0;
    return select(is_known, held, Lane(not_a_number));
  }

 private:
  /// Returns the part's amount.
  HOLDFORM_INLINE Lane take(MaskOf<Lane> wanted, Lane mean, Lane width) {
    const Lane counted = select(wanted, mean, Lane(not_a_number));
    low = min(counted, low);
    high = max(counted, high);
    if constexpr (!MayMiss) return only_where(wanted, mean * width);
    covered = covered + only_where(counted == counted, width);
    area.gaps = area.gaps + only_where(wanted && mean != mean, Lane(1));
    return only_where(counted == counted, mean * width);
  }
};

/// The ends of an old column.
struct Extent {
  double low;
  double high;
  double scale;   ///< The power of two by which all widths are multiplied, so that none overflows.
  double margin;  ///< A new edge that is outside by no more has only been rounded differently.

  HOLDFORM_INLINE static Extent of(double low, double high, const RemapSettings& settings) {
    const double span = max(high - low, narrowest<double>);
    return {low, high, normalising_scale(span),
            min(16 * settings.edge_epsilon * max(abs(low), abs(high)), span / 1024)};
  }

  [[nodiscard]] HOLDFORM_INLINE bool has_layers() const { return low < high; }

  [[nodiscard]] HOLDFORM_INLINE bool holds(double from, double to) const {
    return has_layers() && from >= low - margin && to <= high + margin;
  }

  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane nearest(Lane edge) const {
    return min(max(edge, Lane(low)), Lane(high));
  }

  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE Lane width(Lane from, Lane to) const {
    return (to - from) * scale;
  }
};

/// The means of the lowest and the highest old layer.
struct EndMeans {
  double first;
  double last;
};

/// A new layer between two edges, from the part of it that is `inside` the old column.
HOLDFORM_INLINE LayerContent whole_layer(const LayerContent& inside, double from, double to,
                                         const Extent& extent, const EndMeans& ends,
                                         const RemapSettings& settings) {
  constexpr LayerContent unknown{not_a_number, not_a_number};
  const bool skips_gaps = settings.missing_layers == Uncovered::skip;
  if (from != from || to != to) return unknown;
  if (extent.holds(from, to)) return inside.mean == inside.mean || from == to ? inside : unknown;
  const bool overlaps = extent.has_layers() && from < extent.high && to > extent.low;
  const bool has_data = overlaps && inside.mean == inside.mean;
  if (settings.outside == Uncovered::nan || (overlaps && !has_data && !skips_gaps)) return unknown;
  if (settings.outside == Uncovered::skip) return has_data ? inside : unknown;

  const bool is_zero = settings.outside == Uncovered::zero;
  if (!extent.has_layers()) return is_zero ? LayerContent{0, 0} : unknown;
  const double below = is_zero ? 0 : ends.first;
  const double above = is_zero ? 0 : ends.last;
  if (!overlaps) {
    const double mean = to <= extent.low ? below : above;
    return mean == mean ? LayerContent{mean, is_zero ? 0 : extent.width(from, to)} : unknown;
  }
  // In shares of the layer, which may be far wider than the old column.
  const double width = to - from;
  auto sum = LayerSum<double>::starting_with(inside.mean, inside.width / extent.scale / width);
  sum.add(from < extent.low, below, (extent.low - from) / width);
  sum.add(to > extent.high, above, (to - extent.high) / width);
  const double mean = sum.mean(sum.covered, settings.missing_layers);
  return mean == mean ? LayerContent{mean, sum.covered * extent.width(from, to)} : unknown;
}

}  // namespace holdform::math
