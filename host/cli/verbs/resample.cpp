#include <algorithm>
#include <memory>

#include "holdform/holdform.hpp"
#include "host/cli/job.hpp"
#include "host/cli/method_check.hpp"
#include "host/cli/precision.hpp"
#include "host/cli/sampler.hpp"
#include "host/cli/scales.hpp"
#include "host/cli/stored_views.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"

namespace holdform::cli {
namespace {

struct Arguments {
  io::InputOptions input;
  Options options;
  EvaluationArguments evaluation;
  RunArguments run;
  std::string command;
};

Summary resample_batch(const io::Batch& batch, const Points& at, std::span<const MutableView> out,
                       std::span<Status> status, const Arguments& arguments,
                       const Execution& execution, StatusLog& status_log) {
  StoredViews views(batch, arguments.options);
  std::vector<Variable> variables;
  const auto curves = static_cast<std::size_t>(batch.size());
  for (std::size_t y = 0; y < out.size(); ++y)
    variables.push_back(
        {views.y(static_cast<Index>(y)), out[y], status.subspan(y * curves, curves)});
  const Summary summary = resample_variables_into(views.x(), variables, views.points(at),
                                                  batch.with_extras(arguments.options),
                                                  arguments.evaluation.query, execution);
  // Model levels are nearly always in order, and the engine's own check says when they are not.
  if (!batch.layout.is_level_major || summary.failed == 0 ||
      std::ranges::count(status, Failure::unsorted_x, &Status::failure) == 0) {
    return summary;
  }
  io::Batch sorted = batch;
  io::sort_by_x(sorted);
  status_log.record_disorder(sorted);
  return resample_batch(sorted, at, out, status, arguments, execution, status_log);
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  check_method(arguments.options, arguments.input, comm);
  check_evaluation(arguments.evaluation);
  const bool fills_gaps = arguments.evaluation.fills_gaps;
  if (fills_gaps) io::require_csv(arguments.run.output, "--fill-gaps");
  const Query& query = arguments.evaluation.query;
  if (fills_gaps && query.crossing != Crossing::off)
    throw io::UsageError("--fill-gaps keeps each row's own y, and does not go with --crossing");
  check_query(arguments.options, query);
  std::vector<std::string> inputs = files_read(arguments.input);
  inputs.push_back(arguments.evaluation.at_file);

  const io::Format& format = io::sample_format(arguments.run.output);
  io::InputOptions input = arguments.input;
  if (query.quantity != Quantity::inverse)
    input.y_count = format.continues_input ? io::YCount::any : io::YCount::alike;
  // A coordinate says where the results are, so the scales and fills of y would falsify it.
  input.resamples_coordinates = query.quantity == Quantity::value && !arguments.options.log_y &&
                                !arguments.options.y_period && fills_of(query).empty();
  Job job(arguments.run, inputs, comm);
  const io::Metadata& metadata = job.load(input, arguments.options, query).metadata();
  check_precision(arguments.options, metadata);
  if (format.continues_input) job.status_log().excuse_empty_columns();
  Sampler sampler(arguments.evaluation, input.text, metadata, job.output(), format,
                  {.is_bounded = is_bounded(arguments.options, query, input),
                   .command = arguments.command,
                   .fills = fills_of(query),
                   .x_period = arguments.options.x_period.value_or(0)});
  job.choose_backend({{arguments.options}, sampler.targets(), query.quantity});
  const auto work = [&](const io::Batch& batch, std::span<Status> status) {
    const auto evaluate = [&](const Points& at, std::span<const MutableView> out) {
      return resample_batch(batch, at, out, status, arguments, job.execution(), job.status_log());
    };
    if (fills_gaps) sampler.take_x_of(batch);
    return sampler.write(batch.names, batch.layout, status, evaluate,
                         [&](Index curve, Index y) { return batch.extent_of(curve, y); });
  };
  job.for_each_batch(sampler.numbers_per_curve(), work, /*takes_level_major=*/!sampler.is_ragged());
  sampler.finish();
  return job.finish();
}

}  // namespace

Action declare_resample(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  arguments->command = command.line();
  declare_evaluation(command, arguments->evaluation);
  command.group("Points (give one)");
  command.flag("--fill-gaps", "Each row's own x, including the rows whose y is missing",
               [&evaluation = arguments->evaluation] { evaluation.fills_gaps = true; });
  declare_output(command, arguments->run,
                 "A " + io::sample_extensions() + " file (default: CSV on standard output)");
  declare_input(command, arguments->input);
  declare_method(command, arguments->options);
  declare_running(command, arguments->run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
