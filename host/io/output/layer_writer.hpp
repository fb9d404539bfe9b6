#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/io/formats/format.hpp"
#include "host/io/output/csv_writer.hpp"

namespace holdform::io {

struct LayerPlan {
  Index count = 0;                         ///< Layers for each column.
  std::span<const double> shared_edges{};  ///< Empty if each column has its own.
  std::span<const std::string> dates{};    ///< As in SamplePlan, for the edges.
  std::vector<std::string> edge_names{};   ///< The two columns of a table.
  bool amounts = false;
  std::string command{};
};

/// Writes the results of a remap. A table has both edges of each layer. Other formats have its
/// middle as the point, and NetCDF has the edges as CF bounds.
class LayerWriter {
 public:
  LayerWriter(OutputFile& file, const Format& format, const Metadata& metadata, LayerPlan plan);

  /// `edges` has a row for each column of the block, unless they are shared.
  void write(SampleBlock block, const Slab<const double>& edges);

  /// Returns any remarks on the file.
  Notes finish();

 private:
  void write_table(const SampleBlock& block, const Slab<const double>& edges);
  void find_middles(const Slab<const double>& edges);
  void write_bounds(const Slab<const double>& edges);

  LayerPlan plan_;
  Scale scale_;
  std::vector<double> middles_;
  std::optional<CsvWriter> table_;
  std::unique_ptr<SampleWriter> samples_;
};

}  // namespace holdform::io
