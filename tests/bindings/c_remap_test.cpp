#include <gtest/gtest.h>

#include <array>
#include <string>

#include "holdform/remap.h"

namespace {

TEST(CRemap, ConservesAmountsAndNamesABadOption) {
  const std::array<double, 4> edges{0, 1, 2, 4};
  const std::array<double, 6> amounts{1, 3, 2, 1, -9, 2};
  const std::array<double, 3> new_edges{0, 3, 5};
  std::array<double, 4> out{};
  holdform_remap_options options;
  HOLDFORM_DEFAULT_REMAP_OPTIONS(&options);
  options.amounts = 1;
  options.outside = options.missing_layers = "zero";
  options.missing = holdform_given(-9);
  holdform_report report;
  const auto call = [&] {
    return holdform_remap(holdform_dense(edges.data(), HOLDFORM_FLOAT64, 1, 4),
                          holdform_dense(amounts.data(), HOLDFORM_FLOAT64, 2, 3),
                          holdform_dense(new_edges.data(), HOLDFORM_FLOAT64, 1, 3),
                          holdform_dense(out.data(), HOLDFORM_FLOAT64, 2, 2), nullptr, &options,
                          &report);
  };
  ASSERT_EQ(call(), HOLDFORM_OK) << report.message;
  EXPECT_EQ(report.curves, 2);
  const std::array<double, 4> expected{5, 1, 2, 1};
  for (std::size_t i = 0; i < out.size(); ++i) EXPECT_DOUBLE_EQ(out[i], expected[i]);

  options.missing_layers = "clamp";
  EXPECT_EQ(call(), HOLDFORM_INVALID_ARGUMENT);
  EXPECT_TRUE(std::string(report.message).starts_with("missing_layers is"));
  options.size = 0;
  EXPECT_EQ(call(), HOLDFORM_INVALID_ARGUMENT);
}

}  // namespace
