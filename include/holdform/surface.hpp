// Refines values on a rectangular grid so that its lines keep their shape: the algorithm of Roulier
// (1987), as chapter 6 of Iqbal (1998) has it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "holdform/options.hpp"
#include "holdform/view.hpp"

namespace holdform {

struct RefineOptions {
  std::int32_t levels = 1;  ///< Each halves every cell, first in x and then in y.
  std::string slopes{};     ///< A rule of the quadratic family; empty for its default.
  bool as_published = false;
};

/// A line of the refined grid that lacks a shape which it had in the data or, if the line is new,
/// which the lines of data on both sides of it have.
struct LostShape {
  bool along_x = true;  ///< A row, at y[line]. Otherwise a column, at x[line].
  Index line = 0;
  bool monotonicity = false;
  bool convexity = false;  ///< Or concavity.

  friend bool operator==(const LostShape&, const LostShape&) = default;
};

struct Surface {
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> z{};  ///< A row for each y.
  std::vector<LostShape> lost{};

  [[nodiscard]] double at(Index row, Index column) const {
    return z[static_cast<std::size_t>(row) * x.size() + static_cast<std::size_t>(column)];
  }
};

/// x and y are single rows that ascend or descend, and z has a row for each y. Nothing is lost
/// where all lines are convex, or all concave. Throws std::invalid_argument for a bad call, and for
/// a value that is not finite.
HOLDFORM_API Surface refine(const View& x, const View& y, const View& z,
                            const RefineOptions& options = {}, const Execution& execution = {});

}  // namespace holdform
