#include <cstdlib>

#include "tests/core/target.hpp"

namespace holdform::test {

Target target() {
  Target cpu;
  for (const InstructionSet set : instruction_sets()) {
    cpu.executions.push_back({.backend = Backend::cpu, .instruction_set = set});
  }
  // Below 1 under a sanitizer or an emulator; above 1 to search harder for a fault.
  if (const char* scale = std::getenv("HOLDFORM_TEST_SCALE")) cpu.scale = std::atof(scale);
  return cpu;
}

}  // namespace holdform::test
