// The C API against the C++ one. The example in examples/c shows that the header is C.
#include <gtest/gtest.h>

#include <cstring>

#include <numeric>
#include <utility>

#include "holdform/cuda.hpp"
#include "holdform/holdform.h"
#include "tests/core/support/curves.hpp"

namespace holdform::test {
namespace {

holdform_array rows(const Row& values, Index curves = 1) {
  return holdform_dense(values.data(), HOLDFORM_FLOAT64, curves, std::ssize(values) / curves);
}

holdform_array rows(const Rows& all) {
  return holdform_ragged(all.values.data(), HOLDFORM_FLOAT64, std::ssize(all.values),
                         std::ssize(all.offsets) - 1, all.offsets.data());
}

class CApi : public testing::Test {
 protected:
  CApi() { HOLDFORM_DEFAULT_OPTIONS(&options_); }
  ~CApi() override { holdform_free(splines_); }

  holdform_error run() {
    return holdform_resample(x_, y_, at_, out_, nullptr, &options_, &report_);
  }

  /// Spoils a good call, and mends it again.
  template <class T, class U>
  void expect_refused(T& argument, U wrong, const char* mention) {
    const T right = std::exchange(argument, wrong);
    EXPECT_EQ(run(), HOLDFORM_INVALID_ARGUMENT) << mention;
    EXPECT_NE(std::strstr(report_.message, mention), nullptr) << report_.message;
    EXPECT_EQ(results_, Row(4, -1));
    argument = right;
  }

  const Row knots_{0, 1, 2, 3};
  const Row values_{0, 1, 4, 9, 5, 3, 4, 0};
  const Row points_{1.5, 2.5};
  Row results_ = Row(4, -1);
  holdform_array x_ = rows(knots_);
  holdform_array y_ = rows(values_, 2);
  holdform_array at_ = rows(points_);
  holdform_array out_ = rows(results_, 2);
  holdform_options options_{};
  holdform_report report_{};
  holdform_splines* splines_ = nullptr;
};

TEST_F(CApi, DefaultsAreThoseOfTheLibrary) {
  const Samples expected = resample(knots_, dense(values_.data(), 2, 4), points_);
  ASSERT_EQ(run(), HOLDFORM_OK);
  EXPECT_EQ(results_, expected.values);
  EXPECT_EQ(report_.curves, 2);
  EXPECT_EQ(report_.highest_degree, expected.summary.highest_degree);
  EXPECT_STREQ(report_.message, "");
  results_.assign(4, -1);
  EXPECT_EQ(holdform_resample(x_, y_, at_, out_, nullptr, nullptr, nullptr), HOLDFORM_OK);
  EXPECT_EQ(results_, expected.values);
  EXPECT_EQ(holdform_version(), version());
}

TEST_F(CApi, OptionsReachTheLibrary) {
  const Row lower{0.5, -1};
  options_.slopes = "parabolic";
  options_.monotonicity = "weak";
  options_.zeta = 0.25;
  options_.left_slope = holdform_given(0.125);
  options_.missing = holdform_given(4);
  options_.convexity = 0;
  options_.quantity = "integral";
  options_.extrapolate = "linear";
  options_.from = rows(lower);
  ASSERT_EQ(run(), HOLDFORM_OK) << report_.message;
  const Options same{.slopes = "parabolic",
                     .left_slope = 0.125,
                     .missing = 4,
                     .monotonicity = Monotonicity::weak,
                     .convexity = false,
                     .zeta = 0.25};
  EXPECT_EQ(results_, resample(knots_, dense(values_.data(), 2, 4), points_, same,
                               {Quantity::integral, Extrapolate::linear, lower})
                          .values);
}

TEST_F(CApi, AHandleKeepsRaggedSplinesAndTheirStatuses) {
  const Batch batch({{{0, 1, 2}, {0, 1, 4}}, {{0, 2, 1}, {0, 1, 2}}, {{0, 4}, {1, 9}}});
  std::vector<holdform_status> status(3);
  EXPECT_EQ(holdform_fit(rows(batch.x), rows(batch.y), &splines_, status.data(), nullptr, &report_),
            HOLDFORM_CURVES_FAILED);
  EXPECT_STREQ(report_.message, "1 of 3 curves failed");
  EXPECT_EQ(status[1].failure, HOLDFORM_UNSORTED_X);

  const holdform_knots knots = holdform_knots_of(splines_);
  EXPECT_EQ(static_cast<const double*>(knots.slopes.data)[knots.slopes.offsets[2]], 2);

  Row out(9);
  status.assign(3, {});
  EXPECT_EQ(holdform_evaluate(splines_, holdform_evenly(3), rows(out, 3), status.data(), nullptr,
                              nullptr),
            HOLDFORM_CURVES_FAILED);
  EXPECT_EQ(show(out), "{0, 1, 4, nan, nan, nan, 1, 5, 9}");
  EXPECT_EQ(status[1].failure, HOLDFORM_UNSORTED_X);
}

TEST_F(CApi, FitsIntoTheCallersMemory) {
  int64_t room = 0;
  ASSERT_EQ(holdform_knot_capacity(4, &room, nullptr, nullptr), HOLDFORM_OK);
  Row x(2 * room), y(2 * room), slopes(2 * room), out(4);
  Degrees degrees(x.size());
  const holdform_knots knots{rows(x, 2), rows(y, 2), rows(slopes, 2),
                             holdform_dense(degrees.data(), HOLDFORM_INT32, 2, room)};
  ASSERT_EQ(holdform_fit_into(x_, y_, knots, nullptr, nullptr, nullptr), HOLDFORM_OK);
  ASSERT_EQ(holdform_evaluate_knots(knots, at_, rows(out, 2), nullptr, nullptr, nullptr),
            HOLDFORM_OK);
  ASSERT_EQ(run(), HOLDFORM_OK);
  EXPECT_EQ(out, results_);

  Row alone(8);
  EXPECT_EQ(
      holdform_fit_into(x_, y_, {{}, {}, rows(alone, 2), knots.degrees}, nullptr, nullptr, nullptr),
      HOLDFORM_OK);
  EXPECT_EQ(alone, slopes);
}

TEST_F(CApi, TakesTheInsideOfAGridWithAHalo) {
  // Point k of column (j, i) is grid[k][j + 1][i + 1]. There are more rows than columns, so the
  // statuses of one slab are not adjacent.
  constexpr Index ny = 40, nx = 30, plane = (ny + 2) * (nx + 2);
  Row grid(4 * plane), out(ny * nx * 2);
  std::iota(grid.begin(), grid.end(), 0.0);
  grid[(7 + 1) * (nx + 2) + (5 + 1)] = inf;
  const holdform_array y{&grid[nx + 3], HOLDFORM_FLOAT64,   3,
                         {ny, nx, 4},   {nx + 2, 1, plane}, nullptr};
  const holdform_array into{out.data(), HOLDFORM_FLOAT64, 3, {ny, nx, 2}, {2 * nx, 2, 1}, nullptr};
  for (const int threads : {1, 3}) {
    options_.threads = threads;
    std::vector<holdform_status> status(ny * nx, {9, 9});
    ASSERT_EQ(holdform_resample(x_, y, at_, into, status.data(), &options_, &report_),
              HOLDFORM_CURVES_FAILED);
    EXPECT_EQ(report_.curves, ny * nx);
    for (Index c = 0; c < ny * nx; ++c) {
      ASSERT_EQ(status[c].failure, c == 7 * nx + 5 ? HOLDFORM_INFINITE_VALUE : 0);
      if (status[c].failure != 0) continue;
      const auto cell = (c / nx + 1) * (nx + 2) + c % nx + 1;
      ASSERT_EQ(out[2 * c + 1], cell + 2.5 * plane);
    }
  }
}

TEST_F(CApi, NamesWhatIsWrong) {
  expect_refused(y_.data, nullptr, "y is a null pointer");
  expect_refused(out_.data, nullptr, "out is a null pointer");
  expect_refused(x_.rank, 0, "x is missing");
  expect_refused(out_.rank, 0, "out is missing");
  expect_refused(at_.rank, 8, "at cannot have rank 8");
  expect_refused(y_.element, HOLDFORM_EVENLY, "y cannot have element type 3");
  expect_refused(y_.element, HOLDFORM_INT32, "y must hold");
  expect_refused(y_.shape[0], 3, "y has 3 curves, but out has 2");
  expect_refused(y_.shape[1], -4, "y has the impossible shape 2 x -4");
  expect_refused(y_.shape[1], INT64_MAX, "y has the impossible shape");
  expect_refused(x_.shape[1], 3, "x has 3 points");
  expect_refused(at_, holdform_evenly(-1), "-1");
  expect_refused(y_, holdform_ragged(y_.data, HOLDFORM_FLOAT64, 8, 2, nullptr), "offsets are null");
  expect_refused(options_.family, "quintic", "family is \"quintic\"");
  expect_refused(options_.max_degree, int64_t{1} << 40, "max_degree is out of range");
  expect_refused(options_.tension, x_, "tension");
  expect_refused(options_.size, 0U, "HOLDFORM_DEFAULT_OPTIONS");
  expect_refused(options_.size, sizeof options_ + 8, "a later holdform");
}

TEST_F(CApi, AFailedFitLeavesNoHandle) {
  for (const std::vector<Index>& offsets : {std::vector<Index>{0, 5, 4}, {0, 4, INT64_MAX}}) {
    const holdform_array bad = holdform_ragged(y_.data, HOLDFORM_FLOAT64, 8, 2, offsets.data());
    EXPECT_EQ(holdform_fit(bad, bad, &splines_, nullptr, nullptr, &report_),
              HOLDFORM_INVALID_ARGUMENT);
    EXPECT_NE(std::strstr(report_.message, "offsets"), nullptr) << report_.message;
    EXPECT_EQ(splines_, nullptr);
  }
  EXPECT_EQ(holdform_fit(rows(values_, 4), y_, &splines_, nullptr, nullptr, &report_),
            HOLDFORM_INVALID_ARGUMENT);
  EXPECT_STREQ(report_.message, "x has 4 curves, but y has 2");
  EXPECT_EQ(holdform_fit(x_, y_, nullptr, nullptr, nullptr, &report_), HOLDFORM_INVALID_ARGUMENT);
  EXPECT_STREQ(report_.message, "splines is null");
  EXPECT_EQ(holdform_evaluate(nullptr, at_, out_, nullptr, nullptr, nullptr),
            HOLDFORM_INVALID_ARGUMENT);
}

#if !defined(__SANITIZE_ADDRESS__)  // Its operator new aborts where the real one throws.
TEST_F(CApi, RunningOutOfMemoryIsACode) {
  const holdform_array many = holdform_strided(y_.data, HOLDFORM_FLOAT64, Index{1} << 54, 4, 0, 1);
  EXPECT_EQ(holdform_fit(x_, many, &splines_, nullptr, nullptr, &report_), HOLDFORM_OUT_OF_MEMORY);
  EXPECT_STREQ(report_.message, "out of memory");
}
#endif

TEST_F(CApi, AnAbsentGpuIsACode) {
  if (!gpu::inventory().devices.empty()) GTEST_SKIP() << "this machine has a GPU";
  options_.backend = "cuda";
  EXPECT_EQ(run(), HOLDFORM_BACKEND_ERROR);
  options_.backend = nullptr;
  options_.on_device = 1;
  EXPECT_EQ(run(), HOLDFORM_BACKEND_ERROR);
  EXPECT_EQ(results_, Row(4, -1));
}

TEST_F(CApi, DefaultsStayWithinAnOlderStruct) {
  std::memset(&options_, 0x55, sizeof options_);
  holdform_default_options(&options_, offsetof(holdform_options, zeta));
  EXPECT_EQ(options_.lambda, Options{}.lambda);
  EXPECT_EQ(options_.max_degree, 0x5555555555555555);
}

TEST_F(CApi, CodesHaveTheNumbersAndPhrasesOfTheLibrary) {
  EXPECT_EQ(holdform_describe_failure(HOLDFORM_TOO_FEW_POINTS), describe(Failure::too_few_points));
  EXPECT_EQ(holdform_describe_failure(HOLDFORM_OUT_OF_RANGE), describe(Failure::out_of_range));
  EXPECT_EQ(holdform_describe_warning(HOLDFORM_END_SLOPE), describe(Warning::end_slope));
  EXPECT_STREQ(holdform_describe_failure(257), "an unknown failure");
  EXPECT_STREQ(holdform_describe_error(-1), "an unknown error");
}

}  // namespace
}  // namespace holdform::test
