#include <fmt/core.h>

#include <memory>

#include "holdform/cuda.hpp"
#include "holdform/options.hpp"
#include "host/cli/console.hpp"
#include "host/cli/launch.hpp"
#include "host/cli/self_test.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/netcdf/netcdf.hpp"
#include "kernels/cuda/cost_model.hpp"

namespace holdform::cli {
namespace {

std::string line(std::string_view topic, std::string_view text) {
  return fmt::format("{:18}{}\n", topic, text);
}

std::string describe_cpu() {
  std::string sets;
  for (const InstructionSet set : instruction_sets()) {
    sets += sets.empty() ? fmt::format("{} (in use)", name(set)) : fmt::format(", {}", name(set));
  }
  return line("instruction sets", sets) + line("threads", std::to_string(thread_count()));
}

std::string describe_gpus() {
  const gpu::Inventory inventory = gpu::inventory();
  if (inventory.devices.empty()) return line("cuda", "not available: " + inventory.problem);
  std::string text;
  for (const gpu::Device& device : inventory.devices) {
    text += line(fmt::format("cuda device {}", device.ordinal),
                 fmt::format("{}, compute capability {}.{}, {} MiB", device.name,
                             device.compute_capability / 10, device.compute_capability % 10,
                             device.memory >> 20));
    if (gpu::has_slow_fp64(device.compute_capability)) text += line("", gpu::slow_fp64_advice);
  }
  return text;
}

std::string describe_methods() {
  std::string text;
  for (const std::string_view family : names<Family>()) {
    std::string rules;
    for (const Method& method : methods()) {
      if (name(method.family) != family) continue;
      rules += fmt::format("{}{}{}", rules.empty() ? "" : ", ", method.slopes,
                           method.is_default ? " (default)" : "");
    }
    if (!rules.empty()) text += line(fmt::format("family {}", family), rules);
  }
  return text;
}

}  // namespace

Action declare_info(Command& command) {
  const auto tests = std::make_shared<bool>(false);
  command.flag("--self-test",
               "Check that each GPU and instruction set gives the portable code's bits",
               [tests] { *tests = true; });
  return [tests](io::Communicator& /*comm*/) {
    print(line("holdform", version()) + describe_cpu() + describe_gpus() +
          line("mpi", find_mpi_module().value_or("not built")) +
          line("netcdf", io::netcdf::library_version().value_or("not built")) + describe_methods());
    return !*tests || self_test() ? success : failure;
  };
}

}  // namespace holdform::cli
