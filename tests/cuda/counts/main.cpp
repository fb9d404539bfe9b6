// holdform_cuda_counts: the figures of docs/gpu.md, as its tables or as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string_view>
#include <vector>

#include "tests/cuda/counts/counts.hpp"

namespace holdform::counts {
namespace {

constexpr const char* usage = R"(Usage: holdform_cuda_counts [--json] [JOB]

Runs the CUDA kernels on the emulator, and prints what they move and compute for each curve.
JOB keeps the jobs whose names start with it, such as fit/opt. docs/gpu.md defines the figures.
)";

std::vector<Job> every_job() {
  std::vector<Job> jobs;
  const auto add = [&](Family family, const char* rule, Batch batch, std::vector<int> lengths) {
    for (const bool resamples : {false, true}) {
      for (const int points : lengths) jobs.push_back({resamples, family, rule, points, batch});
    }
  };
  for (const Batch batch : {Batch::dense, Batch::ragged, Batch::missing, Batch::point_major}) {
    add(Family::variable, "opt", batch, {32, 137, 1024});
    add(Family::cubic, "pchip", batch, {32, 137, 1024});
  }
  add(Family::variable, "opt", Batch::dense, {4096});
  add(Family::variable, "brodlie", Batch::dense, {32});
  add(Family::variable, "minimal", Batch::dense, {32, 137});
  for (Job job : std::vector(jobs)) {
    if (job.batch != Batch::dense || job.points > 1024 ||
        (job.rule != "opt" && job.rule != "pchip"))
      continue;
    job.is_float32 = job.is_single = true;
    jobs.push_back(job);
  }
  return jobs;
}

/// Peak rates from NVIDIA's data sheets, for the L40S and the SXM boards with 80 GB.
struct Gpu {
  double bytes_per_second;
  double fp64_per_second;
  double issued_per_second;

  /// In 10^6 curves a second: the lower of what memory and the arithmetic allow. In single
  /// precision every instruction counts, against the rate at which any are issued.
  [[nodiscard]] std::string bound(const Job& job, const Counts& counts) const {
    const double memory = bytes_per_second / counts.bytes;
    const double arithmetic = job.is_single ? issued_per_second / (32 * counts.instructions)
                                            : fp64_per_second / counts.fp64_slots;
    return fmt::format("{:.0f} ({})", std::min(memory, arithmetic) / 1e6,
                       memory < arithmetic ? "memory" : (job.is_single ? "issue" : "FP64"));
  }
};

constexpr Gpu a100{2039e9, 4.85e12, 19.5e12};
constexpr Gpu h100{3350e9, 16.75e12, 33.5e12};
constexpr Gpu l40s{864e9, 45.8e12 / 64, 45.8e12};

struct Result {
  Job job;
  Counts counts;
};

void print_json(const std::vector<Result>& results) {
  std::vector<std::string> objects;
  objects.reserve(results.size());
  for (const auto& [job, counts] : results) {
    const Resources resources = counts.resources();
    objects.push_back(fmt::format(
        R"(  {{"job": "{}", "points": {}, "bytes": {:.1f}, "compulsory_bytes": {:.1f}, )"
        R"("fp64_slots": {:.1f}, "imbalance": {:.3f}, "resident_warps": {}, "instructions": {:.1f}, )"
        R"("registers": {}, "shared_bytes": {}, "stack_bytes": {}, "spilled_bytes": {}}})",
        job.name(), job.points, counts.bytes, counts.compulsory_bytes, counts.fp64_slots,
        counts.imbalance, counts.resident_warps(), counts.instructions, resources.registers,
        counts.busiest.shared_bytes, resources.stack_bytes, resources.spilled_bytes));
  }
  fmt::print("[\n{}\n]\n", fmt::join(objects, ",\n"));
}

void print_tables(const std::vector<Result>& results) {
  fmt::print(
      "| Job | Points | Bytes over compulsory | FP64 slots | Imbalance | Registers | Shared bytes "
      "| Resident warps | A100 bound | H100 bound | L40S bound "
      "|\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  for (const auto& [job, counts] : results) {
    if (job.batch != Batch::dense) continue;
    fmt::print("| {} | {} | {:.2f} | {:.0f} | {:.2f} | {} | {} | {} | {} | {} | {} |\n", job.name(),
               job.points, counts.bytes / counts.compulsory_bytes, counts.fp64_slots,
               counts.imbalance, counts.resources().registers, counts.busiest.shared_bytes,
               counts.resident_warps(), a100.bound(job, counts), h100.bound(job, counts),
               l40s.bound(job, counts));
  }
  fmt::print("\n| Bytes over compulsory | 32 points | 137 | 1,024 |\n|---|--:|--:|--:|");
  std::string row;
  for (const auto& [job, counts] : results) {
    if (job.batch == Batch::dense) continue;
    if (job.name() != row) fmt::print("\n| {} |", row = job.name());
    fmt::print(" {:.2f} |", counts.bytes / counts.compulsory_bytes);
  }
  fmt::print("\n");
}

int run(const std::vector<std::string_view>& arguments) {
  bool as_json = false;
  std::string_view wanted;
  for (const std::string_view argument : arguments) {
    if (argument == "--json") {
      as_json = true;
    } else if (!argument.starts_with('-') && wanted.empty()) {
      wanted = argument;
    } else {
      std::fputs(usage, argument == "--help" ? stdout : stderr);
      return argument == "--help" ? 0 : 2;
    }
  }
  std::vector<Result> results;
  for (const Job& job : every_job()) {
    if (job.name().starts_with(wanted)) results.push_back({job, count(job)});
  }
  if (results.empty()) {
    fmt::print(stderr, "holdform_cuda_counts: no job's name starts with {}\n", wanted);
    return 2;
  }
  (as_json ? print_json : print_tables)(results);
  return 0;
}

}  // namespace
}  // namespace holdform::counts

int main(int argc, char** argv) {
  try {
    return holdform::counts::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "holdform_cuda_counts: %s\n", error.what());
    return 1;
  }
}
