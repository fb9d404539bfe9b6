#include "bench/ppm.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace holdform::bench::ppm {
namespace {

using Index = std::int64_t;

/// The values at each layer's two edges. `h` has a width more at each end.
void reconstruct(Index n, const double* __restrict h, const double* __restrict a,
                 double* __restrict slope, double* __restrict edge, double* __restrict left,
                 double* __restrict right) {
  slope[0] = slope[n - 1] = 0;
  for (Index j = 1; j < n - 1; ++j) {  // (1.7) and (1.8).
    const double below = a[j] - a[j - 1];
    const double above = a[j + 1] - a[j];
    const double wanted = h[j] / (h[j - 1] + h[j] + h[j + 1]) *
                          ((2 * h[j - 1] + h[j]) / (h[j + 1] + h[j]) * above +
                           (h[j] + 2 * h[j + 1]) / (h[j - 1] + h[j]) * below);
    const double size = std::min(std::abs(wanted), 2 * std::min(std::abs(below), std::abs(above)));
    slope[j] = below * above > 0 ? std::copysign(size, wanted) : 0;
  }
  edge[0] = a[0];
  edge[n] = a[n - 1];
  for (Index j = 0; j < n - 1; ++j) {  // (1.6).
    const double step = (a[j + 1] - a[j]) * h[j] / (h[j] + h[j + 1]);
    const double lower = (h[j - 1] + h[j]) / (2 * h[j] + h[j + 1]);
    const double upper = (h[j + 2] + h[j + 1]) / (2 * h[j + 1] + h[j]);
    edge[j + 1] = a[j] + step +
                  (2 * h[j + 1] * (lower - upper) * step - h[j] * lower * slope[j + 1] +
                   h[j + 1] * upper * slope[j]) /
                      (h[j - 1] + h[j] + h[j + 1] + h[j + 2]);
  }
  for (Index j = 0; j < n; ++j) {  // (1.10).
    const double rise = edge[j + 1] - edge[j];
    const double bulge = 6 * rise * (a[j] - 0.5 * (edge[j] + edge[j + 1]));
    const bool is_extremum = (edge[j + 1] - a[j]) * (a[j] - edge[j]) <= 0;
    const double moved_left = bulge > rise * rise ? 3 * a[j] - 2 * edge[j + 1] : edge[j];
    const double moved_right = bulge < -rise * rise ? 3 * a[j] - 2 * edge[j] : edge[j + 1];
    left[j] = is_extremum ? a[j] : moved_left;
    right[j] = is_extremum ? a[j] : moved_right;
  }
}

}  // namespace

void remap(Columns columns, const double* means, double* out) {
  const Index n = columns.layers;
  const Index m = columns.new_layers;
  std::vector<double> memory(5 * (n + 2));
  double* const h = memory.data() + 1;
  double* const slope = h + n + 1;
  double* const edge = slope + n + 2;
  double* const left = edge + n + 2;
  double* const right = left + n + 2;
  for (Index column = 0; column < columns.count; ++column) {
    const double* const z = columns.edges + column * (n + 1);
    const double* const target = columns.new_edges + column * (m + 1);
    const double* const a = means + column * n;
    for (Index j = 0; j < n; ++j) h[j] = z[j + 1] - z[j];
    h[-1] = h[0];
    h[n] = h[n - 1];
    reconstruct(n, h, a, slope, edge, left, right);

    Index j = 0;
    double given = 0;  // What earlier new layers have taken of layer j.
    for (Index k = 0; k < m; ++k) {
      double amount = -given;
      for (; j < n - 1 && z[j + 1] <= target[k + 1]; ++j) amount += a[j] * h[j];
      const double part = target[k + 1] - z[j];
      const double t = part / h[j];
      const double curvature = 6 * a[j] - 3 * (left[j] + right[j]);
      given = part * (left[j] + 0.5 * t * (right[j] - left[j] + (1 - 2.0 / 3 * t) * curvature));
      out[column * m + k] = (amount + given) / (target[k + 1] - target[k]);
    }
  }
}

}  // namespace holdform::bench::ppm
