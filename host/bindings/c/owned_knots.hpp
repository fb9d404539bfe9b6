// holdform_knots has no room for scales, and cannot grow. So the knots that the library owns are
// known by their addresses.
#pragma once

#include <optional>

#include "holdform/splines.hpp"

namespace holdform::bindings {

/// While it lives, owned_scales() knows these splines, whose x must not move.
class OwnedKnots {
 public:
  explicit OwnedKnots(const Splines& splines);
  OwnedKnots(const OwnedKnots&) = delete;
  OwnedKnots& operator=(const OwnedKnots&) = delete;
  ~OwnedKnots();

 private:
  const void* end_;
};

/// For the address of any knot's x. Empty if that is the caller's memory.
std::optional<Scales> owned_scales(const void* x);

}  // namespace holdform::bindings
