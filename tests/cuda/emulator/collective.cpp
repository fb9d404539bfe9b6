// Instructions in which the lanes of a warp, or the threads of a block, meet.
#include "tests/cuda/emulator/fault.hpp"
#include "tests/cuda/emulator/opcode.hpp"
#include "tests/cuda/emulator/warp.hpp"

namespace holdform::emulator {
namespace {

enum class Shuffle : std::uint8_t { up, down, butterfly, indexed };

/// `shfl.sync d|p, value, distance, limits, mask`, where p is optional.
template <Shuffle kind>
void shuffle(Warp& warp, const Instruction& instruction, LaneMask lanes) {
  const auto arguments = std::span(instruction.operands).subspan(instruction.result_count);
  const Warp::Values values = warp.registers[arguments[0]];
  for_each_lane(lanes, [&](int lane) {
    const int distance = warp.get<int>(arguments[1], lane) & 31;
    const int limits = warp.get<int>(arguments[2], lane);
    const int segment = limits >> 8 & 31;
    const int limit = (lane & segment) | (limits & 31 & ~segment);
    int source = (lane & segment) | (distance & ~segment);
    if (kind == Shuffle::up) source = lane - distance;
    if (kind == Shuffle::down) source = lane + distance;
    if (kind == Shuffle::butterfly) source = lane ^ distance;
    const bool in_range = kind == Shuffle::up ? source >= limit : source <= limit;
    warp.set(instruction.operands[0], lane, values.at(in_range ? source : lane));
    if (instruction.result_count == 2) warp.set(instruction.operands[1], lane, in_range);
  });
}

/// `tally` takes the lanes that voted yes and all that voted.
template <class Tally>
Handler vote(Tally /*tally*/) {
  return [](Warp& warp, const Instruction& instruction, LaneMask lanes) {
    const LaneMask ayes = warp.where(instruction.operands[1], lanes);
    for_each_lane(lanes, [&](int lane) {
      const LaneMask voters = warp.get<LaneMask>(instruction.operands[2], lane) & lanes;
      warp.set(instruction.operands[0], lane, Tally{}(ayes & voters, voters));
    });
  };
}

/// `tally` takes the number of threads that voted yes and the number in the block.
template <class Tally>
Handler block_vote(Tally /*tally*/) {
  return [](Warp& warp, const Instruction& instruction, LaneMask lanes) {
    const auto result = Tally{}(warp.block->votes, warp.block->launch.threads_per_block);
    for_each_lane(lanes, [&](int lane) { warp.set(instruction.operands[0], lane, result); });
  };
}

void only_wait(Warp& /*warp*/, const Instruction& /*instruction*/, LaneMask /*lanes*/) {}

Handler warp_instruction(Opcode& opcode) {
  if (opcode.is("bar")) return only_wait;
  if (opcode.take("up")) return shuffle<Shuffle::up>;
  if (opcode.take("down")) return shuffle<Shuffle::down>;
  if (opcode.take("bfly")) return shuffle<Shuffle::butterfly>;
  if (opcode.take("idx")) return shuffle<Shuffle::indexed>;
  if (opcode.take("ballot")) return vote([](LaneMask ayes, LaneMask) { return ayes; });
  if (opcode.take("any")) return vote([](LaneMask ayes, LaneMask) { return ayes != 0; });
  if (opcode.take("all")) return vote([](LaneMask ayes, LaneMask all) { return ayes == all; });
  return nullptr;
}

Handler block_instruction(Opcode& opcode, const Instruction& instruction) {
  if (opcode.take("sync") && instruction.operand_count == 1) return only_wait;
  if (!opcode.take("red") || instruction.operand_count != 3) return nullptr;
  if (opcode.take("popc")) return block_vote([](int ayes, std::int64_t) { return ayes; });
  if (opcode.take("or")) return block_vote([](int ayes, std::int64_t) { return ayes != 0; });
  if (opcode.take("and")) return block_vote([](int ayes, std::int64_t all) { return ayes == all; });
  return nullptr;
}

}  // namespace

Handler decode_collective(Opcode& opcode, Instruction& instruction) {
  if (opcode.is("trap")) {
    return [](Warp&, const Instruction&, LaneMask lanes) {
      if (lanes != 0) throw Fault("trap");
    };
  }
  if (instruction.guard != discard) return nullptr;
  if (opcode.is("shfl") || opcode.is("vote") || (opcode.is("bar") && opcode.take("warp"))) {
    instruction.flow = Flow::collective;
    return opcode.take("sync") ? warp_instruction(opcode) : nullptr;
  }
  if (opcode.is("bar") || opcode.is("barrier")) {
    instruction.flow = Flow::barrier;
    return block_instruction(opcode, instruction);
  }
  return nullptr;
}

}  // namespace holdform::emulator
