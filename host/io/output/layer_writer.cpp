#include "host/io/output/layer_writer.hpp"

#include <numeric>
#include <utility>

namespace holdform::io {

LayerWriter::LayerWriter(OutputFile& file, const Format& format, const Metadata& metadata,
                         LayerPlan plan)
    : plan_(std::move(plan)), scale_(metadata.axis.scale) {
  if (format.text == TextKind::csv) {
    std::vector<std::string> columns = plan_.edge_names;
    columns.insert(columns.end(), metadata.y_names.begin(), metadata.y_names.end());
    table_.emplace(file, metadata, columns);
    return;
  }
  const Index rows = plan_.shared_edges.empty() ? 0 : 1;
  const Slab<const double> shared{plan_.shared_edges.data(), rows, plan_.count + 1, false};
  find_middles(shared);
  const char* const method = plan_.amounts ? "sum" : "mean";
  samples_ = format.write_samples(file, metadata,
                                  {.count = plan_.count,
                                   .shared_points = middles_,
                                   .quantity_name = method,
                                   .command = plan_.command,
                                   .cell_method = method});
  write_bounds(shared);
}

void LayerWriter::write(SampleBlock block, const Slab<const double>& edges) {
  if (table_) return write_table(block, edges);
  if (plan_.shared_edges.empty()) {
    find_middles(edges);
    write_bounds(edges);
    block.points = middles_;
  }
  samples_->write(block);
}

Notes LayerWriter::finish() {
  if (table_) {
    table_->flush();
    return {};
  }
  samples_->finish();
  return samples_->notes();
}

void LayerWriter::write_table(const SampleBlock& block, const Slab<const double>& edges) {
  CsvWriter& table = table_.value();
  for (Index column = 0; column < block.curves(); ++column) {
    Index failed = 0;
    for (Index y = 0; y < block.layout.variables; ++y)
      failed += block.status_of(y)[column].ok() ? 0 : 1;
    if (failed == block.layout.variables) continue;
    table.begin_curve(block.names[column]);
    for (Index layer = 0; layer < plan_.count; ++layer) {
      table.begin_row();
      for (const Index edge : {layer, layer + 1}) {
        const bool is_date = !plan_.dates.empty() && !plan_.dates[edge].empty();
        is_date ? table.text(plan_.dates[edge])
                : table.number(edges(plan_.shared_edges.empty() ? column : 0, edge), scale_);
      }
      for (Index y = 0; y < block.layout.variables; ++y)
        table.number(block.values_of(y)(column, layer));
      table.end_row();
    }
  }
}

void LayerWriter::find_middles(const Slab<const double>& edges) {
  middles_.clear();
  for (Index row = 0; row < edges.curves; ++row) {
    for (Index j = 0; j < plan_.count; ++j)
      middles_.push_back(std::midpoint(edges(row, j), edges(row, j + 1)));
  }
}

void LayerWriter::write_bounds(const Slab<const double>& edges) {
  std::vector<double> bounds;
  for (Index row = 0; row < 2 * edges.curves; ++row) {
    const double* const first = &edges(row / 2, row % 2);
    bounds.insert(bounds.end(), first, first + plan_.count);
  }
  samples_->write_bounds({bounds.data(), 2 * edges.curves, plan_.count, false});
}

}  // namespace holdform::io
