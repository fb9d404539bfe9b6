#include "host/cli/job.hpp"

#include <algorithm>
#include <cmath>

#include "holdform/cuda.hpp"
#include "holdform/fallback.hpp"
#include "host/cli/scales.hpp"
#include "host/engine/settings.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"
#include "kernels/cuda/cost_model.hpp"

namespace holdform::cli {
namespace {

void check_paths(const RunArguments& arguments, const std::vector<std::string>& inputs,
                 const io::Communicator& comm) {
  const auto from_standard_input = std::ranges::count(inputs, "-");
  if (from_standard_input > 1) throw io::UsageError("standard input (-) can be read only once");
  if (from_standard_input > 0 && comm.size() > 1) {
    throw io::UsageError("several MPI ranks cannot share standard input; name a file");
  }
  for (const std::string& input : inputs) {
    if (io::is_same_file(input, arguments.output) || io::is_same_file(input, arguments.report)) {
      throw io::UsageError("{} is an input, and would be overwritten; name another output", input);
    }
  }
  if (arguments.report == arguments.output ||
      io::is_same_file(arguments.report, arguments.output)) {
    throw io::UsageError("--report and the results cannot both go to {}",
                         arguments.output == "-" ? "standard output" : arguments.output);
  }
  io::require_csv(arguments.report, "--report");
}

/// A CPU batch stays in cache from the read to the write. A GPU needs far more to be kept busy.
constexpr Index numbers_per_thread = Index{1} << 18;
constexpr Index max_numbers = Index{1} << 23;

/// Ranks on a node take its GPUs in turn.
std::vector<int> devices_for(const io::Communicator& comm,
                             const std::vector<gpu::Device>& devices) {
  if (comm.size() == 1 || devices.empty()) return {};
  return {devices[static_cast<std::size_t>(comm.local_rank()) % devices.size()].ordinal};
}

/// On the fullest node. Every rank must call this.
int ranks_per_node(io::Communicator& comm) {
  int ranks = 1;
  for (const std::string& rank : comm.all_gather(std::to_string(comm.local_rank())))
    ranks = std::max(ranks, std::stoi(rank) + 1);
  return ranks;
}

gpu::Cost cost_of(const Work& work, const io::Metadata& metadata) {
  const auto variables = static_cast<double>(metadata.y_names.size());
  gpu::Workload load{.task = math::Task::evaluate,
                     .quantity = work.quantity,
                     .curves = variables * static_cast<double>(metadata.curves),
                     .points = variables * static_cast<double>(metadata.points)};
  load.samples = load.curves * static_cast<double>(work.targets);
  load.calls = std::ceil((2 * load.points + load.samples) / max_numbers);
  if (work.methods.empty()) return gpu::cost_of(load);
  gpu::Cost cost;
  load.task = work.targets > 0 ? math::Task::resample : math::Task::fit;
  for (const Options& options : work.methods) {
    load.method = engine::traits_of(engine::make_settings(options));
    load.is_single = options.precision == Precision::float32;
    cost += gpu::cost_of(load);
  }
  return cost;
}

}  // namespace

std::vector<std::string> files_read(const io::InputOptions& input) {
  std::vector<std::string> files = input.paths;
  files.insert(files.end(), {input.x_file, input.offsets_file});
  for (const io::ExtraSource& extra : input.extras) files.push_back(extra.file);
  return files;
}

Job::Job(const RunArguments& arguments, const std::vector<std::string>& inputs,
         io::Communicator& comm)
    : comm_(comm), execution_(arguments.execution) {
  check_paths(arguments, inputs, comm);
  if (execution_.backend == Backend::cuda) find_devices();
  output_.emplace(arguments.output, comm);
  if (!arguments.report.empty()) report_.emplace(arguments.report, comm);
}

io::Source& Job::load(io::InputOptions input, const Options& options, const Query& query) {
  if (input.wide && !(input.x.empty() && input.y.empty())) {
    throw io::UsageError("--x and --y do not go with --wide, whose x is the header or --x-values");
  }
  if (!input.x_file.empty() && !input.x_values.empty()) {
    throw io::UsageError("give only one of --x-file and --x-values");
  }
  for (std::size_t kind = 0; kind < io::extra_kinds; ++kind) {
    if (!input.extras[kind].column.empty() && !input.extras[kind].file.empty())
      throw io::UsageError("give only one of {0} and {0}-file", io::extra_flag(kind));
  }
  if (input.has(math::Extra::dydx)) {  // Slopes belong to one y.
    input.y_count = io::YCount::one;
    input.resamples_coordinates = false;
  }
  {
    Progress progress(comm_.is_root(), "MB read", 1e6);
    input.on_progress = [&](std::int64_t done, std::int64_t total) {
      progress.update(done, total);
    };
    const bool takes_passages =
        query.crossing != Crossing::off && query.quantity != Quantity::inverse;
    source_.emplace(input, takes_passages ? io::RowOrder::stored : io::RowOrder::sorted);
  }
  check_scales(options, input, source_->metadata());
  comm_.barrier();
  if (comm_.is_root()) {
    constexpr std::size_t most = 10;
    const io::Notes& notes = source_->notes();
    for (const std::string& note : std::span(notes).first(std::min(most, notes.size())))
      say("note: " + note);
    if (notes.size() > most) say(fmt::format("and {} more notes", notes.size() - most));
  }
  begin(source_->metadata());
  // A period may be stored from any place on.
  if (options.x_period || query.crossing != Crossing::off) status_log_->excuse_disorder();
  return *source_;
}

StatusLog& Job::begin(const io::Metadata& metadata) {
  return status_log_.emplace(metadata, report_ ? &*report_ : nullptr);
}

void Job::choose_backend(const Work& work) {
  if (execution_.backend != Backend::automatic) return;
  gpu::Cost cost = cost_of(work, status_log().metadata());
  cost *= 1.0 / comm_.size();
  Execution assumed = execution_;
  int ranks_per_device = 1;
  if (comm_.size() > 1) {
    const int ranks = ranks_per_node(comm_);
    if (const int devices = gpu::expected_devices(execution_); devices > 0) {
      assumed.devices = {0};
      ranks_per_device = (ranks + devices - 1) / devices;
    }
  }
  const bool on_gpu = gpu::is_faster_on_gpu(cost, assumed, ranks_per_device);
  backend_.emplace(on_gpu ? Backend::cuda : Backend::cpu);
  if (on_gpu) find_devices();
}

void Job::find_devices() {
  const std::vector<gpu::Device> devices = gpu::inventory().devices;
  has_gpu_ = !devices.empty();
  execution_.devices = devices_for(comm_, devices);
}

void Job::report_fallback() const {
  const std::string reason = take_fallback_reason();
  if (reason.empty()) return;
  say(comm_.size() > 1 ? fmt::format("note: rank {} {}", comm_.rank(), reason) : "note: " + reason);
}

io::Budget Job::budget(Index results_per_curve) const {
  const bool on_gpu = has_gpu_ && (!backend_ || backend_->uses_gpu());
  const Index on_cpu = std::min(numbers_per_thread * thread_count(execution_), max_numbers);
  return {on_gpu ? max_numbers : on_cpu, results_per_curve};
}

void Job::for_each_batch(Index results_per_curve,
                         const std::function<Summary(const io::Batch&, std::span<Status>)>& work,
                         bool takes_level_major) {
  const io::CurveRange share = source_->share(comm_.rank(), comm_.size());
  Progress progress(comm_.is_root() && !output_->is_terminal(), "curves");
  io::Batch batch;
  std::vector<Status> status;
  const auto next = [&](io::CurveRange& rest) {
    io::Budget room = budget(results_per_curve);
    room.takes_level_major = takes_level_major;
    return source_->read(rest, room, batch);
  };
  for (io::CurveRange rest = share; next(rest);) {
    status.assign(static_cast<std::size_t>(batch.size() * batch.layout.variables), {});
    const Summary summary = work(batch, status);
    report_fallback();
    status_log_->record(batch, status, summary);
    progress.update(rest.begin - share.begin, share.end - share.begin);
    comm_.poll();
  }
}

ExitStatus Job::finish() {
  report_fallback();
  if (status_log_) status_log_->close(comm_);
  output_->finish();
  if (report_) {
    report_->finish();
    report_->commit();
  }
  output_->commit();
  if (!status_log_) return success;
  if (comm_.is_root()) status_log_->print(stopwatch_.seconds());
  return status_log_->summary().failed > 0 ? some_curves_failed : success;
}

}  // namespace holdform::cli
