// Brings a segment of its own to each lane.
#pragma once

#include "kernels/cpu/lanes/entries.hpp"
#include "kernels/math/quantities/quantity.hpp"

namespace holdform::cpu::HOLDFORM_ISA {

/// load(column, own, next) reads the entries at each lane's two knots.
template <class Group, class Load>
HOLDFORM_INLINE Segment<Group> segments_by(const math::Spline<double*>& splines, Load load) {
  Segment<Group> segment;
  load(splines.x, segment.left.x, segment.right.x);
  load(splines.y, segment.left.y, segment.right.y);
  load(splines.slope, segment.left.slope, segment.right.slope);
  load(splines.degree, segment.left.degree, segment.right.degree);
  return segment;
}

/// The segments from knot i on.
HOLDFORM_INLINE Segment<Lane> segments_from(const math::Spline<double*>& splines, Index i) {
  return segments_by<Lane>(splines, [&](const double* column, Lane& own, Lane& next) {
    own = Lane::load(column + i);
    next = Lane::load(column + i + 1);
  });
}

/// Pairs of plain loads are as fast as a gather instruction, and microcode has not slowed them.
template <class Group>
HOLDFORM_INLINE auto pair_loader(const Index* segments) {
  return [segments](const double* column, Group& own, Group& next) {
    Group::load_pairs([&](int lane) { return column + segments[lane]; }, own, next);
  };
}

/// For the segments of neighbouring targets, which are often neighbours too.
HOLDFORM_INLINE Segment<Lane> gather_segments(const math::Spline<double*>& splines,
                                              const Index* segments) {
#if defined(__AVX512F__)
  if (const native::NearIndices near(segments); near.are_near()) {
    return segments_by<Lane>(splines, [&](const double* column, Lane& own, Lane& next) {
      near.load_pairs(column, own.part[0], next.part[0]);
    });
  }
#endif
  return segments_by<Lane>(splines, pair_loader<Lane>(segments));
}

template <class Quantity, class Group>
HOLDFORM_INLINE math::Site<Group, Quantity::template Total> gather_sites(
    const math::Spline<double*>& splines, const Index* segments, const double* targets) {
  const auto load = pair_loader<Group>(segments);
  using Total = typename Quantity::template Total<Group>;
  return {Group::load(targets), segments_by<Group>(splines, load),
          math::make_record<Total, Group>([&](int field) {
            Group own;
            Group next;
            load(splines.totals[field], own, next);
            return own;
          })};
}

}  // namespace holdform::cpu::HOLDFORM_ISA
