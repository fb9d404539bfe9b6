#include "host/cli/layer_reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>

#include "host/io/error.hpp"
#include "host/io/formats/table.hpp"

namespace holdform::cli {
namespace {

struct Layer {
  double low;
  double high;
  Index place;  ///< In the batch.
};

/// Whether two bounds differ only as rounding to float32 makes them, and so are one edge.
bool meet(const Layer& below, const Layer& above) {
  const double rounding = 4 * std::numeric_limits<float>::epsilon() * std::abs(below.high);
  const double thinner = std::min(below.high - below.low, above.high - above.low);
  return std::abs(above.low - below.high) <= std::min(rounding, thinner / 1024);
}

/// Layers that overlap leave their edges out of order, and the remap fails that column.
void join_layers(std::span<const double> second_edges, LayerBatch& batch) {
  const io::Batch& rows = batch.rows;
  batch.edges.clear();
  batch.edge_offsets = batch.offsets = {0};
  batch.data.resize(static_cast<std::size_t>(rows.layout.variables));
  for (std::vector<double>& data : batch.data) data.clear();
  const auto add = [&](double top, std::optional<Index> place) {
    batch.edges.push_back(top);
    for (Index y = 0; std::vector<double> & data : batch.data) {
      data.push_back(place ? rows.y[(y++ * rows.offsets.back()) + *place]
                           : std::numeric_limits<double>::quiet_NaN());
    }
  };
  std::vector<Layer> layers;
  for (Index column = 0; column < rows.size(); ++column) {
    layers.clear();
    for (Index place = rows.offsets[column]; const double first : rows.x_of(column)) {
      const double second = second_edges[place];
      if (first < second) layers.push_back({first, second, place});
      if (second < first) layers.push_back({second, first, place});
      ++place;
    }
    if (!std::ranges::is_sorted(layers, {}, &Layer::low))
      std::ranges::sort(layers, {}, &Layer::low);
    for (std::size_t i = 0; i < layers.size(); ++i) {
      if (i == 0) batch.edges.push_back(layers[i].low);
      if (i > 0 && !meet(layers[i - 1], layers[i])) add(layers[i].low, std::nullopt);
      add(layers[i].high, layers[i].place);
    }
    batch.edge_offsets.push_back(std::ssize(batch.edges));
    batch.offsets.push_back(std::ssize(batch.data.front()));
  }
}

/// Throws unless each input is a table that can be read twice, or else is NetCDF.
void check_inputs(const io::InputOptions& input, bool are_tables) {
  for (const std::string& path : input.paths) {
    io::InputFile file(path);
    const io::Format& format = io::input_format(file);
    if (format.read_table == nullptr && format.read_variables == nullptr)
      throw io::UsageError("{} is {}, but remap reads tables and NetCDF", file.name(), format.name);
    if (are_tables && format.read_table == nullptr)
      throw io::UsageError("--edges names columns, but {} is NetCDF, whose x has bounds",
                           file.name());
    if (format.read_table == nullptr) continue;
    if (!are_tables || input.y.empty() || !input.x.empty()) {
      throw io::UsageError("{} is a table, so give --edges COL,COL in place of --x, and --y COL",
                           file.name());
    }
    if (path == "-" || !std::filesystem::is_regular_file(path))
      throw io::UsageError("remap reads a table twice, so {} must be a file", file.name());
  }
}

/// A table's reader takes a column of --edges for that of another flag, and would name that one.
template <class Open>
void blaming_edges(std::string_view flag, Open open) {
  try {
    open();
  } catch (const io::UsageError& error) {
    const std::string_view message = error.what();
    if (!message.starts_with(flag)) throw;
    throw io::UsageError("--edges:{}", message.substr(flag.size()));
  }
}

}  // namespace

LayerReader::LayerReader(Job& job, io::InputOptions input,
                         const std::vector<std::string>& edge_columns, bool amounts) {
  const bool is_table = !edge_columns.empty();
  check_inputs(input, is_table);
  if (!is_table) {
    input.cell_method = amounts ? "sum" : "mean";
  } else {
    input.x = edge_columns[0];
    if (!input.curve) input.curve.emplace();  // Or the second edge could be taken for a key.
  }
  blaming_edges("--x:", [&] { source_ = &job.load(input); });
  rest_ = source_->share(0, 1);
  if (!is_table) return;
  input.y = edge_columns[1];
  blaming_edges("--y:", [&] { second_edges_.emplace(input); });
}

std::vector<std::string> LayerReader::edge_names() const {
  const std::string& first = metadata().x_name;
  if (second_edges_) return {first, second_edges_->metadata().y_name()};
  return {first + "_from", first + "_to"};
}

bool LayerReader::read(io::Budget budget, LayerBatch& batch) {
  const Index first = rest_.begin;
  io::Batch& rows = batch.rows;
  if (!source_->read(rest_, budget, rows)) return false;
  if (second_edges_) {
    for (io::CurveRange same{first, rest_.begin}; second_edges_->read(same, budget, second_);)
      rows.y.insert(rows.y.end(), second_.y.begin(), second_.y.end());
  } else {
    --rows.layout.variables;
  }
  join_layers(std::span(rows.y).last(static_cast<std::size_t>(rows.offsets.back())), batch);
  return true;
}

}  // namespace holdform::cli
