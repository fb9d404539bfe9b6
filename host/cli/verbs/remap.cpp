#include "holdform/remap.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>

#include "host/cli/layer_reader.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"
#include "host/io/output/layer_writer.hpp"
#include "host/io/strings.hpp"
#include "host/io/text/value_list.hpp"

namespace holdform::cli {
namespace {

struct Arguments {
  io::InputOptions input;
  std::vector<std::string> edge_columns;
  std::string to;
  std::string to_file;
  RemapOptions options;
  RunArguments run;
  std::string command;
};

/// From --to or --to-file: one row, or an array that is shaped as the results are, with one more.
class NewEdges {
 public:
  NewEdges(const Arguments& arguments, const io::Metadata& metadata) {
    const io::TextOptions& text = arguments.input.text;
    if (arguments.to_file.empty()) {
      io::ValueList list =
          io::parse_value_list("--to", arguments.to, text.date_order, metadata.axis);
      share(std::move(list.values), std::move(list.dates));
      return;
    }
    io::Values values =
        io::open_values(arguments.to_file, {"x", text, metadata.axis, metadata.x_name});
    const io::Shape& shape = values.array->shape();
    if (shape.size() <= 1) {
      share(values.array->read_all(), std::move(values.dates));
      return;
    }
    const io::Grid grid{
        shape, shape.size() - 1 - std::min<std::size_t>(metadata.axes_after, shape.size() - 1)};
    count_ = grid.points();
    if (count_ < 2 || shape != metadata.shape_of_results(count_)) {
      throw io::FileError(
          "{} has the shape {}; give one row of edges, or one for each column: {}",
          values.array->name(), io::describe_shape(shape),
          io::describe_shape(metadata.shape_of_results(std::max<Index>(count_, 2))));
    }
    own_ = io::broadcast(values.array, grid, io::memory_for_each(4));
  }

  [[nodiscard]] io::LayerPlan plan() const {
    return {count_ - 1, own_ ? std::span<const double>{} : values_, dates_};
  }

  /// A row for each of these columns, or one for all.
  io::Slab<const double> of(const io::Batch& batch) {
    const Index rows = own_ ? batch.size() : 1;
    if (own_) {
      values_.resize(static_cast<std::size_t>(rows * count_));
      own_->read(batch.names.first, {values_.data(), rows, count_, false});
    }
    return {values_.data(), rows, count_, false};
  }

 private:
  void share(std::vector<double> values, std::vector<std::string> dates) {
    values_ = std::move(values);
    dates_ = std::move(dates);
    count_ = std::ssize(values_);
    const bool is_ordered =
        std::ranges::is_sorted(values_) || std::ranges::is_sorted(values_, std::greater{});
    if (count_ < 2 || !is_ordered ||
        !std::ranges::all_of(values_, [](double edge) { return std::isfinite(edge); })) {
      throw io::UsageError(
          "the new edges must be two finite values or more, which ascend or descend");
    }
  }

  Index count_ = 0;
  std::vector<double> values_;
  std::vector<std::string> dates_;
  std::unique_ptr<io::Field> own_;
};

/// Files often hold edges as float32, and a new end that rounds to an old one means that one.
void match_ends(const io::Slab<const double>& new_edges, LayerBatch& batch) {
  for (Index column = 0; column < batch.rows.size(); ++column) {
    const Index first = batch.edge_offsets[column];
    const Index last = batch.edge_offsets[column + 1] - 1;
    if (first >= last) continue;
    for (const Index j : {Index{0}, new_edges.points - 1}) {
      const double edge = new_edges(new_edges.curves > 1 ? column : 0, j);
      double& low = batch.edges[first];
      double& high = batch.edges[last];
      const double margin = (high - low) / 1024;
      const double rounded = static_cast<float>(edge);
      if (rounded == low && edge < low && edge > low - margin) low = edge;
      if (rounded == high && edge > high && edge < high + margin) high = edge;
    }
  }
}

ExitStatus run(const Arguments& arguments, io::Communicator& comm) {
  if (arguments.to.empty() == arguments.to_file.empty())
    throw io::UsageError("give exactly one of --to V,V,... and --to-file FILE");
  std::vector<std::string> inputs = arguments.input.paths;
  inputs.push_back(arguments.to_file);
  const io::Format& format = io::sample_format(arguments.run.output);
  io::InputOptions input = arguments.input;
  input.y_count = format.continues_input ? io::YCount::any : io::YCount::alike;
  Job job(arguments.run, inputs, comm);
  LayerReader reader(job, input, arguments.edge_columns, arguments.options.amounts);
  job.status_log().name_range_flag("--outside");
  NewEdges new_edges(arguments, reader.metadata());
  io::LayerPlan plan = new_edges.plan();
  plan.edge_names = reader.edge_names();
  plan.amounts = arguments.options.amounts;
  plan.command = arguments.command;
  const Index count = plan.count;
  io::element_count(reader.metadata().shape_of_results(count), "the results");
  io::LayerWriter writer(job.output(), format, reader.metadata(), std::move(plan));

  LayerBatch batch;
  std::vector<double> values;
  std::vector<Status> status;
  while (reader.read(job.budget(2 * count), batch)) {
    const io::Batch& rows = batch.rows;
    const auto columns = static_cast<std::size_t>(rows.size());
    const io::Slab<const double> edges = new_edges.of(rows);
    match_ends(edges, batch);
    values.resize(batch.data.size() * columns * count);
    status.resize(batch.data.size() * columns);
    std::vector<Variable> tracers;
    for (std::size_t y = 0; y < batch.data.size(); ++y) {
      tracers.push_back({ragged(batch.data[y], batch.offsets),
                         dense(&values[y * columns * count], rows.size(), count),
                         std::span(status).subspan(y * columns, columns)});
    }
    const Summary summary = remap_variables_into(ragged(batch.edges, batch.edge_offsets), tracers,
                                                 edges.view(), arguments.options, job.execution());
    writer.write({rows.names, rows.layout, count, status, {}, values}, edges);
    job.status_log().record(rows, status, summary);
  }
  for (const std::string& note : writer.finish()) say("note: " + note);
  return job.finish();
}

void declare_layers(Command& command, Arguments& arguments) {
  using Word = const std::string&;
  io::InputOptions& input = arguments.input;
  command.operands("IN", "Tables with a row for each layer, or NetCDF files", input.paths);
  command.group("Input");
  command.option("--edges", "COL,COL", "For a table: the two edges of each layer", [&](Word word) {
    arguments.edge_columns = io::split(word, ',');
    if (arguments.edge_columns.size() != 2)
      throw io::UsageError("{} is not two columns, such as top,bottom", io::excerpt(word));
  });
  command.option("--curve", "COL[,COL]",
                 "For a table: the keys that tell columns of layers apart (default: none)",
                 [&](Word word) {
                   if (!word.empty()) input.curve = io::split(word, ',');
                 });
  command.option("--y", "COL|VAR[,VAR]",
                 "The means (default for NetCDF: every variable on the dimension)", input.y);
  command.option("--x", "VAR", "For NetCDF: the coordinate with CF bounds (default: the vertical)",
                 input.x);
  command.option("--dim", "NAME", "For NetCDF: the dimension of the layers (default: found from x)",
                 input.dimension);
  command.flag("--formula", "For NetCDF: the edges are what the formula_terms of --x define",
               [&] { input.formula = true; });
  command.repeatable("--missing", "V",
                     "A number or word that marks a missing value; may be repeated", input.missing);
  declare_text(command, input.text);
}

}  // namespace

Action declare_remap(Command& command) {
  const auto arguments = std::make_shared<Arguments>();
  arguments->command = command.line();
  RemapOptions& options = arguments->options;
  command.group("New layers (give one)");
  command.option("--to", "V,V,...", "Their edges", arguments->to);
  command.option("--to-file", "FILE",
                 "A list of edges in a text file, or an array: one row, or one for each column",
                 arguments->to_file);
  command.group("Method");
  command.flag("--amounts", "The data and the results are each a mean times a thickness",
               [&options] { options.amounts = true; });
  const auto declare_rule = [&](const char* flag, std::size_t words, const char* help,
                                Uncovered& rule) {
    const auto allowed = names<Uncovered>().first(words);
    command.option(flag, alternatives(allowed), help, [allowed, &rule](const std::string& word) {
      if (std::ranges::count(allowed, word) == 0)
        throw io::UsageError("{} is not one of {}", io::excerpt(word), alternatives(allowed));
      rule = parse<Uncovered>(word);
    });
  };
  declare_rule("--outside", names<Uncovered>().size(),
               "For a new layer that reaches beyond the old ones (default: nan)", options.outside);
  declare_rule("--missing-layers", static_cast<std::size_t>(Uncovered::clamp),
               "For one that overlaps a missing layer or a gap (default: nan)",
               options.missing_layers);
  declare_output(command, arguments->run,
                 "A " + io::sample_extensions() + " file (default: CSV on standard output)");
  declare_layers(command, *arguments);
  declare_running(command, arguments->run);
  return [arguments](io::Communicator& comm) { return run(*arguments, comm); };
}

}  // namespace holdform::cli
