// The degree tables of Gabrielides and Sapidis (2018).
#include <fstream>
#include <iterator>
#include <sstream>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

struct Column {
  int example = 0;
  Curve curve;
  Options options{.zeta = 0, .flat_tolerance = 1e-3, .collinear_tolerance = 1e-3};
  std::vector<std::string> degrees;
  std::string lowest_maximum;
};

template <class T>
std::vector<T> rest_of(std::istream& words) {
  return {std::istream_iterator<T>(words), {}};
}

std::vector<Column> read_columns() {
  std::ifstream file(HOLDFORM_TEST_DATA "/gabrielides_sapidis.txt");
  std::vector<Column> columns;
  Column column;
  for (std::string line, key; std::getline(file, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    if (!(words >> key)) continue;
    if (key == "example") {
      words >> column.example;
    } else if (key == "x" || key == "y") {
      (key == "x" ? column.curve.x : column.curve.y) = rest_of<double>(words);
    } else if (key == "ends") {
      words >> column.options.left_slope.emplace() >> column.options.right_slope.emplace();
    } else if (key == "lowest") {
      words >> column.lowest_maximum;
    } else {
      column.options.slopes = key;
      column.degrees = rest_of<std::string>(words);
      columns.push_back(column);
    }
  }
  return columns;
}

bool accepts(const std::string& cell, int degree) {
  if (cell == "none") return degree == 1;
  return ('|' + cell + '|').find('|' + std::to_string(degree) + '|') != std::string::npos;
}

TEST_P(Backends, ReproducesEveryDegreeColumnOfThePaper) {
  const std::vector<Column> columns = read_columns();
  ASSERT_EQ(columns.size(), 19 * 7);
  for (const Column& column : columns) {
    const Spline spline = fit_one(column.curve, column.options);
    SCOPED_TRACE("example " + std::to_string(column.example) + ", " + column.options.slopes +
                 show(spline));
    ASSERT_EQ(spline.segments(), std::ssize(column.degrees));
    bool beyond_any_degree = false;
    for (int i = 0; i < spline.segments(); ++i) {
      EXPECT_PRED2(accepts, column.degrees[i], spline.degrees[i]) << "segment " << i;
      beyond_any_degree |= column.degrees[i] == "none";
    }
    EXPECT_EQ(spline.status.has(Warning::degree_limit), beyond_any_degree);
  }
}

TEST_P(Backends, DefaultZetaGivesEveryExampleOfThePaperAFiniteDegree) {
  for (Column& column : read_columns()) {
    if (column.options.slopes != "opt") continue;
    column.options.zeta = Options{}.zeta;
    EXPECT_FALSE(fit_one(column.curve, column.options).status.has(Warning::degree_limit))
        << "example " << column.example;
  }
}

TEST_P(Backends, MinimalReachesTheLowestDegreeOfEveryExample) {
  for (Column& column : read_columns()) {
    if (column.options.slopes != "opt") continue;
    column.options.slopes = "minimal";
    SCOPED_TRACE("example " + std::to_string(column.example));
    const Splines splines = fit_all({column.curve}, column.options);
    EXPECT_PRED2(accepts, column.lowest_maximum, splines.summary.highest_degree);
    EXPECT_FALSE(splines.status[0].has(Warning::degree_limit));
  }
}

TEST_P(Backends, WeakMonotonicityGoesPastThePapersBound) {
  // Bound (40) gives degree 4, at which c'(lambda) = -13.1. The first that works is 8.
  const Options options{.left_slope = -100,
                        .right_slope = 0.75,
                        .sign = false,
                        .monotonicity = Monotonicity::weak,
                        .convexity = false};
  EXPECT_EQ(fit_one({{0, 1}, {0, 1}}, options).degrees, (Degrees{8, 0}));
}

}  // namespace
}  // namespace holdform::test
