#include "bench/plain.hpp"

#include <cmath>
#include <vector>

namespace holdform::bench::plain {
namespace {

using Index = std::int64_t;

/// The three-point formula, limited as in Moler (2004), section 3.6.
double limited_end(double outer_width, double inner_width, double outer, double inner) {
  const double parabola = outer + (outer - inner) * outer_width / (outer_width + inner_width);
  if (parabola * outer <= 0) return 0;
  const bool overshoots = outer * inner < 0 && std::abs(parabola) > std::abs(3 * outer);
  return overshoots ? 3 * outer : parabola;
}

/// Both loops vectorise, since neither has a branch and the pointers do not alias.
inline void fit_curve(const double* __restrict x, const double* __restrict y, Index last,
                      double* __restrict width, double* __restrict chord,
                      double* __restrict slope) {
  for (Index i = 0; i < last; ++i) {
    width[i] = x[i + 1] - x[i];
    chord[i] = (y[i + 1] - y[i]) / width[i];
  }
  for (Index i = 1; i < last; ++i) {
    const double of_before = width[i - 1] + 2 * width[i];
    const double of_after = 2 * width[i - 1] + width[i];
    const double both = chord[i - 1] * chord[i];
    const double harmonic =
        (of_before + of_after) * both / (of_before * chord[i] + of_after * chord[i - 1]);
    slope[i] = both > 0 ? harmonic : 0;
  }
  slope[0] = limited_end(width[0], width[1], chord[0], chord[1]);
  slope[last] = limited_end(width[last - 1], width[last - 2], chord[last - 1], chord[last - 2]);
}

}  // namespace

void fit(Rows rows, double* slopes) {
  std::vector<double> width(rows.knots);
  std::vector<double> chord(rows.knots);
  for (Index start = 0; start < rows.curves * rows.knots; start += rows.knots) {
    fit_curve(rows.x + start, rows.y + start, rows.knots - 1, width.data(), chord.data(),
              slopes + start);
  }
}

void resample(Rows rows, const double* at, Index targets, double* out) {
  std::vector<double> width(rows.knots);
  std::vector<double> chord(rows.knots);
  std::vector<double> slope(rows.knots);
  const Index last_segment = rows.knots - 2;
  const double* x = rows.x;
  const double* y = rows.y;
  for (Index curve = 0; curve < rows.curves;
       ++curve, x += rows.knots, y += rows.knots, out += targets) {
    fit_curve(x, y, rows.knots - 1, width.data(), chord.data(), slope.data());
    Index i = 0;
    for (Index j = 0; j < targets; ++j) {
      while (i < last_segment && x[i + 1] <= at[j]) ++i;
      const double offset = at[j] - x[i];
      const double t = offset / width[i];
      const double square = 3 * chord[i] - 2 * slope[i] - slope[i + 1];
      const double cube = slope[i] + slope[i + 1] - 2 * chord[i];
      out[j] = y[i] + offset * (slope[i] + t * (square + t * cube));
    }
  }
}

void resample_linear(Rows rows, const double* at, Index targets, double* out) {
  std::vector<double> chord(rows.knots);
  const Index last = rows.knots - 1;
  for (Index curve = 0; curve < rows.curves; ++curve, out += targets) {
    const double* const x = rows.x + curve * rows.knots;
    const double* const y = rows.y + curve * rows.knots;
    for (Index i = 0; i < last; ++i) chord[i] = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
    for (Index j = 0, i = 0; j < targets; ++j) {
      while (i + 1 < last && x[i + 1] <= at[j]) ++i;
      out[j] = y[i] + (at[j] - x[i]) * chord[i];
    }
  }
}

}  // namespace holdform::bench::plain
