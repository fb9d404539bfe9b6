// Curves, batches and splines as plain values, and seeded curves of many shapes.
#pragma once

#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "holdform/holdform.hpp"

namespace holdform::test {

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();
inline constexpr double inf = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

using Row = std::vector<double>;
using Degrees = std::vector<std::int32_t>;

struct Curve {
  Row x;
  Row y;
};

using Curves = std::vector<Curve>;

/// Rows of any lengths, stored as one ragged view.
struct Rows {
  Row values;
  std::vector<Index> offsets{0};

  void add(const Row& row);
  [[nodiscard]] View view() const { return ragged(values, offsets); }
};

struct Batch {
  Rows x;
  Rows y;

  explicit Batch(const Curves& curves);
};

struct Spline {
  Row x;
  Row y;
  Row slopes;
  Degrees degrees;  ///< One for each knot, so the last is 0.
  Status status;

  [[nodiscard]] int segments() const { return static_cast<int>(x.size()) - 1; }
  [[nodiscard]] double width(int i) const { return x[i + 1] - x[i]; }
  [[nodiscard]] double chord(int i) const { return (y[i + 1] - y[i]) / width(i); }

  /// The size of the slopes on a segment, to which its rounding errors are proportional.
  [[nodiscard]] double steepness(int i) const;
};

Spline spline_of(const Splines& splines, Index curve);
Row row_of(const Samples& samples, Index curve);

inline int sign_of(double value) { return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0); }

/// With every digit, so that a failure can be pasted into a new test.
std::string show(const Row& row);
std::string show(const Curve& curve);
std::string show(const Spline& spline);

enum class Shape : std::uint8_t {
  rising,     ///< With a few dips: the benchmark's curves.
  rough,      ///< Monotone, with slopes over several orders of magnitude.
  convex,     ///< Or concave.
  wavy,       ///< Around zero.
  stairs,     ///< Small whole numbers, so with exactly flat and collinear runs.
  sparse,     ///< Positive, with zeros and deep valleys.
  jittering,  ///< A line or a constant, disturbed in the last few bits.
};

/// The shapes on which no decision hangs on a rounding error.
std::vector<Shape> clear_shapes();
std::vector<Shape> all_shapes();

/// Gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high);
  int integer(int low, int high);  ///< Both included.

  Curve curve(Shape shape, int points);

  /// Takes the shapes in turn.
  Curves curves(int count, int min_points, int max_points,
                const std::vector<Shape>& shapes = all_shapes());

  /// Loses some points, and may reverse the curve or make it fail.
  Curve dirtied(Curve curve);

  /// Points in no order, a few of them outside the curve.
  Row points_around(const Curve& curve, int count);

 private:
  std::mt19937_64 engine_;
};

}  // namespace holdform::test
