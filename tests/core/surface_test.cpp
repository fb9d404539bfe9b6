// Grid refinement: Iqbal (1998), chapter 6.
#include "holdform/surface.hpp"

#include <algorithm>
#include <cmath>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

template <class Function>
Surface sampled(const Row& x, const Row& y, Function f) {
  Surface surface{x, y};
  for (const double row : y) {
    for (const double column : x) surface.z.push_back(f(column, row));
  }
  return surface;
}

Surface refined(const Surface& data, const RefineOptions& options, const Execution& on) {
  return refine(data.x, data.y, dense(data.z.data(), std::ssize(data.y), std::ssize(data.x)),
                options, on);
}

/// The least chord slope, and the least change in it, over all rows or all columns of `way` times
/// z.
std::pair<double, double> least_slope_and_bend(const Surface& surface, bool along_x, int way = 1) {
  const Row& places = along_x ? surface.x : surface.y;
  double slope = inf;
  double bend = inf;
  for (Index line = 0; line < std::ssize(along_x ? surface.y : surface.x); ++line) {
    const auto value = [&](Index i) { return along_x ? surface.at(line, i) : surface.at(i, line); };
    double before = -inf;
    for (Index i = 1; i < std::ssize(places); ++i) {
      const double chord = way * (value(i) - value(i - 1)) / (places[i] - places[i - 1]);
      slope = std::min(slope, chord);
      bend = std::min(bend, chord - before);
      before = chord;
    }
  }
  return {slope, bend};
}

double least_bend(const Surface& surface, bool along_x, int way = 1) {
  return least_slope_and_bend(surface, along_x, way).second;
}

const Row seven{1, 2, 3, 4, 5, 6, 7};
const Surface bowl = sampled({1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6, 7, 8}, [](double x, double y) {
  return std::pow(x - 3, 2) + std::pow(y - 4, 2);
});
const Surface saddle = sampled(seven, seven, [](double x, double y) {
  return 10 + 5 * (std::pow(y - 4, 2) / 16 - std::pow(x - 4, 2) / 9);
});

TEST_P(Backends, RefiningKeepsTheDataAndTheConvexityOfData7) {
  for (const char* slopes : {"butland", "frey", "qslope", "half"}) {
    for (const bool as_published : {false, true}) {
      const Surface surface = refined(bowl, {3, slopes, as_published}, execution());
      ASSERT_EQ(surface.x.size(), 41);
      ASSERT_EQ(surface.y.size(), 57);
      EXPECT_EQ(surface.x[1], 1.125);
      for (Index i = 0; i < 48; ++i) EXPECT_EQ(surface.at(i / 6 * 8, i % 6 * 8), bowl.z[i]);
      EXPECT_GE(std::min(least_bend(surface, true), least_bend(surface, false)), -1e-12) << slopes;
      EXPECT_TRUE(surface.lost.empty());
      EXPECT_TRUE(same_bits(surface.z, refined(bowl, {3, slopes, as_published}, portable()).z));
    }
  }
}

TEST_P(Backends, TheSaddleOfData8LosesItsShapeOnlyAsPublished) {
  const Surface kept = refined(saddle, {.levels = 3}, execution());
  EXPECT_GT(least_bend(kept, false), 0);
  EXPECT_GT(least_bend(kept, true, -1), 0);
  EXPECT_TRUE(kept.lost.empty());

  const Surface published = refined(saddle, {.as_published = true}, execution());
  EXPECT_LT(least_bend(published, false), -0.1);
  EXPECT_EQ(std::ranges::count(published.lost, LostShape{false, 6, false, true}), 1);
}

TEST_P(Backends, RefiningKeepsTheMonotonicityThatThePublishedStepsLose) {
  const Surface data{{0, 1, 2}, {0, 1, 2}, {0, 8, 18, 6, 9, 19, 13, 14, 24}};
  const Surface published = refined(data, {.as_published = true}, execution());
  EXPECT_TRUE(near({published.at(0, 1), published.at(2, 1), published.at(4, 1), published.at(0, 3),
                    published.at(2, 3), published.at(4, 3)},
                   {3.777777778, 7.096153846, 13.29545455, 12.72222222, 12.65384615, 16.95454545},
                   1e-8));
  EXPECT_EQ(std::ranges::count(published.lost, LostShape{false, 3, true, false}), 1);

  const Surface kept = refined(data, {.levels = 3}, execution());
  EXPECT_GE(least_slope_and_bend(kept, false).first, 0);
  EXPECT_TRUE(kept.lost.empty());
}

TEST_P(Backends, RefiningKeepsCollinearPointsConvex) {
  const Surface data = sampled({0, 1, 2, 3}, {0, 1, 2},
                               [](double x, double y) { return std::max(x, 2 * x - 1) + y * y; });
  EXPECT_LT(least_bend(refined(data, {.as_published = true}, execution()), true), -0.1);
  EXPECT_GE(least_bend(refined(data, {.levels = 3}, execution()), true), -1e-12);
}

TEST_P(Backends, RefiningARuledSurfaceLeavesItCurved) {
  const Surface data =
      sampled(seven, {0.1, 0.2, 0.4}, [](double x, double y) { return x * x - y; });
  const Surface surface = refined(data, {.levels = 2}, execution());
  EXPECT_GT(least_bend(surface, true), 0.1);
  EXPECT_TRUE(surface.lost.empty());
}

TEST_P(Backends, RandomConvexAndConcaveGridsKeepTheirShape) {
  Random random(100);
  for (int trial = 0; trial < scaled(201); ++trial) {
    // A sum of ridges, some of them with kinks, is convex and rises both ways.
    Row terms;
    for (int i = 0; i < 12; ++i) terms.push_back(std::exp(random.uniform(-3, 0)));
    const int way = trial % 2 == 0 ? 1 : -1;
    const auto f = [&](double x, double y) {
      double sum = 0;
      for (int i = 0; i < 12; i += 3) {
        const double along = terms[i] * x + terms[i + 1] * y - 3 * terms[i + 2];
        sum += trial % 3 == 0 ? std::max(along, 0.0) : std::sqrt(along * along + 0.1) + along;
      }
      return way * sum;
    };
    const auto axis = [&] { return random.curve(Shape::rising, random.integer(2, 6)).x; };
    Row x = axis();
    if (trial % 5 == 0) std::ranges::reverse(x);
    Surface surface = refined(sampled(x, axis(), f), {.levels = 2}, execution());
    ASSERT_TRUE(surface.lost.empty()) << "trial " << trial;
    for (const bool along_x : {false, true}) {
      if (along_x && trial % 5 == 0) continue;
      const auto [slope, bend] = least_slope_and_bend(surface, along_x, way);
      ASSERT_GE(std::min(slope, bend), -1e-11) << "trial " << trial;
    }
  }
}

TEST_P(Backends, ASaddleWithNoGuaranteeReportsItsLines) {
  // Rows are concave and columns convex, but the middle row bends far more than the others.
  const Surface data{{0, 1, 2, 3}, {0, 1, 2}, {0, 10, 19, 27, -30, 9.9, 18.9, 20, 0, 10, 19, 27}};
  const Surface surface = refined(data, {}, execution());
  EXPECT_LT(least_bend(surface, false), -0.1);
  EXPECT_EQ(surface.lost, (std::vector<LostShape>{{false, 3, false, true}}));
}

TEST(Refine, RefusesWhatIsNoGrid) {
  const auto message = [](const Surface& data, const RefineOptions& options = {}) -> std::string {
    try {
      refine(data.x, data.y, dense(data.z.data(), 2, std::ssize(data.z) / 2), options);
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    return {};
  };
  const Row two{0, 1};
  const Row four{1, 2, 3, 4};
  EXPECT_EQ(message({two, two, four}, {.levels = 0}), "");
  EXPECT_TRUE(message({two, two, {1, 2, nan, 4}}).starts_with("z is nan in row 1, column 0"));
  EXPECT_EQ(message({two, four, four}), "z has 2 rows, but must have 4");
  EXPECT_EQ(message({four, two, four}), "z has 2 values in row 0, but x has 4");
  EXPECT_EQ(message({{0}, two, two}), "x has 1 values, but needs at least 2");
  EXPECT_EQ(message({two, {1, 1}, four}), "y has 1 after 1, but must ascend or descend");
  EXPECT_TRUE(message({two, two, {-1e308, 1e308, 0, 0}}).starts_with("z is too steep"));
  EXPECT_TRUE(message({two, two, four}, {.levels = -1}).starts_with("levels is -1"));
  EXPECT_TRUE(message({two, two, four}, {.levels = 17}).starts_with("levels is 17, which makes"));
  EXPECT_TRUE(message({{1e15, 1e15 + 1}, two, four}).starts_with("levels is 1, but x has too few"));
  EXPECT_TRUE(message({two, two, four}, {.slopes = "opt"}).starts_with("slopes is \"opt\""));
}

}  // namespace
}  // namespace holdform::test
