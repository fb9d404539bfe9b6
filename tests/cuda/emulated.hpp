// The fixture for tests that only the emulator can run.
#pragma once

#include <gmock/gmock.h>

#include "tests/cuda/comparison.hpp"
#include "tests/cuda/emulator/emulator.hpp"

namespace holdform::test {

class Emulated : public testing::Test {
 protected:
  static Execution on_gpu() { return {.backend = Backend::cuda}; }

  void SetUp() override { emulator::reset(); }

  void TearDown() override {
    EXPECT_EQ(emulator::record().live_resources, 0);
    emulator::reset();
  }
};

}  // namespace holdform::test
