// The contract between a quantity and the back ends.
//
// A back end locates each target's segment with probe() and settle(), and then calls at(). It may
// instead prepare a segment's Piece once, and apply that to all of its targets.
#pragma once

#include "holdform/detail/extend.hpp"
#include "holdform/options.hpp"
#include "kernels/math/input.hpp"
#include "kernels/math/spline.hpp"

namespace holdform::math {

template <class Lane>
struct NoTotal {};

/// A target, with the segment in which it was located and the running total before that segment.
template <class Lane, template <class> class Total = NoTotal>
struct Site {
  Lane target;
  Segment<Lane> segment;
  Total<Lane> before;
};

/// A search in an ascending column. The last knot that passes starts the target's segment.
template <class Column, bool PassesEqual>
struct Probe {
  static constexpr bool passes_equal = PassesEqual;

  Column column;
  double key;

  template <class Lane>
  [[nodiscard]] HOLDFORM_INLINE MaskOf<Lane> passes(Lane entry) const {
    return PassesEqual ? entry <= key : entry < key;
  }
};

/// A quantity derives from this, hides the defaults that do not suit it, and adds `quantity`, its
/// `name`, and
///
///     template <class Lane> static Lane at(const Site<Lane, Total>&, const Ends&);
///
/// One that takes lower limits adds between(from, to, ends). One with a `Piece` or a
/// `PowerPiece` from holdform/detail/piece.hpp must give that piece's bits wherever it applies.
struct QuantityDefaults {
  static constexpr Axis target_axis = Axis::x;  ///< Only targets in x can be extrapolated to.
  static constexpr bool takes_lower_limits = false;

  /// A record of lanes, with none(), of(segment) and +.
  template <class Lane>
  using Total = NoTotal<Lane>;

  template <class Column>
  HOLDFORM_INLINE static Probe<Column, true> probe(const Spline<Column>& spline, double target) {
    return {spline.x, target};
  }

  /// The segment to evaluate, given the one that the probe found.
  template <class Column>
  HOLDFORM_INLINE static Index settle(const Spline<Column>& /*spline*/, Index segment,
                                      double /*target*/) {
    return segment;
  }

  /// Where the curve fails, given that an end has Extrapolate::error.
  template <class Site, class Lane>
  HOLDFORM_INLINE static MaskOf<Lane> is_out_of_range(const Site& site, Lane /*result*/,
                                                      const Ends& ends) {
    return detail::is_forbidden(site.segment, site.target, ends);
  }
};

template <class Quantity>
concept HasPiece = requires { typename Quantity::template Piece<double>; };

template <class Quantity>
concept HasPowerPiece = requires { typename Quantity::template PowerPiece<double>; };

/// Whether a piece has a shorter way for a cubic that is known to be bounded.
template <class Piece, class Lane>
concept HasBoundedForm = requires(Segment<Lane> segment) { Piece::of_bounded_cubic(segment); };

template <class Quantity>
inline constexpr int total_columns = fields_of<typename Quantity::template Total<double>, double>;

template <class Quantity, class Column>
HOLDFORM_INLINE Index find_segment(const Spline<Column>& spline, double target) {
  const auto probe = Quantity::probe(spline, target);
  const Index found = detail::last_passing(
      [&](Index j) { return probe.template passes<double>(probe.column[j]); }, spline.count);
  return Quantity::settle(spline, found, target);
}

template <class Quantity, class Column>
HOLDFORM_INLINE Site<double, Quantity::template Total> site_in(const Spline<Column>& spline,
                                                               Index j, double target) {
  return {target, spline.segment(j),
          spline.template total<typename Quantity::template Total<double>>(j)};
}

template <class Quantity, class Column>
HOLDFORM_INLINE auto site_of(const Spline<Column>& spline, double target) {
  return site_in<Quantity>(spline, find_segment<Quantity>(spline, target), target);
}

}  // namespace holdform::math
