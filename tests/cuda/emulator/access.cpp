// Loads, stores and atomics, each checked and counted.
#include <algorithm>
#include <bit>
#include <functional>

#include "tests/cuda/emulator/fault.hpp"
#include "tests/cuda/emulator/opcode.hpp"
#include "tests/cuda/emulator/warp.hpp"

namespace holdform::emulator {
namespace {

using std::uint64_t;

constexpr uint64_t sector_bytes = 32;

/// One instruction's accesses, `size` bytes in each lane.
class Request {
 public:
  Request(Warp& warp, const Instruction& instruction, std::size_t size)
      : warp_(warp), block_(*warp.block), instruction_(instruction), size_(size) {}

  const std::byte* read(int lane) {
    const auto [space, offset] = locate(lane);
    if (space == Space::global) return global(offset).read(offset - start_, size_);
    if (space == Space::shared) return block_.shared.read(offset, size_);
    if (space == Space::local) return within(local(lane), offset);
    if (space == Space::parameter) return within(block_.parameters, offset);
    return within(std::span(block_.kernel.constants), offset);
  }

  std::byte* write(int lane) {
    const auto [space, offset] = locate(lane);
    if (space == Space::global) return global(offset).write(offset - start_, size_);
    if (space == Space::shared) return block_.shared.write(offset, size_);
    if (space == Space::local) return within(local(lane), offset);
    throw Fault("write to read-only memory");
  }

  void count_traffic() {
    const std::span addresses(global_addresses_.data(), global_count_);
    if (!std::ranges::is_sorted(addresses)) std::ranges::sort(addresses);
    uint64_t previous = 0;
    for (const uint64_t address : addresses) {
      if (address != previous) block_.launch.bytes_used += static_cast<std::int64_t>(size_);
      if (address / sector_bytes != previous / sector_bytes) {
        block_.launch.bytes_moved += sector_bytes;
      }
      previous = address;
    }
  }

 private:
  [[nodiscard]] std::pair<Space, uint64_t> locate(int lane) const {
    uint64_t address = warp_.get<uint64_t>(instruction_.base, lane) + instruction_.offset;
    if (instruction_.is_shared)
      address = window(Space::shared) + static_cast<std::uint32_t>(address);
    if ((address & (size_ - 1)) != 0) throw Fault("misaligned access");
    return {static_cast<Space>(address >> space_shift), address % (1ULL << space_shift)};
  }

  Bytes& global(uint64_t address) {
    if (allocation_ == nullptr || address - start_ >= allocation_->size()) {
      std::tie(start_, allocation_) = block_.global.find(address, block_.launch.device);
    }
    global_addresses_[global_count_++] = address;
    return *allocation_;
  }

  [[nodiscard]] std::span<std::byte> local(int lane) const {
    const std::size_t bytes = block_.kernel.local_bytes;
    return std::span(warp_.local).subspan(lane * bytes, bytes);
  }

  template <class Byte>
  [[nodiscard]] Byte* within(std::span<Byte> space, uint64_t offset) const {
    if (offset + size_ > space.size()) throw Fault("out-of-bounds access");
    return &space[offset];
  }

  Warp& warp_;
  Block& block_;
  const Instruction& instruction_;
  std::size_t size_;
  uint64_t start_ = 0;
  Bytes* allocation_ = nullptr;
  std::array<uint64_t, std::size_t{2} * warp_size> global_addresses_;  // An atomic counts twice.
  std::size_t global_count_ = 0;
};

template <class T>
T value_at(const std::byte* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <class T>
void load(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  Request request(warp, instruction, instruction.operand_count * sizeof(T));
  for_each_lane(lanes, [&](int lane) {
    const std::byte* const bytes = request.read(lane);
    for (std::size_t i = 0; i < instruction.operand_count; ++i) {
      warp.set(instruction.operands[i], lane, value_at<T>(bytes + i * sizeof(T)));
    }
  });
  request.count_traffic();
}

template <class T>
void store(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  Request request(warp, instruction, instruction.operand_count * sizeof(T));
  for_each_lane(lanes, [&](int lane) {
    std::byte* const bytes = request.write(lane);
    for (std::size_t i = 0; i < instruction.operand_count; ++i) {
      const T value = warp.get<T>(instruction.operands[i], lane);
      std::memcpy(bytes + i * sizeof(T), &value, sizeof value);
    }
  });
  request.count_traffic();
}

/// `update` takes the old value and the instruction's one or two arguments.
template <class T, class Update>
Handler atomic(Update /*update*/) {
  return [](Warp& warp, const Instruction& instruction, LaneMask lanes) {
    Request request(warp, instruction, sizeof(T));
    for_each_lane(lanes, [&](int lane) {
      const T old = value_at<T>(request.read(lane));
      const T first = warp.get<T>(instruction.operands[1], lane);
      const T last = warp.get<T>(instruction.operands[instruction.operand_count - 1], lane);
      const auto updated = static_cast<T>(Update{}(old, first, last));
      std::memcpy(request.write(lane), &updated, sizeof updated);
      warp.set(instruction.operands[0], lane, old);
    });
    request.count_traffic();
  };
}

template <class T>
Handler atomic_instruction(Opcode& opcode) {
  if (opcode.take("add")) return atomic<T>([](uint64_t old, uint64_t a, T) { return old + a; });
  if (opcode.take("min")) return atomic<T>([](T old, T a, T) { return std::min(old, a); });
  if (opcode.take("max")) return atomic<T>([](T old, T a, T) { return std::max(old, a); });
  if (opcode.take("and")) return atomic<T>([](T old, T a, T) { return old & a; });
  if (opcode.take("or")) return atomic<T>([](T old, T a, T) { return old | a; });
  if (opcode.take("exch")) return atomic<T>([](T, T a, T) { return a; });
  if (opcode.take("cas")) return atomic<T>([](T old, T a, T b) { return old == a ? b : old; });
  return nullptr;
}

}  // namespace

Handler decode_access(Opcode& opcode, Instruction& instruction) {
  const bool is_fence = opcode.is("membar") || opcode.is("fence") || opcode.is("nanosleep");
  if (instruction.base == discard && !is_fence) return nullptr;
  // One warp runs at a time and nothing is cached, so every access is ordered and coherent.
  opcode.ignore({"volatile", "relaxed", "acquire", "release", "acq_rel", "sc", "cta", "gpu", "gl",
                 "nc", "ca", "cg", "cs"});
  if (is_fence) return [](Warp&, const Instruction&, LaneMask) {};

  opcode.ignore({"global", "local", "param", "const", "v2", "v4"});
  instruction.is_shared = opcode.take("shared");
  const std::string_view type = opcode.type();
  if (opcode.is("ld")) return for_storable(type, []<class T>(T) -> Handler { return load<T>; });
  if (opcode.is("st")) return for_storable(type, []<class T>(T) -> Handler { return store<T>; });
  if (opcode.is("atom")) {
    return for_integer(type, [&]<class T>(T) { return atomic_instruction<T>(opcode); });
  }
  return nullptr;
}

}  // namespace holdform::emulator
