#include <algorithm>
#include <memory>

#include "host/cli/check/findings.hpp"
#include "host/cli/job.hpp"
#include "host/cli/method_check.hpp"
#include "host/cli/scales.hpp"
#include "host/cli/stored_views.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"

namespace holdform::cli {
namespace {

struct Arguments {
  io::InputOptions input;
  RuleArguments rules;
  bool json = false;
  RunArguments run;
};

void record_violations(Findings& found, const Audit& result, const io::Names& names) {
  const Splines& splines = result.splines;
  for (const Criterion criterion : criteria) {
    auto room = Findings::violations_per_criterion -
                std::ranges::count(found.violations, criterion, &Violation::criterion);
    for (Index curve = 0; curve < splines.size() && room > 0; ++curve) {
      for (Index j = splines.offsets[curve]; j < splines.offsets[curve + 1] && room > 0; ++j) {
        if (!result.is_broken(j, criterion)) continue;
        found.violations.push_back({criterion, names[curve], splines.x[j], splines.x[j + 1]});
        --room;
      }
    }
  }
}

/// A curve counts as failed only if no rule could fit it. The rest is in each rule's findings.
Summary audit_batch(const io::Batch& batch, std::span<Findings> findings, std::span<Status> status,
                    const Execution& execution) {
  StoredViews views(batch, findings.front().rule.options);
  const View x = views.x();
  const View y = views.y();
  for (Findings& found : findings) {
    const Audit result = audit(x, y, found.rule.options_for(batch), execution);
    found.totals += result.totals;
    record_violations(found, result, batch.names);
    for (std::size_t curve = 0; curve < status.size(); ++curve) {
      const Status own = result.splines.status[curve];
      if (own.ok() || &found == findings.data()) status[curve].failure = own.failure;
    }
  }
  return {.curves = batch.size(),
          .failed = batch.size() - std::ranges::count_if(status, &Status::ok)};
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  const std::vector<Rule> rules = suited_to(arguments.input, listed_or_all_rules(arguments.rules));
  note_ignored(options_of(rules), engine::Purpose::audit, comm);
  std::vector<Findings> findings;
  findings.reserve(rules.size());
  for (const Rule& rule : rules) findings.push_back({rule});
  const io::TextKind text = io::text_kind_of(arguments.run.output);
  if (text == io::TextKind::none)
    throw io::UsageError("cannot write {}: check writes text or JSON", arguments.run.output);

  Job job(arguments.run, files_read(arguments.input), comm);
  const io::Metadata& metadata = job.load(arguments.input, arguments.rules.options).metadata();
  if (const std::string plane = describe_plane(arguments.rules.options); !plane.empty())
    say(fmt::format("note: the measures are of {}, but left-out errors are in y", plane));
  Work work;
  for (const Findings& found : findings) work.methods.push_back(found.rule.options);
  job.choose_backend(work);
  job.for_each_batch(std::ssize(measures()), [&](const io::Batch& batch, std::span<Status> status) {
    return audit_batch(batch, findings, status, job.execution());
  });
  const bool json = arguments.json || text == io::TextKind::json;
  job.output().append(json ? as_json(findings, metadata) : as_tables(findings, metadata));
  return job.finish();
}

}  // namespace

Action declare_check(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  declare_output(command, arguments->run, "A text or .json file (default: standard output)");
  command.flag("--json", "Write JSON, whatever the output's name",
               [&json = arguments->json] { json = true; });
  declare_input(command, arguments->input);
  declare_rules(command, arguments->rules, "all rules, or all of --family if that is given");
  declare_running(command, arguments->run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
