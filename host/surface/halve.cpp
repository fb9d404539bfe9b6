// Steps 1 to 5 of Iqbal (1998), section 6.2.
//
// A new value may move from its spline toward the chord without harm to the shape of its row. Both
// corrections here do only that.
#include "host/surface/halve.hpp"

#include <algorithm>
#include <cmath>

#include "holdform/detail/lane.hpp"
#include "holdform/holdform.hpp"
#include "host/engine/refuse.hpp"

namespace holdform::surface {
namespace {

/// Relative to a line's height: more than the rounding of one halving.
constexpr double rounding = 0x1p-47;

void require_success(const Summary& summary) {
  if (summary.failed > 0) engine::refuse("z is too steep: a slope between two values overflows");
}

/// `bound` is a floor on a convex line, and a ceiling on a concave one.
double toward_chord(double value, double bound, double chord, const Shape& line) {
  const bool crossed = (line.convex && value < bound) || (line.concave && value > bound);
  return crossed ? detail::between(bound, value, chord) : value;
}

/// The transpose, with room for the new lines.
Grid spread(const Grid& grid) {
  Grid result{grid.across, {}, {}, {}, grid.rows};
  result.values.reserve((2 * grid.along.size() - 1) * grid.across.size());
  for (Index i = 0; i < std::ssize(grid.along); ++i) {
    if (i > 0) {
      result.across.push_back(grid.along[i - 1] + 0.5 * (grid.along[i] - grid.along[i - 1]));
      result.rows.push_back(Shape::shared(grid.columns[i - 1], grid.columns[i]));
      result.values.resize(result.values.size() + grid.across.size());
    }
    result.across.push_back(grid.along[i]);
    result.rows.push_back(grid.columns[i]);
    const Values column = grid.column(i);
    result.values.insert(result.values.end(), column.begin(), column.end());
  }
  return result;
}

/// The straight line through two old rows, at a new one.
Values extended(Grid& grid, Index from, Index to, Index at) {
  Values line(grid.along.size());
  const std::span<const double> first = grid.row(from);
  const std::span<const double> second = grid.row(to);
  for (std::size_t j = 0; j < line.size(); ++j)
    line[j] = on_line(grid.across[from], first[j], grid.across[to], second[j], grid.across[at]);
  return line;
}

/// Beside three collinear points, a quadratic spline crosses their line, and so loses convexity.
void keep_straight_runs(Grid& grid, Index i) {
  const Values chords = extended(grid, i - 1, i + 1, i);
  const std::span<double> line = grid.row(i);
  for (const Index side : {-1, 1}) {
    if (i + 3 * side < 0 || i + 3 * side >= std::ssize(grid.across)) continue;
    const Values bounds = extended(grid, i + side, i + 3 * side, i);
    for (std::size_t j = 0; j < line.size(); ++j)
      line[j] = toward_chord(line[j], bounds[j], chords[j], grid.columns[j]);
  }
}

/// Step 4. The thesis asks only whether the line is convex, whatever its neighbours are.
bool needs_lifting(Grid& grid, Index i, bool as_published) {
  const Shape& promised = grid.rows[i];
  const Shape shape = Shape::of(grid.along, grid.row(i), rounding * promised.height);
  if (as_published) return !shape.convex;
  return promised.loses_convexity(shape) || promised.loses_monotonicity(shape);
}

/// Step 5. A line that lies between a convex one and that one's tangents has its shape.
void lift(Grid& grid, const std::vector<Index>& lines, bool as_published,
          const Execution& execution) {
  const Index count = std::ssize(grid.along);
  Values means;
  for (const Index i : lines) {
    const Values mean = extended(grid, i - 1, i + 1, i);
    means.insert(means.end(), mean.begin(), mean.end());
  }
  Values slopes(means.size());
  const auto rows = [&](Values& values) { return dense(values.data(), std::ssize(lines), count); };
  require_success(resample_into(grid.along, rows(means), grid.along, rows(slopes), {},
                                {.family = Family::quadratic, .slopes = "butland"},
                                {.quantity = Quantity::first_derivative}, execution));

  for (Index n = 0; n < std::ssize(lines); ++n) {
    const std::span<double> line = grid.row(lines[n]);
    const double* const mean = &means[n * count];
    const double* const slope = &slopes[n * count];
    for (Index j = 0; j < count; ++j) {
      for (const Index k : {j - 1, j + 1}) {
        if (k < 0 || k == count) continue;
        const double tangent = mean[k] + slope[k] * (grid.along[j] - grid.along[k]);
        line[j] = as_published ? std::max(line[j], tangent)
                               : toward_chord(line[j], tangent, mean[j], grid.rows[lines[n]]);
      }
    }
  }
}

}  // namespace

Grid halve(const Grid& grid, const Options& options, const Execution& execution) {
  const Index rows = std::ssize(grid.across);
  const Index cells = std::ssize(grid.along) - 1;
  Grid result = spread(grid);
  require_success(resample_into(grid.along, dense(grid.values.data(), rows, cells + 1),
                                strided(result.across.data() + 1, 1, cells, 0, 2),
                                strided(result.values.data() + rows, rows, cells, 1, 2 * rows), {},
                                options, {}, execution));

  std::vector<Index> misshapen;
  for (Index i = 1; i < 2 * cells; i += 2) {
    if (!options.as_published) keep_straight_runs(result, i);
    if (needs_lifting(result, i, options.as_published)) misshapen.push_back(i);
  }
  if (!misshapen.empty()) lift(result, misshapen, options.as_published, execution);
  return result;
}

}  // namespace holdform::surface
