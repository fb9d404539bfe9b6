// The suites on each real GPU. Without one, the whole program counts as skipped.
#include <gtest/gtest.h>

#include <iostream>

#include "holdform/cuda.hpp"
#include "tests/core/target.hpp"

holdform::test::Target holdform::test::target() {
  Target gpus;
  for (const gpu::Device& device : gpu::inventory().devices) {
    gpus.executions.push_back({.backend = Backend::cuda, .devices = {device.ordinal}});
  }
  return gpus;
}

int main(int argc, char** argv) {
  if (const auto found = holdform::gpu::inventory(); found.devices.empty()) {
    std::cout << "Skipped: " << found.problem << '\n';
    return 77;
  }
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
