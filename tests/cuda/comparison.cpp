#include "tests/cuda/comparison.hpp"

namespace holdform::test {
namespace {

void expect_same_in_place(const Batch& batch, const Options& options, const Execution& on) {
  const auto slopes_and_degrees = [&](const Execution& execution) {
    Row slopes(batch.y.values.size());
    Degrees degrees(slopes.size());
    fit_into(
        batch.x.view(), batch.y.view(),
        {.slopes = ragged(slopes, batch.y.offsets), .degrees = ragged(degrees, batch.y.offsets)},
        {}, options, execution);
    slopes.insert(slopes.end(), degrees.begin(), degrees.end());
    return slopes;
  };
  EXPECT_TRUE(same_bits(slopes_and_degrees(on), slopes_and_degrees(portable())));
}

}  // namespace

Curves curves_of_lengths(const std::vector<int>& lengths, int count) {
  Random random(31);
  const std::vector<Shape> shapes = all_shapes();
  Curves curves;
  for (int i = 0; i < count; ++i) {
    const int length = lengths[i % lengths.size()];
    Curve curve = random.curve(shapes[i % shapes.size()], std::max(length, 2));
    if (i % 3 == 2) curve = random.dirtied(curve);
    curve.x.resize(length);
    curve.y.resize(length);
    curves.push_back(curve);
  }
  return curves;
}

Curves curves_of_every_size() {
  return curves_of_lengths({0,  1,  2,  3,   8,    9,    16,   17,   33,   34,   35,
                            65, 68, 69, 140, 1024, 1025, 1026, 1153, 1154, 2049, 3075},
                           66);
}

Curves a_curve_for_each_kernel() {
  return curves_of_lengths({5, 12, 30, 50, 90, 1040, 1, 1160}, 16);
}

void expect_same_fit(const Curves& curves, const Options& options, const Execution& on) {
  SCOPED_TRACE(show(options));
  const Batch batch(curves);
  const Splines actual = fit(batch.x.view(), batch.y.view(), options, on);
  const Splines expected = fit(batch.x.view(), batch.y.view(), options, portable());
  EXPECT_TRUE(same_bits(actual, expected));
  EXPECT_EQ(actual.summary, expected.summary);
  const bool inserts_knots = knot_capacity(2, options) > 2;
  if (!inserts_knots && options.slopes.empty()) expect_same_in_place(batch, options, on);
}

void expect_same_samples(const Curves& curves, const Points& at, const Options& options,
                         const Query& query, const Execution& on) {
  SCOPED_TRACE(show(options) + ", " + std::string(name(query.quantity)) + ", " +
               std::string(name(query.extrapolate)));
  const Batch batch(curves);
  const Samples actual = resample(batch.x.view(), batch.y.view(), at, options, query, on);
  const Samples expected = resample(batch.x.view(), batch.y.view(), at, options, query, portable());
  EXPECT_TRUE(same_bits(actual, expected));
  EXPECT_EQ(actual.summary, expected.summary);
  const Splines splines = fit(batch.x.view(), batch.y.view(), options, portable());
  EXPECT_TRUE(same_bits(evaluate(splines, at, query, on), expected));
}

}  // namespace holdform::test
