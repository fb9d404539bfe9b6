#include <algorithm>
#include <limits>
#include <memory>

#include "holdform/holdform.hpp"
#include "host/cli/job.hpp"
#include "host/cli/sampler.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/saved/reader.hpp"

namespace holdform::cli {
namespace {

struct Arguments {
  std::string fit;
  io::TextOptions text;
  EvaluationArguments evaluation;
  RunArguments run;
};

io::SavedFit open_saved_fit(const std::string& path) {
  if (path == "-")
    throw io::UsageError("a saved fit cannot come from standard input; name its file");
  io::InputFile file(path);
  if (!io::input_format(file).holds_saved_fits) io::throw_not_a_fit(path);
  return io::SavedFit(path);
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  check_evaluation(arguments.evaluation);
  const Query& query = arguments.evaluation.query;
  if (query.crossing != Crossing::off && query.quantity != Quantity::inverse) {
    throw io::UsageError(
        "a saved fit is sorted by x, so --crossing goes only with --inverse; for an x that doubles "
        "back, resample the input");
  }
  const io::Format& format = io::sample_format(arguments.run.output);
  Job job(arguments.run, {arguments.fit, arguments.evaluation.at_file}, comm);
  const io::SavedFit saved = open_saved_fit(arguments.fit);
  const io::Metadata& metadata = saved.metadata();
  StatusLog& status_log = job.begin(metadata);
  Sampler sampler(arguments.evaluation, arguments.text, metadata, job.output(), format,
                  {.x_period = saved.scales().x_period});
  job.choose_backend({{}, sampler.targets(), query.quantity});

  io::Names names;
  Splines splines;
  std::vector<Status> status;
  const auto sample = [&](const Points& at, std::span<const MutableView> out) {
    Samples samples = evaluate(splines, at, query, job.execution());
    std::ranges::copy(samples.values, static_cast<double*>(out[0].data));
    std::ranges::copy(samples.status, status.begin());
    for (const std::int32_t degree : splines.degrees)
      samples.summary.highest_degree = std::max(samples.summary.highest_degree, degree);
    return samples.summary;
  };
  const auto extent = [&](Index curve, Index /*y*/) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    if (!splines.status[curve].ok()) return std::pair{none, none};
    return std::pair{splines.x[splines.offsets[curve]], splines.x[splines.offsets[curve + 1] - 1]};
  };

  const io::CurveRange share{metadata.curves * comm.rank() / comm.size(),
                             metadata.curves * (comm.rank() + 1) / comm.size()};
  const io::Budget budget = job.budget(sampler.numbers_per_curve());
  std::optional<Progress> progress(std::in_place, comm.is_root() && !job.output().is_terminal(),
                                   "curves");
  for (io::CurveRange rest = share; saved.read(rest, budget, names, splines);) {
    status.resize(splines.status.size());
    const Summary summary = sampler.write(names, {}, status, sample, extent);
    status_log.record(names, status, summary);
    progress->update(rest.begin - share.begin, share.end - share.begin);
    comm.poll();
  }
  progress.reset();
  sampler.finish();
  return job.finish();
}

}  // namespace

Action declare_eval(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  command.operand("FIT", "A file from `holdform fit -o FIT.h5`", arguments->fit);
  declare_evaluation(command, arguments->evaluation);
  declare_output(command, arguments->run,
                 "A .csv, .csv.gz, .npy or .h5 file (default: CSV on standard output)");
  declare_text(command, arguments->text);
  declare_running(command, arguments->run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
