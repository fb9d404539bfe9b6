// The state that instructions act on.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "tests/cuda/emulator/emulator.hpp"
#include "tests/cuda/emulator/kernel.hpp"
#include "tests/cuda/emulator/memory.hpp"

namespace holdform::emulator {

inline constexpr int warp_size = 32;

template <class Visit>
void for_each_lane(LaneMask lanes, Visit visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

/// What the warps of a block have in common.
struct Block {
  const Kernel& kernel;
  DeviceMemory& global;
  std::span<const std::byte> parameters;
  Launch& launch;
  Bytes shared{0};
  int votes = 0;  ///< The threads whose predicate held at the barrier just reached.
};

struct Warp {
  /// Lanes that are at the same instruction.
  struct Path {
    std::uint32_t next;
    LaneMask lanes;
  };
  using Values = std::array<std::uint64_t, warp_size>;

  Block* block = nullptr;
  LaneMask present = 0;  ///< The last warp of a block may be short.
  std::vector<Path> paths;
  std::span<Values> registers;
  std::vector<std::byte> local;

  /// A register's low bits.
  template <class T>
  [[nodiscard]] T get(Register source, int lane) const {
    const std::uint64_t bits = registers[source][lane];
    if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(bits);
    } else if constexpr (std::is_same_v<T, float>) {
      return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    } else {
      return static_cast<T>(bits);
    }
  }

  /// Signed values are extended, since PTX lets loads and conversions fill wider registers.
  template <class T>
  void set(Register target, int lane, T value) {
    if constexpr (std::is_same_v<T, double>) {
      registers[target][lane] = std::bit_cast<std::uint64_t>(value);
    } else if constexpr (std::is_same_v<T, float>) {
      registers[target][lane] = std::bit_cast<std::uint32_t>(value);
    } else {
      registers[target][lane] = static_cast<std::uint64_t>(static_cast<std::int64_t>(value));
    }
  }

  /// Those of the lanes in which a predicate holds.
  [[nodiscard]] LaneMask where(Register predicate, LaneMask lanes) const {
    LaneMask holds = 0;
    for_each_lane(lanes, [&](int lane) { holds |= (get<LaneMask>(predicate, lane) & 1U) << lane; });
    return holds;
  }
};

/// The handler that sets its first operand to `formula` of the others, lane by lane.
template <class Result, class... Arguments, class Formula>
Handler lanewise(Formula /*formula*/) {
  return [](Warp& warp, const Instruction& instruction, LaneMask lanes) {
    const auto operands = instruction.operands;
    [&]<std::size_t... index>(std::index_sequence<index...>) {
      for_each_lane(lanes, [&](int lane) {
        const auto value = Formula{}(warp.get<Arguments>(operands[index + 1], lane)...);
        warp.set(operands[0], lane, static_cast<Result>(value));
      });
    }(std::index_sequence_for<Arguments...>{});
  };
}

}  // namespace holdform::emulator
