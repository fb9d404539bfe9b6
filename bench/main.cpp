#include "bench/work.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("instruction_set",
                              std::string(name(holdform::instruction_sets().front())));
  holdform::bench::add_peers();
  holdform::bench::add_methods();
  holdform::bench::add_shapes();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
