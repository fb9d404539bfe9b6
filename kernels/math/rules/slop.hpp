#pragma once

#include "kernels/math/tension.hpp"

namespace holdform::math {

// The three rules of Iqbal (1998) that choose a tension at each knot.

struct Slop : Tensioned<Slop> {
  static constexpr const char* name = "slop";
  static constexpr const char* summary = "a generalised mean with a tension at each knot";
  static constexpr Family pieces = Family::cubic;
  static constexpr double weight = 1;
};

struct Cslope : Tensioned<Cslope> {
  static constexpr const char* name = "cslope";
  static constexpr const char* summary = "as slop, leaning further to the steeper chord";
  static constexpr Family pieces = Family::cubic;
  static constexpr double weight = 1.5;
};

struct Qslope : Tensioned<Qslope> {
  static constexpr const char* name = "qslope";
  static constexpr const char* summary = "a generalised mean with a tension at each knot";
  static constexpr Family pieces = Family::quadratic;
  static constexpr double weight = 1;
};

}  // namespace holdform::math
