#include "holdform/remap.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

#include "holdform/segment.hpp"
#include "kernels/math/remap/profile.hpp"
#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

constexpr double blank = std::numeric_limits<double>::quiet_NaN();
constexpr double rounding = std::numeric_limits<double>::epsilon();

struct Column {
  Row edges;
  Row means;
  Row new_edges;
};

Samples remap_all(const std::vector<Column>& columns, const RemapOptions& options,
                  const Execution& execution) {
  Row flat[3];
  std::vector<Index> offsets[3] = {{0}, {0}, {0}};
  for (const auto& [edges, means, new_edges] : columns) {
    for (int i = 0; const Row* row : {&edges, &means, &new_edges}) {
      flat[i].insert(flat[i].end(), row->begin(), row->end());
      offsets[i].push_back(std::ssize(flat[i]));
      ++i;
    }
  }
  return remap(ragged(flat[0], offsets[0]), ragged(flat[1], offsets[1]),
               ragged(flat[2], offsets[2]), options, execution);
}

Row remap_one(const Column& column, const RemapOptions& options, const Execution& execution) {
  return remap(column.edges, column.means, column.new_edges, options, execution).values;
}

Row row_in(const Samples& samples, std::size_t i) {
  const auto row = samples[static_cast<Index>(i)];
  return {row.begin(), row.end()};
}

/// Columns whose old and new edges have the same ends. Some layers are thin, and some have
/// vanished.
class RandomColumns {
 public:
  enum class Kind : std::uint8_t { rough, monotone, decades, steps, nearly_level, spiky };

  explicit RandomColumns(unsigned seed) : random_(seed) {}

  double uniform() { return std::ldexp(static_cast<double>(random_() >> 11U), -53); }
  bool once_in(unsigned times) { return random_() % times == 0; }

  std::vector<Column> make(int count, std::optional<Kind> kind = {}) {
    std::vector<Column> columns(count);
    for (auto& [edges, means, new_edges] : columns) {
      const double low = once_in(2) ? 0 : 8 * uniform() - 6;
      const double high = low + 0.1 + uniform();
      edges = grid(low, high, {});
      new_edges = grid(low, high, edges);
      means = profile(edges.size() - 1, kind.value_or(static_cast<Kind>(random_() % 6)));
      const double unit = once_in(4) ? (once_in(2) ? 1e-200 : 1e200) : 1;
      for (Row* row : {&edges, &new_edges}) {
        for (double& edge : *row) edge *= unit;
        if (once_in(3)) std::ranges::reverse(*row);
      }
    }
    return columns;
  }

 private:
  Row grid(double low, double high, const Row& other) {
    Row edges{low, high};
    for (auto inner = random_() % (once_in(4) ? 4 : 40); inner > 0; --inner) {
      double edge = low + (high - low) * uniform();
      if (once_in(8)) edge = edges.back();
      if (once_in(8) && !other.empty()) edge = other[random_() % other.size()];
      if (once_in(8)) edge = edges.back() + std::pow(10, -8 - 8 * uniform());
      edges.push_back(std::min(edge, high));
    }
    std::ranges::sort(edges);
    return edges;
  }

  Row profile(std::size_t layers, Kind kind) {
    Row means(layers);
    const double unit = (once_in(2) ? 1 : -1) * (once_in(4) ? (once_in(2) ? 1e-90 : 1e90) : 1);
    for (double& mean : means) {
      mean = uniform() - 0.3;
      if (kind == Kind::decades || kind == Kind::spiky) mean = std::pow(10, 24 * uniform() - 12);
      if (kind == Kind::steps) mean = std::floor(4 * uniform());
      if (kind == Kind::nearly_level) mean = 1 + 200 * rounding * uniform();
      mean *= unit;
    }
    if (kind != Kind::rough && kind != Kind::spiky) std::ranges::sort(means);
    return means;
  }

  std::mt19937_64 random_;
};

/// The sum of the layers' amounts, and that of their magnitudes.
std::pair<long double, long double> totals(const Row& edges, const Row& data, bool amounts) {
  std::pair<long double, long double> sums{0, 0};
  for (std::size_t i = 0; i < data.size(); ++i) {
    const long double width = std::abs(static_cast<long double>(edges[i + 1]) - edges[i]);
    const long double amount = amounts && width > 0 ? data[i] : data[i] * width;
    sums = {sums.first + amount, sums.second + std::abs(amount)};
  }
  return sums;
}

/// If the largest mean filled the column. A profile that changes sign may come near it.
long double largest_total(const Column& column, bool amounts) {
  long double largest = 0;
  for (std::size_t i = 0; i < column.means.size(); ++i) {
    const long double width = std::abs(column.edges[i + 1] - column.edges[i]);
    if (width > 0) largest = std::max(largest, std::abs(column.means[i]) / (amounts ? width : 1));
  }
  return largest * std::abs(column.edges.back() - column.edges.front());
}

/// The data of the layers that have a thickness.
Row thick(const Row& edges, const Row& data) {
  Row kept;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (edges[i] != edges[i + 1]) kept.push_back(data[i]);
  }
  return kept;
}

TEST_P(Backends, RemapConservesTheTotalAndTheRange) {
  const std::vector<Column> columns = RandomColumns(1).make(scaled(2000));
  for (const bool amounts : {false, true}) {
    const Samples results = remap_all(columns, {.amounts = amounts}, execution());
    ASSERT_EQ(results.summary.failed, 0);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Column& column = columns[i];
      const Row found = row_in(results, i);
      const auto [low, high] = std::ranges::minmax(thick(column.edges, column.means));
      const auto [total, size] = totals(column.edges, column.means, amounts);
      const long double scale = low < 0 && high > 0 ? largest_total(column, amounts) : size;
      ASSERT_LE(std::abs(totals(column.new_edges, found, amounts).first - total),
                4 * rounding * scale)
          << "column " << i;
      for (const double result : found) {
        ASSERT_TRUE(amounts ? (low < 0 || result >= 0) : result >= low && result <= high)
            << "column " << i;
      }
    }
  }
}

TEST_P(Backends, RemapKeepsMonotoneMeansMonotone) {
  using enum RandomColumns::Kind;
  for (const auto kind : {monotone, decades, steps, nearly_level}) {
    const std::vector<Column> columns = RandomColumns(2).make(scaled(500), kind);
    const Samples results = remap_all(columns, {}, execution());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      Row found = row_in(results, i);
      const auto descends = [](const Row& edges) { return edges.front() > edges.back(); };
      if (descends(columns[i].edges) != descends(columns[i].new_edges)) std::ranges::reverse(found);
      ASSERT_TRUE(std::ranges::is_sorted(found)) << "column " << i << ": " << show(found);
    }
  }
}

TEST_P(Backends, RemapReturnsAConstantAndTheSameGridBitForBit) {
  std::vector<Column> columns = RandomColumns(3).make(scaled(300));
  std::vector<Column> level = columns;
  for (Column& column : level) std::ranges::fill(column.means, column.means[0]);
  const Samples constants = remap_all(level, {}, execution());
  for (Column& column : columns) column.new_edges = column.edges;
  columns.push_back({{0, 1, 3, 4}, {-1, -0.0, 2}, {0, 1, 3, 4}});
  for (std::size_t i = 0; i < level.size(); ++i)
    ASSERT_TRUE(same_bits(row_in(constants, i), Row(constants[i].size(), level[i].means[0])));
  for (const bool amounts : {false, true}) {
    const Samples same = remap_all(columns, {.amounts = amounts}, execution());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Row& edges = columns[i].edges;
      ASSERT_TRUE(same_bits(thick(edges, row_in(same, i)), thick(edges, columns[i].means)));
    }
  }
}

TEST_P(Backends, RemapIgnoresVanishedLayersAndTheDirectionOfEdges) {
  RandomColumns random(4);
  const std::vector<Column> columns = random.make(scaled(300));
  std::vector<Column> plain = columns;
  std::vector<Column> spoiled = columns;
  for (auto& [edges, means, new_edges] : plain) {
    means = thick(edges, means);
    for (Row* row : {&edges, &new_edges})
      row->erase(std::unique(row->begin(), row->end()), row->end());
    std::ranges::reverse(edges);
    std::ranges::reverse(means);
  }
  for (auto& [edges, means, new_edges] : spoiled) {
    for (std::size_t i = 0; i < means.size(); ++i) {
      if (edges[i] == edges[i + 1]) means[i] = random.once_in(2) ? blank : HUGE_VAL;
    }
  }
  const Samples expected = remap_all(plain, {}, execution());
  const Samples found = remap_all(spoiled, {}, execution());
  for (std::size_t i = 0; i < columns.size(); ++i)
    ASSERT_TRUE(same_bits(thick(columns[i].new_edges, row_in(found, i)), row_in(expected, i)));
}

TEST_P(Backends, RemapKeepsATraceBelowAHugeValue) {
  const Row edges{0, 1, 2, 3.5, 4, 5, 6.5, 7};
  const Row new_edges{0, 0.7, 2, 2.1, 3, 4.4, 6, 7};
  const Row alone = remap_one({edges, {0, 0, 1, 2, 4, 5, 9}, new_edges}, {}, execution());
  const Row beside = remap_one({edges, {1e12, 1e12, 1e-12, 2e-12, 4e-12, 5e-12, 9e-12}, new_edges},
                               {}, execution());
  // The first small layer is a minimum, and so is level.
  EXPECT_EQ(beside[2], 1e-12);
  EXPECT_EQ(beside[3], 1e-12);
  for (const int j : {5, 6}) EXPECT_NEAR(beside[j] * 1e12, alone[j], 8 * rounding * alone[j]);
  const auto total = totals(Row(new_edges.begin() + 2, new_edges.end()),
                            Row(beside.begin() + 2, beside.end()), false);
  EXPECT_NEAR(static_cast<double>(total.first), 18.5e-12, 4 * rounding * 18.5e-12);
}

TEST_P(Backends, RemapCarriesTheRoundingOfManyLayers) {
  Column column{Row(scaled(20'000) + 1), Row(scaled(20'000), 0.1), {}};
  std::iota(column.edges.begin(), column.edges.end(), 0);
  column.means[0] = 0;
  column.means[1] = 0.2;
  column.new_edges = {0, column.edges.back()};
  EXPECT_TRUE(near(remap_one(column, {}, execution()), {0.1}, 0.2 * rounding));
}

TEST_P(Backends, RemapOfALongColumnEqualsThatOfEachNewLayer) {
  RandomColumns random(7);
  Column column{{0}, {}, {}};
  for (int i = 0; i < 150; ++i) {
    column.edges.push_back(column.edges.back() + 1 + random.uniform());
    column.means.push_back(std::pow(10, 3 * random.uniform()));
    column.new_edges.push_back(i + random.uniform());
  }
  std::vector<Column> layers;
  for (auto edge = column.new_edges.begin(); edge + 1 != column.new_edges.end(); ++edge)
    layers.push_back({column.edges, column.means, {edge[0], edge[1]}});
  EXPECT_TRUE(
      same_bits(remap_one(column, {}, execution()), remap_all(layers, {}, execution()).values));
}

TEST_P(Backends, RemapIsExactForAParabolaAwayFromTheEnds) {
  const auto means_of = [](const Row& edges) {
    Row means;
    for (std::size_t i = 0; i + 1 < edges.size(); ++i)
      means.push_back(edges[i] * edges[i] + edges[i] * edges[i + 1] + edges[i + 1] * edges[i + 1]);
    return means;
  };
  const Row edges{3, 4, 4.7, 6, 7.1, 7.9, 9, 10.2, 11, 12};
  const Row new_edges{4.7, 5, 5, 5.5, 5.5 + 1e-13, 8.3, 9.4, 10.2};
  EXPECT_TRUE(near(remap_one({edges, means_of(edges), new_edges}, {}, execution()),
                   means_of(new_edges), 1e-12));
}

TEST(Remap, AProfileIsTheDerivativeOfASegmentOfTheLowestConvexDegree) {
  for (const auto& [right, degree] : {std::pair{1.0, 3.0}, {2.0, 3.0}, {2.5, 4.0}, {3.5, 5.0}}) {
    const Segment<> total{{0, 0, 6, degree}, {1, 7, 7 + right, 0}};
    const math::Parts<double> parts = math::LayerProfile<double>{7, 6, 7 + right}.parts(0.3, 0.8);
    EXPECT_NEAR(parts.below, total.value(0.3) / 0.3, 1e-14);
    EXPECT_NEAR(parts.above, (total.value(0.8) - total.value(0.3)) / 0.5, 1e-14);
  }
}

TEST_P(Backends, RemapFollowsTheRuleForLayersOutside) {
  const Column column{{0, 1, 2}, {4, 8}, {-3, -1, 1, 5, 6}};
  const auto with = [&](Uncovered rule, bool amounts = false) {
    return remap_one(column, {.amounts = amounts, .outside = rule}, execution());
  };
  EXPECT_TRUE(same_bits(with(Uncovered::nan), Row(4, blank)));
  EXPECT_TRUE(same_bits(with(Uncovered::skip), {blank, 4, 8, blank}));
  EXPECT_TRUE(same_bits(with(Uncovered::zero), {0, 2, 2, 0}));
  EXPECT_TRUE(same_bits(with(Uncovered::clamp), {4, 4, 8, 8}));
  EXPECT_TRUE(same_bits(with(Uncovered::nan, true), Row(4, blank)));
  EXPECT_TRUE(same_bits(with(Uncovered::skip, true), {blank, 4, 8, blank}));
  EXPECT_TRUE(same_bits(with(Uncovered::zero, true), {0, 4, 8, 0}));
  EXPECT_TRUE(same_bits(with(Uncovered::clamp, true), {8, 8, 32, 8}));
  EXPECT_EQ(remap_all({column}, {.outside = Uncovered::error}, execution()).status[0].failure,
            Failure::out_of_range);

  const Column rounded{{0, 0.1, 0.3}, {4, 8}, {0, 0.1, 0.1 + 0.2}};
  EXPECT_TRUE(same_bits(remap_one(rounded, {.outside = Uncovered::error}, execution()), {4, 8}));
  const Column land{{5, 5, blank}, {1, 2}, {0, 9}};
  EXPECT_TRUE(same_bits(remap_one(land, {}, execution()), {blank}));
  EXPECT_TRUE(same_bits(remap_one(land, {.outside = Uncovered::zero}, execution()), {0}));
}

TEST_P(Backends, RemapFollowsTheRuleForMissingLayers) {
  const Row new_edges{0, 1, 1.5, 2, 4};
  for (const Column& column : {Column{{0, 1, 3, 4}, {4, blank, 8}, new_edges},
                               Column{{0, 1, 3, 4}, {4, -999, 8}, new_edges},
                               Column{{0, 1, blank, 3, 4, blank}, {4, 5, 6, 8, 9}, new_edges}}) {
    const auto with = [&](Uncovered rule, bool amounts = false) {
      return remap_one(column, {amounts, Uncovered::nan, rule, -999}, execution());
    };
    EXPECT_TRUE(same_bits(with(Uncovered::nan), {4, blank, blank, blank}));
    EXPECT_TRUE(same_bits(with(Uncovered::skip), {4, blank, blank, 8}));
    EXPECT_TRUE(same_bits(with(Uncovered::zero), {4, 0, 0, 4}));
    EXPECT_TRUE(same_bits(with(Uncovered::nan, true), {4, blank, blank, blank}));
    EXPECT_TRUE(same_bits(with(Uncovered::skip, true), {4, blank, blank, 8}));
    EXPECT_TRUE(same_bits(with(Uncovered::zero, true), {4, 0, 0, 8}));
  }
  EXPECT_TRUE(same_bits(remap_one({{0, 1, 3}, {4, 8}, {0, 1, blank, 2, 3}}, {}, execution()),
                        {4, blank, blank, 8}));
}

TEST_P(Backends, RemapFailsOnlyTheBadColumns) {
  const Row good{0, 1, 2};
  const Samples results = remap_all({{{0, 2, 1}, {1, 2}, good},
                                     {good, {1, 2}, {0, 2, 1}},
                                     {good, {1, 2}, good},
                                     {good, {1, HUGE_VAL}, good},
                                     {{0, 1, HUGE_VAL}, {1, 2}, good},
                                     {good, {1e308, -1e308}, good}},
                                    {}, execution());
  using enum Failure;
  const std::vector<Status> expected{{unsorted_edges}, {unsorted_edges}, {none},
                                     {infinite_value}, {infinite_value}, {overflow}};
  EXPECT_EQ(results.status, expected);
  EXPECT_EQ(results.summary, (Summary{6, 5}));
  EXPECT_TRUE(same_bits(row_in(results, 2), {1, 2}));
  EXPECT_EQ(std::ranges::count_if(results.values, [](double v) { return std::isnan(v); }), 10);
  EXPECT_THROW(remap_one({good, good, good}, {}, execution()), std::invalid_argument);
  EXPECT_THROW(remap_one({good, {1, 2}, good}, {.missing_layers = Uncovered::clamp}, execution()),
               std::invalid_argument);
}

TEST_P(Backends, RemapGivesTheSameBitsEverywhere) {
  RandomColumns random(5);
  std::vector<Column> columns = random.make(scaled(400));
  for (auto& [edges, means, new_edges] : columns) {
    for (Row* row : {&edges, &means, &new_edges}) {
      const bool is_dirty = random.once_in(4);
      for (double& number : *row) number = is_dirty && random.once_in(5) ? blank : number;
    }
    const double stretch = random.once_in(2) ? 1 : 0.5 + random.uniform();
    for (double& edge : new_edges) edge *= stretch;
  }
  columns.push_back({{}, {}, {1, 2}});
  columns.push_back({{1, 2}, {3}, {}});
  for (int rule = 0; rule < 10; ++rule) {
    const RemapOptions options{rule % 2 == 1, static_cast<Uncovered>(rule % 5),
                               static_cast<Uncovered>(rule % 3)};
    EXPECT_TRUE(same_bits(remap_all(columns, options, execution()),
                          remap_all(columns, options, portable())));
  }
}

TEST_P(Backends, RemapOfTracersInAnyLayoutEqualsThatOfEachColumn) {
  constexpr Index columns = 21;
  constexpr Index layers = 9;
  constexpr Index tracers = 4;
  RandomColumns random(6);
  Row edges(columns);
  for (Index i = 0; i < layers * columns; ++i) edges.push_back(edges[i] + 0.5 + random.uniform());
  std::vector<float> means(tracers * layers * columns);
  for (float& mean : means)
    mean = random.once_in(20) ? 1e20F : static_cast<float>(random.uniform());
  const Row new_edges{12, 7, 6.5, 2, 0.3, 0};
  const RemapOptions options{false, Uncovered::clamp, Uncovered::skip, 1e20};

  for (const Index rows : {columns, Index{1}}) {
    Row out(tracers * 5 * columns);
    std::vector<Variable> all;
    for (Index t = 0; t < tracers; ++t) {
      all.push_back({strided(&means[t * layers * columns], columns, layers, 1, columns),
                     strided(&out[t * 5 * columns], columns, 5, 1, columns)});
    }
    EXPECT_EQ(remap_variables_into(strided(edges.data(), rows, layers + 1, 1, columns), all,
                                   new_edges, options, execution()),
              Summary{tracers * columns});
    for (Index i = 0; i < tracers * columns; ++i) {
      const Index t = i / columns;
      const Samples alone =
          remap(strided(&edges[i % rows], 1, layers + 1, 1, columns),
                strided(&means[t * layers * columns + i % columns], 1, layers, 1, columns),
                new_edges, options, portable());
      Row found;
      for (Index j = 0; j < 5; ++j) found.push_back(out[(t * 5 + j) * columns + i % columns]);
      ASSERT_TRUE(same_bits(found, alone.values));
    }
  }
}

}  // namespace
}  // namespace holdform::test
