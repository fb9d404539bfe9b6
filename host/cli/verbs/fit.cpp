#include <algorithm>
#include <memory>

#include "holdform/holdform.hpp"
#include "host/cli/job.hpp"
#include "host/cli/method_check.hpp"
#include "host/cli/precision.hpp"
#include "host/cli/scales.hpp"
#include "host/cli/stored_views.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/output/bezier_writer.hpp"
#include "host/io/strings.hpp"

namespace holdform::cli {
namespace {

struct Arguments {
  io::InputOptions input;
  Options options;
  std::optional<ControlPoints> bezier;
  RunArguments run;
};

io::KnotPlan plan_knots(const io::Metadata& metadata, const Options& options) {
  Scales scales = scales_of({}, options);
  scales.has_float32_x = metadata.has_float32_x || options.precision == Precision::float32;
  return {knot_capacity(metadata.longest, options), io::record_of(options), std::string(version()),
          scales};
}

/// Only a saved fit has a place for its scales.
void note_scales(const Options& options) {
  std::vector<std::string> facts;
  if (const std::string plane = describe_plane(options); !plane.empty())
    facts.push_back("slopes and degrees are those of " + plane);
  if (options.x_period) facts.emplace_back("the last knot is the first, one period on");
  if (options.y_period) facts.emplace_back("each segment takes the short way round");
  if (facts.empty()) return;
  say(fmt::format("note: {}; this output does not record the scales, but -o FIT.h5 does",
                  io::join(facts, "; ")));
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  check_method(arguments.options, arguments.input, comm);
  if (arguments.bezier) io::require_csv(arguments.run.output, "--bezier");
  // Refuses the scales that have no such form, before a long read.
  if (arguments.bezier) to_bezier(Splines{.scales = scales_of({}, arguments.options)}.view());
  const io::WriteKnots make_writer = io::knot_writer_for(arguments.run.output);
  Job job(arguments.run, files_read(arguments.input), comm);
  const io::Metadata& metadata = job.load(arguments.input, arguments.options).metadata();
  check_precision(arguments.options, metadata);
  const auto writer =
      arguments.bezier
          ? io::make_bezier_writer(job.output(), metadata, *arguments.bezier)
          : make_writer(job.output(), metadata, plan_knots(metadata, arguments.options));
  job.choose_backend({{arguments.options}});
  job.for_each_batch(0, [&](const io::Batch& batch, std::span<Status> status) {
    StoredViews views(batch, arguments.options);
    const Splines splines =
        fit(views.x(), views.y(), batch.with_extras(arguments.options), job.execution());
    writer->write(batch.names, splines);
    std::ranges::copy(splines.status, status.begin());
    return splines.summary;
  });
  writer->finish();
  if (comm.is_root() && !arguments.bezier &&
      !io::sample_format(arguments.run.output).holds_saved_fits)
    note_scales(arguments.options);
  return job.finish();
}

}  // namespace

Action declare_fit(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  declare_output(command, arguments->run,
                 "A .csv, .csv.gz or .npy file, or .h5 to save the fit for `holdform eval` "
                 "(default: CSV on standard output)");
  command.option(
      "--bezier", "four|all",
      "Write each segment's Bezier control points instead: the four that define it, or all",
      [&bezier = arguments->bezier](const std::string& word) {
        if (word != "four" && word != "all")
          throw io::UsageError("{} is not one of four|all", io::excerpt(word));
        bezier = word == "all" ? ControlPoints::all : ControlPoints::four;
      });
  declare_input(command, arguments->input);
  declare_method(command, arguments->options);
  declare_running(command, arguments->run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
