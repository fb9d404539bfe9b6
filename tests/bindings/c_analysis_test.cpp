// The C API's audit, Bézier points, refinement and information, against the C++ ones.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "holdform/audit.h"
#include "holdform/audit.hpp"
#include "holdform/bezier.h"
#include "holdform/bezier.hpp"
#include "holdform/cuda.hpp"
#include "holdform/error_bound.hpp"
#include "holdform/info.h"
#include "holdform/surface.h"
#include "holdform/surface.hpp"
#include "tests/core/support/curves.hpp"

namespace holdform::test {
namespace {

template <class T>
std::vector<T> copy_of(const T* data, Index count) {
  return {data, data + count};
}

holdform_array rows(const Row& values, Index curves = 1) {
  return holdform_dense(values.data(), HOLDFORM_FLOAT64, curves, std::ssize(values) / curves);
}

/// Two by three curves of five points, of which one fails. `grid_` stores them in the opposite
/// order, so that no single stride numbers them.
class CAnalysis : public testing::Test {
 protected:
  CAnalysis() {
    HOLDFORM_DEFAULT_OPTIONS(&options_);
    for (Index curve = 0; curve < 6; ++curve) {
      for (Index j = 0; j < 5; ++j) {
        y_[curve * 5 + j] = curve == 4 ? inf : std::pow(x_[j], curve + 1) - 3 * x_[j];
        stored_[curve / 3 + 2 * (curve % 3) + 6 * j] = y_[curve * 5 + j];
      }
    }
  }
  ~CAnalysis() override {
    holdform_free(splines_);
    holdform_free_audit(audit_);
    holdform_free_beziers(beziers_);
    holdform_free_surface(surface_);
  }

  void expect_refused(holdform_error error, const char* mention) const {
    EXPECT_EQ(error, HOLDFORM_INVALID_ARGUMENT) << mention;
    EXPECT_NE(std::strstr(report_.message, mention), nullptr) << report_.message;
  }

  holdform_knots fitted() {
    holdform_fit(rows(x_), grid_, &splines_, nullptr, nullptr, nullptr);
    return holdform_knots_of(splines_);
  }

  const Row x_{0, 1, 2, 4, 9};
  Row y_ = Row(30);
  Row stored_ = Row(30);
  holdform_array grid_{stored_.data(), HOLDFORM_FLOAT64, 3, {2, 3, 5}, {1, 2, 6}, nullptr};
  holdform_options options_{};
  holdform_report report_{};
  holdform_splines* splines_ = nullptr;
  const holdform_audit_result* audit_ = nullptr;
  const holdform_beziers* beziers_ = nullptr;
  const holdform_surface* surface_ = nullptr;
};

TEST_F(CAnalysis, AuditsAGridInRowMajorOrder) {
  const Row tension{1, 0, 2, 0, 1};
  options_.family = "cubic";
  options_.slopes = "cslope";
  options_.tension = rows(tension);
  const Row dydx{0.25, nan, nan, 0, nan};
  options_.dydx = rows(dydx);
  const Audit expected =
      audit(x_, dense(y_.data(), 6, 5),
            {.family = Family::cubic, .slopes = "cslope", .tension = tension, .dydx = dydx});
  std::vector<holdform_status> status(6);
  ASSERT_EQ(holdform_audit(rows(x_), grid_, &audit_, status.data(), &options_, &report_),
            HOLDFORM_CURVES_FAILED);
  EXPECT_STREQ(report_.message, "1 of 6 curves failed");
  EXPECT_EQ(status[4].failure, HOLDFORM_INFINITE_VALUE);
  EXPECT_EQ(audit_->size, sizeof *audit_);
  EXPECT_EQ(show(copy_of(audit_->values, audit_->curves * audit_->measures)),
            show(expected.values));
  EXPECT_EQ(copy_of(audit_->totals, audit_->measures), expected.totals.values);
  EXPECT_EQ(copy_of(audit_->breaks, audit_->knots.x.shape[1]), expected.breaks);
  EXPECT_GT(audit_->totals[holdform_measure_index("convexity_breaks")], 0);
  ASSERT_EQ(audit_->distinct_degrees, std::ssize(expected.totals.degrees));
  for (Index i = 0; i < audit_->distinct_degrees; ++i)
    EXPECT_EQ(audit_->degree_counts[i], expected.totals.degrees.at(audit_->degrees[i]));

  Row out(12);
  holdform_evaluate_knots(audit_->knots, rows({0.5, 7}), rows(out, 6), nullptr, nullptr, nullptr);
  EXPECT_EQ(show(out), show(evaluate(expected.splines, Row{0.5, 7}).values));
}

TEST_F(CAnalysis, ARefusedAuditLeavesNoResult) {
  const auto run = [&](holdform_array x, holdform_array y) {
    return holdform_audit(x, y, &audit_, nullptr, &options_, &report_);
  };
  expect_refused(run({}, grid_), "x is missing");
  expect_refused(run(rows(x_), {}), "y is missing");
  expect_refused(run(rows(y_, 6), grid_), "x has 6 curves, but y has 2 x 3");
  options_.on_device = 1;
  expect_refused(run(rows(x_), grid_), "on_device");
  options_.on_device = 0;
  grid_.data = nullptr;
  expect_refused(run(rows(x_), grid_), "y is a null pointer");
  EXPECT_EQ(audit_, nullptr);
  expect_refused(holdform_audit(rows(x_), grid_, nullptr, nullptr, nullptr, &report_),
                 "result is null");
}

TEST_F(CAnalysis, TotalsAddUp) {
  AuditTotals expected;
  Row totals(measures().size());
  for (const Index first : {0, 10}) {
    const AuditTotals part = audit(x_, dense(&y_[first], 2, 5)).totals;
    expected += part;
    ASSERT_EQ(holdform_add_totals(totals.data(), part.values.data(), std::ssize(totals), nullptr),
              HOLDFORM_OK);
  }
  EXPECT_EQ(totals, expected.values);
  expect_refused(holdform_add_totals(totals.data(), totals.data(), 3, &report_), "has 3 entries");
  expect_refused(holdform_add_totals(totals.data(), nullptr, 3, &report_), "other is null");
}

TEST_F(CAnalysis, BoundsTheErrorOfEachSegment) {
  const holdform_knots knots = fitted();
  Row bounds(30, -1);
  holdform_array out = grid_;
  out.data = bounds.data();
  ASSERT_EQ(holdform_error_bound(knots, out, &report_), HOLDFORM_OK) << report_.message;
  const Splines last = fit(x_, dense(&y_[25], 1, 5));
  const auto knot = [&](Index j) {
    return Knot<>{last.x[j], last.y[j], last.slopes[j], static_cast<double>(last.degrees[j])};
  };
  for (Index j = 0; j < 4; ++j) EXPECT_EQ(bounds[5 + 6 * j], error_bound({knot(j), knot(j + 1)}));
  EXPECT_EQ(std::ranges::count_if(bounds, [](double bound) { return std::isnan(bound); }), 5 + 5);

  out.shape[2] = 4;
  expect_refused(holdform_error_bound(knots, out, &report_), "out has 4 points");
  out = grid_;
  out.data = nullptr;
  expect_refused(holdform_error_bound(knots, out, &report_), "out is a null pointer");
}

TEST_F(CAnalysis, GivesTheControlPoints) {
  const holdform_knots knots = fitted();
  const Splines splines = fit(x_, dense(y_.data(), 6, 5));
  for (const auto& [word, which] :
       {std::pair<const char*, ControlPoints>{"all", ControlPoints::all},
        {"four", ControlPoints::four},
        {nullptr, ControlPoints::four}}) {
    const Beziers expected = to_bezier(splines.view(), which);
    holdform_free_beziers(beziers_);
    ASSERT_EQ(holdform_to_bezier(knots, word, &beziers_, nullptr), HOLDFORM_OK);
    EXPECT_EQ(copy_of(beziers_->curve_offsets, beziers_->curves + 1), expected.curve_offsets);
    EXPECT_EQ(copy_of(beziers_->degrees, beziers_->segments), expected.degrees);
    ASSERT_EQ(copy_of(beziers_->segment_offsets, beziers_->segments + 1), expected.segment_offsets);
    for (std::size_t p = 0; p < expected.points.size(); ++p) {
      EXPECT_EQ(beziers_->points[2 * p], expected.points[p].x);
      EXPECT_EQ(beziers_->points[2 * p + 1], expected.points[p].y);
    }
  }
  holdform_free_beziers(beziers_);
  expect_refused(holdform_to_bezier(knots, "some", &beziers_, &report_), "one of: four, all");
  expect_refused(holdform_to_bezier({}, "all", &beziers_, &report_), "knots.x is missing");
  EXPECT_EQ(beziers_, nullptr);
}

TEST_F(CAnalysis, RefinesAGrid) {
  const Row x{0, 1, 2, 3}, y{0, 1, 2}, z{0, 10, 19, 27, -30, 9.9, 18.9, 20, 0, 10, 19, 27};
  holdform_refine_options options;
  HOLDFORM_DEFAULT_REFINE_OPTIONS(&options);
  const auto run = [&](const holdform_refine_options* own) {
    holdform_free_surface(surface_);
    return holdform_refine(rows(x), rows(y), rows(z, 3), &surface_, own, &report_);
  };
  const auto expect_as = [&](const RefineOptions& same) {
    const Surface expected = refine(x, y, dense(z.data(), 3, 4), same);
    EXPECT_EQ(copy_of(surface_->x, surface_->columns), expected.x);
    EXPECT_EQ(copy_of(surface_->y, surface_->rows), expected.y);
    EXPECT_EQ(copy_of(surface_->z, surface_->rows * surface_->columns), expected.z);
    EXPECT_EQ(surface_->lost_lines, std::ssize(expected.lost));
    for (const LostShape& lost : expected.lost) {
      EXPECT_EQ((lost.along_x ? surface_->lost_along_x : surface_->lost_along_y)[lost.line],
                lost.monotonicity * HOLDFORM_MONOTONICITY + lost.convexity * HOLDFORM_CONVEXITY);
    }
  };
  ASSERT_EQ(run(nullptr), HOLDFORM_OK);
  expect_as({});
  EXPECT_EQ(surface_->lost_lines, 1);
  options.levels = 2;
  options.slopes = "frey";
  options.as_published = 1;
  ASSERT_EQ(run(&options), HOLDFORM_OK);
  expect_as({2, "frey", true});

  options.levels = (Index{1} << 32) + 1;
  expect_refused(run(&options), "levels is out of range");
  options.size += 8;
  expect_refused(run(&options), "a later holdform");
  options.size = 0;
  expect_refused(run(&options), "HOLDFORM_DEFAULT_REFINE_OPTIONS");
  expect_refused(holdform_refine(rows(x), rows(y), grid_, &surface_, nullptr, &report_),
                 "z has rank 3");
}

TEST(CInformation, ListsTheLibrarysMethodsAndMeasures) {
  Index index = 0;
  for (const Method& expected : methods()) {
    const holdform_method& method = *holdform_method_at(index++);
    EXPECT_EQ(method.family, name(expected.family));
    EXPECT_EQ(method.slopes, expected.slopes);
    EXPECT_EQ(method.summary, expected.summary);
    EXPECT_EQ(method.is_default, expected.is_default);
    EXPECT_EQ(method.takes_tension, expected.takes_tension);
  }
  EXPECT_EQ(holdform_method_at(index), nullptr);
  EXPECT_EQ(holdform_method_at(-1), nullptr);

  index = 0;
  for (const Measure& expected : measures()) {
    const holdform_measure& measure = *holdform_measure_at(index);
    EXPECT_EQ(holdform_measure_index(measure.name), index++);
    EXPECT_EQ(measure.topic, expected.topic);
    EXPECT_EQ(measure.summary, expected.summary);
    EXPECT_EQ(measure.lower_is_better, expected.lower_is_better);
  }
  EXPECT_EQ(holdform_measure_at(index), nullptr);
  EXPECT_EQ(holdform_measure_index("beauty"), -1);
  EXPECT_EQ(holdform_measure_index(nullptr), -1);
}

TEST(CInformation, FindsTheHardware) {
  const holdform_hardware* hardware = nullptr;
  ASSERT_EQ(holdform_find_hardware(&hardware, nullptr), HOLDFORM_OK);
  EXPECT_EQ(hardware->threads, thread_count());
  EXPECT_EQ(hardware->instruction_set, name(instruction_sets().front()));
  EXPECT_EQ(hardware->gpu_count, std::ssize(gpu::inventory().devices));
  EXPECT_EQ(hardware->gpu_problem, gpu::inventory().problem);
  holdform_free_hardware(hardware);
}

}  // namespace
}  // namespace holdform::test
