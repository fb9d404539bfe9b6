#include "tests/core/support/reference.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <optional>

namespace holdform::test::reference {
namespace {

using std::abs;

/// The polygon through the points: widths, chord slopes (4), end slopes, and turns (5), (6).
struct Polygon {
  int n;  ///< Segments.
  Row h, s, delta;
  double first, last;

  Polygon(const Row& x, const Row& y, const Options& options) : n(static_cast<int>(x.size()) - 1) {
    for (int i = 0; i < n; ++i) {
      h.push_back(x[i + 1] - x[i]);
      s.push_back((y[i + 1] - y[i]) / h[i]);
    }
    first = options.left_slope.value_or(end_slope(0, std::min(1, n - 1)));
    last = options.right_slope.value_or(end_slope(n - 1, std::max(0, n - 2)));
    delta.push_back(s[0] - first);
    for (int i = 1; i < n; ++i) delta.push_back(s[i] - s[i - 1]);
    delta.push_back(last - s[n - 1]);
  }

  [[nodiscard]] double end_slope(int end, int next) const {
    const double parabola = s[end] + (s[end] - s[next]) * h[end] / (h[end] + h[next]);
    if (abs(parabola) > 3 * abs(s[end]) && parabola * s[end] > 0) return 3 * s[end];
    return parabola * s[end] > 0 ? parabola : 0;
  }

  [[nodiscard]] bool is_flat(int i, const Options& options) const {
    return options.monotonicity != Monotonicity::off && s[i] == 0;
  }

  [[nodiscard]] bool is_chord(int i, const Options& options) const {
    if (i == 0 && options.left_slope && first != s[i]) return false;
    if (i == n - 1 && options.right_slope && last != s[i]) return false;
    return n == 1 || is_flat(i, options) || (options.convexity && delta[i] * delta[i + 1] == 0);
  }
};

double local_slope(std::string_view rule, double h0, double h1, double s0, double s1) {
  const double parabolic = (h1 * s0 + h0 * s1) / (h0 + h1);
  if (rule == "parabolic") return parabolic;                                // (44)
  if (rule == "finite-difference") return (h0 * s0 + h1 * s1) / (h0 + h1);  // (45)
  if (s0 * s1 <= 0) return 0;
  if (rule == "fritsch-butland") {  // (46)
    return 3 * s0 * s1 / (abs(s1) <= abs(s0) ? s0 + 2 * s1 : 2 * s0 + s1);
  }
  if (rule == "brodlie") {  // (47)
    return 3 * (h0 + h1) * s0 * s1 / ((h0 + 2 * h1) * s1 + (2 * h0 + h1) * s0);
  }
  if (rule == "arandiga-harmonic") return (h0 + h1) * s0 * s1 / (h1 * s1 + h0 * s0);  // (48)
  return parabolic * 4 * s0 * s1 / ((s0 + s1) * (s0 + s1));                           // (49)
}

Row pchip_slopes(const Polygon& p) {
  Row v{p.first};
  for (int i = 1; i < p.n; ++i) {
    v.push_back(local_slope("brodlie", p.h[i - 1], p.h[i], p.s[i - 1], p.s[i]));
  }
  v.push_back(p.last);
  return v;
}

/// The slope that the criteria force on a knot, if they do.
std::optional<double> forced_slope(const Polygon& p, const Row& y, int i, const Options& options) {
  if (i == 0) return p.is_chord(0, options) ? p.s[0] : p.first;
  if (i == p.n) return p.is_chord(i - 1, options) ? p.s[i - 1] : p.last;
  const bool left = p.is_chord(i - 1, options);
  const bool right = p.is_chord(i, options);
  if (p.is_flat(i - 1, options) || p.is_flat(i, options)) return 0;
  if (options.monotonicity == Monotonicity::strict && p.s[i - 1] * p.s[i] < 0) return 0;
  if (options.sign && y[i] == 0 && y[i - 1] * y[i + 1] >= 0) return 0;
  if (right) return p.s[i];  // Also between two chords, where no segment uses the slope.
  if (left) return p.s[i - 1];
  return std::nullopt;
}

/// The least-squares solution of v[i] + v[i + 1] = 2 s[i], (51) to (53), for the free slopes.
Row opt_slopes(const Polygon& p, const std::vector<std::optional<double>>& forced) {
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd b = Eigen::VectorXd::Zero(p.n + 1);
  for (int i = 0; i <= p.n; ++i) {
    entries.emplace_back(i, i, 2);
    if (forced[i]) continue;
    b[i] = 2 * (p.s[i - 1] + p.s[i]);
    for (const int neighbour : {i - 1, i + 1}) {
      if (forced[neighbour]) {
        b[i] -= *forced[neighbour];
      } else {
        entries.emplace_back(i, neighbour, 1);
      }
    }
  }
  Eigen::SparseMatrix<double> matrix(p.n + 1, p.n + 1);
  matrix.setFromTriplets(entries.begin(), entries.end());
  using Solver = Eigen::SimplicialLDLT<decltype(matrix), Eigen::Lower, Eigen::NaturalOrdering<int>>;
  const Eigen::VectorXd v = Solver(matrix).solve(b);
  return {v.begin(), v.end()};
}

long double piece(long double s, long double v0, long double v1, int k, long double t, int order) {
  if (k == 1) return order == 0 ? s * t : (order == 1 ? s : 0);
  const long double w = k == 2 ? v0 : (k * s - v0 - v1) / (k - 2);
  const long double left = (v0 - w) * std::pow(1 - t, k - order);
  const long double right = (v1 - w) * std::pow(t, k - order);
  if (order == 0) return w * t + (v0 - w - left + right) / k;
  return order == 1 ? w + left + right : (k - 1) * (right - left);
}

/// The least degree that meets every criterion, after the bounds are multiplied by `slack`.
int degree(const Spline& c, const Polygon& p, int i, const Options& options, double slack) {
  const double s = p.s[i];
  const double v0 = c.slopes[i];
  const double v1 = c.slopes[i + 1];
  const bool against_left = v0 * s < 0;
  const bool against_right = v1 * s < 0;
  const bool weak = options.monotonicity == Monotonicity::weak && (against_left || against_right);

  double bound = 0;
  if (options.monotonicity != Monotonicity::off && s != 0) bound = (v0 + v1) / s;  // (25)
  if (weak) bound = std::max(bound, 1 / options.lambda);                           // (40)
  if (options.sign && c.y[i] * c.y[i + 1] >= 0) {                                  // (24)
    if (c.y[i] != 0) bound = std::max(bound, -v0 * p.h[i] / c.y[i]);
    if (c.y[i + 1] != 0) bound = std::max(bound, v1 * p.h[i] / c.y[i + 1]);
  }
  if (options.convexity && p.delta[i] * p.delta[i + 1] > 0 && v0 != v1) {  // (41)
    bound = std::max({bound, abs((v1 - v0) / (s - v0)), abs((v1 - v0) / (v1 - s))});
  }
  if (bound * slack > options.max_degree) return options.max_degree + 1;

  int k = std::max(3, static_cast<int>(std::ceil(bound * slack)));
  const auto falls = [&](double t) { return piece(s, v0, v1, k, t, 1) / s < slack - 1; };
  while (weak && ((against_left && falls(options.lambda)) ||
                  (against_right && falls(1 - options.lambda)))) {
    ++k;  // (26)
  }
  return k;
}

}  // namespace

std::vector<std::string_view> rules() {
  return {"opt",     "parabolic",         "finite-difference",   "fritsch-butland",
          "brodlie", "arandiga-harmonic", "arandiga-alternative"};
}

Row slopes(const Curve& curve, const Options& options) {
  const Polygon p(curve.x, curve.y, options);
  if (options.family == Family::cubic) return pchip_slopes(p);

  std::vector<std::optional<double>> forced;
  for (int i = 0; i <= p.n; ++i) forced.push_back(forced_slope(p, curve.y, i, options));
  const bool is_opt = options.slopes.empty() || options.slopes == "opt";
  Row v = is_opt ? opt_slopes(p, forced) : Row(forced.size());
  for (int i = 0; i <= p.n; ++i) {
    if (forced[i]) {
      v[i] = *forced[i];
      continue;
    }
    if (!is_opt) v[i] = local_slope(options.slopes, p.h[i - 1], p.h[i], p.s[i - 1], p.s[i]);
    const double margin = options.zeta * abs(p.delta[i]);  // (43)
    v[i] = std::max(v[i], std::min(p.s[i - 1], p.s[i]) + margin);
    v[i] = std::min(v[i], std::max(p.s[i - 1], p.s[i]) - margin);
  }
  return v;
}

std::vector<DegreeRange> degrees(const Spline& spline, const Options& options) {
  const Polygon p(spline.x, spline.y, options);
  std::vector<DegreeRange> result;
  for (int i = 0; i < p.n; ++i) {
    if (options.family == Family::cubic ? p.n == 1 : p.is_chord(i, options)) {
      result.push_back({1, 1});
    } else if (options.family == Family::cubic) {
      result.push_back({3, 3});
    } else {
      const DegreeRange range{degree(spline, p, i, options, 1 - 1e-9),
                              degree(spline, p, i, options, 1 + 1e-9)};
      result.push_back(range.lowest > options.max_degree ? DegreeRange{1, 1} : range);
    }
  }
  return result;
}

double evaluate(const Spline& spline, int segment, double x, int derivative) {
  const int i = segment;
  const long double h = static_cast<long double>(spline.x[i + 1]) - spline.x[i];
  const long double s = (static_cast<long double>(spline.y[i + 1]) - spline.y[i]) / h;
  const long double t = (static_cast<long double>(x) - spline.x[i]) / h;
  const long double c =
      piece(s, spline.slopes[i], spline.slopes[i + 1], spline.degrees[i], t, derivative);
  return static_cast<double>(derivative == 0 ? spline.y[i] + h * c : (derivative == 1 ? c : c / h));
}

}  // namespace holdform::test::reference
