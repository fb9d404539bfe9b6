#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "host/io/netcdf/selection.hpp"
#include "host/io/output/sample_writer.hpp"

namespace holdform::io::netcdf {

/// Where a variable of the output gets its numbers.
struct Origin {
  enum class Kind : std::uint8_t {
    copy,
    converted_copy,  ///< The inputs differ in its units or packing.
    points,
    bounds,  ///< Of the layers whose middles the points are.
    results,
  };

  Kind kind = Kind::copy;
  const Variable* source = nullptr;  ///< In the first input. Null for points that have none.
  Index y = 0;                       ///< For results: in Metadata::y_names.
};

/// The first input's groups and dimensions, and its variables as they will be.
struct OutputSchema : Schema {
  /// Throws UsageError or FileError if the results cannot continue these inputs.
  OutputSchema(const Metadata& metadata, const SamplePlan& plan);

  std::vector<std::shared_ptr<const Selection>> inputs;
  std::size_t dimension = 0;          ///< That of the points.
  std::optional<std::size_t> joined;  ///< Along which several inputs follow each other.
  std::vector<Origin> origins;        ///< One for each variable.
  Notes notes;

  [[nodiscard]] const InputDataset& first() const { return *inputs.front()->file; }

  /// The same variable in another input. Throws FileError if that has none of its shape.
  [[nodiscard]] const Variable& counterpart(const Variable& variable,
                                            const InputDataset& other) const;
};

}  // namespace holdform::io::netcdf
