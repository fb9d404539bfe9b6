#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/cli/job.hpp"

namespace holdform::cli {

/// Columns as a remap takes them: ascending edges, with a missing layer in each gap.
struct LayerBatch {
  io::Batch rows;  ///< As they were read, for their names and layout.
  std::vector<Index> edge_offsets;
  std::vector<double> edges;
  std::vector<Index> offsets;
  std::vector<std::vector<double>> data;  ///< For each y.
};

/// Reads layers that each have two edges: two columns of a table, or CF bounds.
class LayerReader {
 public:
  /// `edge_columns` names a table's. Throws io::UsageError unless the arguments suit the input.
  LayerReader(Job& job, io::InputOptions input, const std::vector<std::string>& edge_columns,
              bool amounts);

  [[nodiscard]] const io::Metadata& metadata() const { return source_->metadata(); }

  /// For the two edges in a table of results.
  [[nodiscard]] std::vector<std::string> edge_names() const;

  /// Returns false once all is read.
  bool read(io::Budget budget, LayerBatch& batch);

 private:
  io::Source* source_ = nullptr;
  std::optional<io::Source> second_edges_;  ///< A table again, with those as its y.
  io::Batch second_;
  io::CurveRange rest_;
};

}  // namespace holdform::cli
