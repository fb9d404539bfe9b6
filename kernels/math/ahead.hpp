// The CPU loads a group of curves in a burst and then works on it in cache, which would leave
// memory idle most of the time. So each hot loop, at each knot, asks for a little of what later
// groups need.
#pragma once

#include "kernels/math/lane.hpp"

namespace holdform::math {

/// A fit's results are counted in slots, of which a rule that inserts knots has more than knots.
enum class Ahead : std::uint8_t { x, y, results, degrees, knot_x, knot_y };

/// Does nothing unless the back end's curve has a member `fetch`.
template <Ahead... Arrays, class Curve>
HOLDFORM_INLINE void fetch_ahead([[maybe_unused]] const Curve& curve, [[maybe_unused]] Index knot) {
  if constexpr (requires { curve.fetch(Ahead::x, knot); }) (curve.fetch(Arrays, knot), ...);
}

}  // namespace holdform::math
