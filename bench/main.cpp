#include <string_view>

#include "bench/jobs.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  using holdform::bench::instruction_set;
  constexpr std::string_view flag = "--instruction_set=";
  if (const std::string_view last = argv[argc - 1]; last.starts_with(flag)) {
    instruction_set = holdform::parse<holdform::InstructionSet>(last.substr(flag.size()));
    --argc;
  }
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("instruction_set", std::string(name(instruction_set)));
  holdform::bench::add_peers();
  holdform::bench::add_methods();
  holdform::bench::add_shapes();
  holdform::bench::add_grid();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
