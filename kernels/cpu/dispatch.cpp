// Chooses among the instruction sets at run time, so that one binary suits every node.
#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/remap_column.hpp"

namespace holdform {
namespace cpu {

namespace baseline {
extern const Kernels kernels;
extern const RemapKernels remap_kernels;
}  // namespace baseline
namespace avx2 {
extern const Kernels kernels;
extern const RemapKernels remap_kernels;
}  // namespace avx2
namespace avx512 {
extern const Kernels kernels;
extern const RemapKernels remap_kernels;
}  // namespace avx512

namespace {

constexpr InstructionSet fastest_first[] = {InstructionSet::avx512, InstructionSet::avx2,
                                            InstructionSet::baseline};

const Kernels* if_usable(InstructionSet instruction_set) {
#if defined(HOLDFORM_AVX512)
  if (instruction_set == InstructionSet::avx512 && __builtin_cpu_supports("avx512f"))
    return &avx512::kernels;
#endif
#if defined(HOLDFORM_AVX2)
  if (instruction_set == InstructionSet::avx2 && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("fma"))
    return &avx2::kernels;
#endif
  return instruction_set == InstructionSet::baseline ? &baseline::kernels : nullptr;
}

}  // namespace

const Kernels* kernels_for(InstructionSet instruction_set) {
  for (const InstructionSet candidate : fastest_first) {
    if (instruction_set != candidate && instruction_set != InstructionSet::automatic) continue;
    if (const Kernels* kernels = if_usable(candidate)) return kernels;
  }
  return nullptr;
}

const RemapKernels& remap_kernels_for([[maybe_unused]] InstructionSet instruction_set) {
#if defined(HOLDFORM_AVX512)
  if (kernels_for(instruction_set) == &avx512::kernels) return avx512::remap_kernels;
#endif
#if defined(HOLDFORM_AVX2)
  if (kernels_for(instruction_set) == &avx2::kernels) return avx2::remap_kernels;
#endif
  return baseline::remap_kernels;
}

}  // namespace cpu

std::vector<InstructionSet> instruction_sets() {
  std::vector<InstructionSet> usable;
  for (const InstructionSet candidate : cpu::fastest_first) {
    if (cpu::if_usable(candidate) != nullptr) usable.push_back(candidate);
  }
  return usable;
}

}  // namespace holdform
