#include <algorithm>
#include <cmath>
#include <filesystem>
#include <memory>
#include <numeric>

#include "host/cli/job.hpp"
#include "host/cli/method_check.hpp"
#include "host/cli/plot/figure.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/limits.hpp"
#include "host/io/strings.hpp"

namespace holdform::cli {
namespace {

constexpr Index usual_panels = 12;

struct Arguments {
  io::InputOptions input;
  RuleArguments rules;
  std::vector<std::string> only;
  std::optional<Index> first;
  std::optional<Index> columns;
  int derivative = 0;
  RunArguments run;
};

/// The places in the input of the curves with these names, in the order asked for.
std::vector<Index> find_curves(io::Source& source, const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  std::ranges::transform(wanted, std::back_inserter(names), io::clean_name);
  std::vector<Index> places(names.size(), -1);
  std::vector<std::string> examples;
  io::Batch batch;
  for (io::CurveRange rest{0, source.metadata().curves};
       std::ranges::count(places, -1) > 0 && source.read(rest, {}, batch);) {
    for (Index curve = 0; curve < batch.size(); ++curve) {
      std::string name = batch.names[curve];
      std::ranges::replace(name, io::Names::separator, ',');
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (places[i] < 0 && names[i] == name) places[i] = batch.names.first + curve;
      }
      if (examples.size() < 5) examples.push_back(name);
    }
  }
  if (const auto lost = std::ranges::find(places, -1); lost != places.end()) {
    throw io::UsageError("--only: no curve is named {}; the first are {}",
                         io::excerpt(names[lost - places.begin()]), io::excerpts(examples));
  }
  return places;
}

std::vector<Index> first_curves(Index curves, std::optional<Index> asked) {
  std::vector<Index> places(std::min(curves, asked.value_or(usual_panels)));
  std::iota(places.begin(), places.end(), 0);
  if (!asked && curves > usual_panels) {
    say(fmt::format("note: showing the first {} of {}; --first or --only shows others",
                    usual_panels, counted(curves, "curve")));
  }
  return places;
}

void check(const Arguments& arguments, std::size_t rules) {
  const std::string ending =
      io::lower_case(std::filesystem::path(arguments.run.output).extension().string());
  if (!ending.empty() && ending != ".svg")
    throw io::UsageError("cannot write {}: a plot is an .svg file", arguments.run.output);
  if (rules > plot::most_rules)
    throw io::UsageError("--slopes: a plot shows at most {} rules, not {}", plot::most_rules,
                         rules);
  if (arguments.first && !arguments.only.empty())
    throw io::UsageError("give only one of --first and --only");
  if (std::ssize(arguments.only) > io::limits::panels)
    throw io::UsageError("--only: a plot shows at most {} curves", io::limits::panels);
}

/// For the status log: the first failure among the rules, or else all their warnings.
void record(StatusLog& status_log, const io::Names& names, const plot::Panel& panel) {
  Status status;
  double highest = 0;
  for (const plot::Trace& trace : panel.traces) {
    if (status.ok()) status.failure = trace.status.failure;
    status.warnings |= trace.status.warnings;
    for (const plot::Point& knot : trace.degrees) highest = std::max(highest, knot.y);
  }
  if (!status.ok()) status.warnings = 0;
  status_log.record(
      names, {&status, 1},
      {1, status.ok() ? 0 : 1, status.warnings != 0 ? 1 : 0, static_cast<std::int32_t>(highest)});
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  const std::vector<Rule> rules = suited_to(arguments.input, listed_rules(arguments.rules));
  check(arguments, rules.size());
  note_ignored(options_of(rules), engine::Purpose::audit, comm);
  Job job(arguments.run, files_read(arguments.input), comm);
  io::Source& source = job.load(arguments.input, arguments.rules.options);
  const io::Metadata& metadata = source.metadata();

  std::vector<plot::Panel> panels;
  io::Batch batch;
  for (const Index place : arguments.only.empty() ? first_curves(metadata.curves, arguments.first)
                                                  : find_curves(source, arguments.only)) {
    io::CurveRange one{place, place + 1};
    source.read(one, {}, batch);
    panels.push_back(
        plot::make_panel(batch, metadata, rules, arguments.derivative, job.execution()));
    record(job.status_log(), batch.names, panels.back());
    job.status_log().record_disorder(batch);
  }

  const Index count = std::max<Index>(std::ssize(panels), 1);
  const Index square = count <= 3 ? count : std::lround(std::sqrt(static_cast<double>(count)));
  const auto columns = static_cast<int>(std::min(arguments.columns.value_or(square), count));
  job.output().append(plot::draw({metadata, rules, arguments.derivative, columns}, panels));
  return job.finish();
}

}  // namespace

Action declare_plot(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  Arguments& given = *arguments;
  declare_output(command, given.run, "An .svg file (default: standard output)");
  command.group("Picture");
  command.repeatable("--only", "NAME",
                     "Show this curve; may be repeated. Join several keys with commas", given.only);
  command.option(
      "--first", "N", fmt::format("Show the first N curves (default: {})", usual_panels),
      [&given](const std::string& word) { given.first = to_integer(word, 1, io::limits::panels); });
  command.option("--columns", "N", "Panels in each row (default: about as many as there are rows)",
                 [&given](const std::string& word) {
                   given.columns = to_integer(word, 1, io::limits::panels);
                 });
  command.option("--derivative", "1|2", "Overlay this derivative, on an axis of its own",
                 [&given](const std::string& word) {
                   given.derivative = static_cast<int>(to_integer(word, 0, 2));
                 });
  declare_input(command, given.input);
  declare_rules(command, given.rules, "the family's");
  declare_running(command, given.run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
