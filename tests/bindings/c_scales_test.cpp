// Scales, ends and crossings through the C API.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "holdform/audit.h"
#include "holdform/bezier.h"

namespace {

using Row = std::vector<double>;

holdform_array row(const Row& values) {
  return holdform_dense(values.data(), HOLDFORM_FLOAT64, 1, std::ssize(values));
}

class CScales : public testing::Test {
 protected:
  CScales() { HOLDFORM_DEFAULT_OPTIONS(&options_); }
  ~CScales() override {
    holdform_free(splines_);
    holdform_free_audit(audit_);
    holdform_free_beziers(beziers_);
  }

  void fit(const holdform_array& x, const Row& y) {
    holdform_free(splines_);
    ASSERT_EQ(holdform_fit(x, row(y), &splines_, nullptr, &options_, &report_), HOLDFORM_OK)
        << report_.message;
  }

  double value(double x, const holdform_options* options = nullptr) {
    const Row out{-1};
    holdform_evaluate(splines_, row({x}), row(out), nullptr, options, &report_);
    return out[0];
  }

  double value(const holdform_knots& knots, double x, const holdform_options* options = nullptr) {
    const Row out{-1};
    holdform_evaluate_knots(knots, row({x}), row(out), nullptr, options, &report_);
    return out[0];
  }

  [[nodiscard]] bool mentions(const char* word) const {
    return std::strstr(report_.message, word) != nullptr;
  }

  const Row decades_{1, 10, 100, 1000};
  const Row inverse_cubes_{1, 1e-3, 1e-6, 1e-9};
  const Row degrees_{0, 90, 180, 270};
  const Row sines_{0, 1, 0, -1};
  holdform_options options_{};
  holdform_report report_{};
  holdform_splines* splines_ = nullptr;
  const holdform_audit_result* audit_ = nullptr;
  const holdform_beziers* beziers_ = nullptr;
};

TEST_F(CScales, AHandleKeepsItsScalesUnderAnyOptions) {
  options_.log_x = options_.log_y = 1;
  fit(row(decades_), inverse_cubes_);
  HOLDFORM_DEFAULT_OPTIONS(&options_);
  options_.y_period = holdform_given(0.1);
  EXPECT_NEAR(value(2), 0.125, 1e-14);
  EXPECT_EQ(value(2, &options_), value(2));
  EXPECT_EQ(value(holdform_knots_of(splines_), 2, &options_), value(2));

  options_.y_period = {};
  fit(row(degrees_), degrees_);
  options_.x_period = holdform_given(270);
  EXPECT_TRUE(std::isnan(value(300, &options_)));
  EXPECT_TRUE(std::isnan(value(holdform_knots_of(splines_), 300, &options_)));
}

TEST_F(CScales, PartOfAHandlesKnotsHasItsScales) {
  options_.log_x = options_.log_y = 1;
  fit(row(decades_), inverse_cubes_);
  holdform_knots tail = holdform_knots_of(splines_);
  for (holdform_array* array : {&tail.x, &tail.y, &tail.slopes, &tail.degrees}) {
    array->data = static_cast<char*>(array->data) + (array == &tail.degrees ? 4 : 8);
    --array->shape[1];
  }
  EXPECT_EQ(value(tail, 20), value(20));
}

TEST_F(CScales, AnAuditKeepsItsScales) {
  options_.log_x = options_.log_y = 1;
  ASSERT_EQ(
      holdform_audit(row(decades_), row(inverse_cubes_), &audit_, nullptr, &options_, nullptr),
      HOLDFORM_OK);
  EXPECT_NEAR(value(audit_->knots, 2), 0.125, 1e-14);
}

TEST_F(CScales, ExportsAreRightOrRefused) {
  options_.y_period = holdform_given(360);
  fit(row(decades_), {340, 350, 10, 20});
  const Row bounds(4);
  EXPECT_EQ(holdform_to_bezier(holdform_knots_of(splines_), nullptr, &beziers_, &report_),
            HOLDFORM_INVALID_ARGUMENT);
  EXPECT_TRUE(mentions("y_period")) << report_.message;
  EXPECT_EQ(holdform_error_bound(holdform_knots_of(splines_), row(bounds), &report_),
            HOLDFORM_INVALID_ARGUMENT);
  EXPECT_TRUE(mentions("y_period")) << report_.message;

  std::swap(options_.x_period, options_.y_period);
  fit(row(degrees_), sines_);
  ASSERT_EQ(holdform_to_bezier(holdform_knots_of(splines_), nullptr, &beziers_, nullptr),
            HOLDFORM_OK);
  ASSERT_EQ(beziers_->segments, 4);
  EXPECT_EQ(beziers_->points[30], 360);
}

TEST_F(CScales, TheCallersKnotsTakeTheScalesOfTheCall) {
  options_.x_period = holdform_given(360);
  std::int64_t room = 0;
  holdform_knot_capacity(4, &room, &options_, nullptr);
  ASSERT_EQ(room, 5);
  const Row x(5);
  const Row y(5);
  const Row slopes(5);
  const std::vector<std::int32_t> degrees(5);
  const holdform_knots knots{row(x), row(y), row(slopes),
                             holdform_dense(degrees.data(), HOLDFORM_INT32, 1, 5)};
  ASSERT_EQ(holdform_fit_into(row(degrees_), row(sines_), knots, nullptr, &options_, nullptr),
            HOLDFORM_OK);
  EXPECT_EQ(value(knots, 450, &options_), 1);
  EXPECT_TRUE(std::isnan(value(knots, 450)));
}

TEST_F(CScales, AHandleKnowsFloat32EndsAndLoneSamples) {
  const std::array x{0.1F, 0.4F, 0.7F};
  fit(holdform_dense(x.data(), HOLDFORM_FLOAT32, 1, 3), {1, 2, 3});
  EXPECT_EQ(value(0.1), 1);
  EXPECT_EQ(value(0.7), 3);

  options_.lone_sample = 1;
  fit(row({0, 10}), {NAN, 7});
  EXPECT_EQ(value(10), 7);
}

TEST_F(CScales, EndsAndCrossings) {
  options_.extrapolate = "clamp";
  options_.fill_above = holdform_given(-5);
  options_.crossing = "last";
  const Row out(3);
  ASSERT_EQ(holdform_resample(row({300, 304, 302, 306}), row({0, 1000, 2000, 3000}),
                              row({299, 302, 307}), row(out), nullptr, &options_, nullptr),
            HOLDFORM_OK);
  EXPECT_EQ(out, (Row{0, 2000, -5}));
}

}  // namespace
