// Prepared segments for the values of a fit that has only chords, or only steps. They give the bits
// of Segment::value(); see holdform/detail/piece.hpp.
#pragma once

#include "holdform/segment.hpp"
#include "kernels/math/lane.hpp"

namespace holdform::math {

template <class Lane>
struct ChordPiece {
  Lane y0;
  Lane rise;
  Lane low;
  Lane high;

  HOLDFORM_INLINE static ChordPiece of_linear(const Segment<Lane>& segment) {
    const Lane y0 = segment.left.y;
    return {y0, segment.rise(), min(segment.right.y, y0), max(segment.right.y, y0)};
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane t) const {
    return min(max(fma(t, rise, y0), low), high);
  }
};

template <class Lane>
struct StepPiece {
  Lane y0;
  Lane y1;

  HOLDFORM_INLINE static StepPiece of_linear(const Segment<Lane>& segment) {
    return {segment.left.y, segment.right.y};
  }

  /// Measures from the jump, since a rounded share of the width could fall on its wrong side.
  HOLDFORM_INLINE static detail::Span<Lane> span(const Segment<Lane>& segment) {
    return {segment.jump(), 1};
  }

  [[nodiscard]] HOLDFORM_INLINE Lane at(Lane past_jump) const {
    return select(past_jump > 0, y1, y0);
  }
};

/// Such a piece serves every segment of its fit.
template <class Piece, class Lane>
concept IsLinearPiece = requires(Segment<Lane> segment) { Piece::of_linear(segment); };

/// What turns an x into the argument of a piece's at().
template <template <class> class Piece, class Lane>
HOLDFORM_INLINE detail::Span<Lane> span_for(const Segment<Lane>& segment) {
  if constexpr (requires { Piece<Lane>::span(segment); }) {
    return Piece<Lane>::span(segment);
  } else {
    return detail::Span<Lane>::of(segment.left.x, segment.right.x);
  }
}

}  // namespace holdform::math
