// How far a spline can be from the unknown function that its data came from.
#pragma once

#include "holdform/detail/config.hpp"
#include "holdform/segment.hpp"

namespace holdform {

/// The largest distance in y between this segment and any monotone cubic through its two knots.
///
/// This is Lemma 1 of Wolberg and Alfy (2002), made sharp for the segment at hand. If that is a
/// monotone cubic too, the result lies between 0.433 and 0.866 times its rise. NaN for a gap.
/// A Segment has no scales. For a fit that has, take the measure "error_bound" of audit().
HOLDFORM_API double error_bound(const Segment<>& segment);

}  // namespace holdform
