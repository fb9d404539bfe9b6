#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/cli/arguments.hpp"
#include "host/cli/console.hpp"
#include "host/cli/status_log.hpp"
#include "host/engine/auto_backend.hpp"
#include "host/io/formats/source.hpp"
#include "host/io/output/output_file.hpp"

namespace holdform::cli {

/// Every file that these options read.
std::vector<std::string> files_read(const io::InputOptions& input);

/// What a verb does to each curve.
struct Work {
  std::vector<Options> methods{};  ///< None if the curves are fitted already.
  Index targets = 0;
  Quantity quantity = Quantity::value;
};

/// One run of a verb, from its input to its exit status: load(), choose_backend(),
/// for_each_batch(), finish(). If it ends any other way, no output file is touched.
class Job {
 public:
  /// Opens the outputs, so that a bad path is found before any work. None may be among `inputs`.
  Job(const RunArguments& arguments, const std::vector<std::string>& inputs,
      io::Communicator& comm);

  [[nodiscard]] io::OutputFile& output() { return *output_; }
  [[nodiscard]] const Execution& execution() const { return execution_; }

  /// The file of --report, or null, for a verb that has no statuses to put there.
  [[nodiscard]] io::OutputFile* report() { return report_ ? &*report_ : nullptr; }

  /// Opens the input, prints the remarks on it, and calls begin(). The scales must suit it, and the
  /// query says whether its points are sorted.
  io::Source& load(io::InputOptions input, const Options& options = {}, const Query& query = {});

  /// Settles `--backend auto` for the whole input. Every rank must call this.
  void choose_backend(const Work& work);

  /// Hands this rank's curves to `work` a batch at a time, and records the statuses that it fills.
  /// `results_per_curve` counts the numbers that `work` keeps for a curve and y, to size the
  /// batches.
  void for_each_batch(Index results_per_curve,
                      const std::function<Summary(const io::Batch&, std::span<Status>)>& work,
                      bool takes_level_major = false);

  /// For a verb that reads its curves some other way, and records them itself.
  StatusLog& begin(const io::Metadata& metadata);

  [[nodiscard]] StatusLog& status_log() { return status_log_.value(); }
  [[nodiscard]] io::Budget budget(Index results_per_curve) const;

  /// Puts the outputs in place, and prints the failures and the summary.
  ExitStatus finish();

 private:
  void find_devices();
  void report_fallback() const;

  Stopwatch stopwatch_;
  io::Communicator& comm_;
  Execution execution_;
  std::optional<engine::BackendScope> backend_;
  bool has_gpu_ = false;  ///< Known only once a GPU is wanted.
  std::optional<io::OutputFile> output_;
  std::optional<io::OutputFile> report_;
  std::optional<io::Source> source_;
  std::optional<StatusLog> status_log_;
};

}  // namespace holdform::cli
