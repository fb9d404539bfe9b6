// The one test that links GSL.
#include <gsl/gsl_interp.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "tests/core/support/curves.hpp"

namespace holdform::test {
namespace {

TEST(Steffen, AgreesWithGsl) {
  constexpr int points = 41;
  const Curves curves = Random(90).curves(2000, 3, 30);
  const Batch batch(curves);
  const Samples samples = resample(batch.x.view(), batch.y.view(), Evenly{points},
                                   {.family = Family::cubic, .slopes = "steffen"});
  for (Index i = 0; i < samples.size(); ++i) {
    const auto& [x, y] = curves[i];
    const std::unique_ptr<gsl_interp, void (*)(gsl_interp*)> peer(
        gsl_interp_alloc(gsl_interp_steffen, x.size()), gsl_interp_free);
    gsl_interp_init(peer.get(), x.data(), y.data(), x.size());
    const double height = std::max(std::ranges::max(y), -std::ranges::min(y));
    for (int j = 0; j < points; ++j) {
      const double at = Evenly{points}.point(j, x.front(), x.back());
      ASSERT_NEAR(samples[i][j], gsl_interp_eval(peer.get(), x.data(), y.data(), at, nullptr),
                  1e-12 * height)
          << show(curves[i]);
    }
  }
}

}  // namespace
}  // namespace holdform::test
