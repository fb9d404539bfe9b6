#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/cuda/emulator/emulator.hpp"
#include "tests/cuda/emulator/kernel.hpp"
#include "tests/cuda/emulator/memory.hpp"

namespace holdform::emulator {

/// A kernel launch, with its own copy of the arguments.
struct Grid {
  using Extent = std::array<std::uint32_t, 3>;

  const Kernel* kernel;
  Extent blocks;
  Extent threads;
  std::size_t dynamic_shared_bytes;
  std::vector<std::byte> parameters;
  int device;
};

/// Runs every thread to its end, or throws a Fault that names the kernel and the instruction.
Launch run(const Grid& grid, const Machine& machine, DeviceMemory& memory);

}  // namespace holdform::emulator
