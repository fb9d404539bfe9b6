// Threads inside the library and around it. Also runs under ThreadSanitizer.
#include <omp.h>

#include <thread>

#include "tests/core/support/backend_test.hpp"

namespace holdform::test {
namespace {

class Threads : public testing::Test {
 protected:
  Threads() : batch_(curves()), expected_(run(1)) {}

  [[nodiscard]] Samples run(int threads) const {
    return resample(batch_.x.view(), batch_.y.view(), Evenly{9}, {}, {}, on(threads));
  }

  static Execution on(int threads) { return {.backend = Backend::cpu, .threads = threads}; }

  Batch batch_;
  Samples expected_;

 private:
  // Not scaled: a small batch would stay on one thread.
  static Curves curves() {
    Random random(40);
    Curves curves = random.curves(5001, 2, 40);
    for (std::size_t i = 0; i < curves.size(); i += 5) curves[i] = random.dirtied(curves[i]);
    curves.push_back(random.curve(Shape::rough, 5000));
    return curves;
  }
};

TEST_F(Threads, TheirNumberDoesNotMatter) {
  const Splines splines = fit(batch_.x.view(), batch_.y.view(), {}, on(1));
  for (const int threads : {2, 7}) {
    const Samples samples = run(threads);
    EXPECT_TRUE(same_bits(samples, expected_));
    EXPECT_EQ(samples.summary, expected_.summary);
    EXPECT_TRUE(same_bits(fit(batch_.x.view(), batch_.y.view(), {}, on(threads)), splines));
    EXPECT_TRUE(same_bits(evaluate(splines, Evenly{9}, {}, on(threads)), expected_));
  }
}

TEST_F(Threads, TheirNumberMattersToNoMethod) {
  const Batch batch(Random(41).curves(scaled(3001), 8, 24));
  for (const Options& options : every_method()) {
    EXPECT_TRUE(same_bits(fit(batch.x.view(), batch.y.view(), options, on(3)),
                          fit(batch.x.view(), batch.y.view(), options, on(1))))
        << show(options);
  }
}

TEST_F(Threads, OneLongCurveIsTheSameOnAnyNumber) {
  const Curve curve = Random(42).curve(Shape::rough, 100'001);
  EXPECT_TRUE(same_bits(resample(curve.x, curve.y, Evenly{100'003}, {}, {}, on(3)),
                        resample(curve.x, curve.y, Evenly{100'003}, {}, {}, on(1))));
}

TEST_F(Threads, ManyMayCallAtOnce) {
  std::vector<Samples> results(3);
  std::vector<std::thread> callers;
  for (Samples& result : results) callers.emplace_back([this, &result] { result = run(2); });
  for (std::thread& caller : callers) caller.join();
  for (const Samples& result : results) EXPECT_TRUE(same_bits(result, expected_));
}

TEST_F(Threads, ACallWorksInsideAParallelRegion) {
  std::vector<Samples> results(2);
#pragma omp parallel for num_threads(2)
  for (int i = 0; i < 2; ++i) results[i] = run(0);
  for (const Samples& result : results) EXPECT_TRUE(same_bits(result, expected_));
}

TEST_F(Threads, TheCallersLimitIsFollowedAndKept) {
  const int original = omp_get_max_threads();
  omp_set_num_threads(3);
  EXPECT_EQ(thread_count(), 3);
  EXPECT_EQ(thread_count(on(2)), 2);
  EXPECT_TRUE(same_bits(run(2), expected_));
  EXPECT_EQ(omp_get_max_threads(), 3);
  omp_set_num_threads(original);
}

}  // namespace
}  // namespace holdform::test
