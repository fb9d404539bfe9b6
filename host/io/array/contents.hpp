// What a reader of arrays finds in a file.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/io/array/curves.hpp"
#include "host/io/input_options.hpp"

namespace holdform::io {

/// The curves that one input has of some y with the same dimensions.
struct Part {
  std::unique_ptr<Curves> curves;
  Index first_y = 0;  ///< In Metadata::y_names.
};

struct Contents {
  Metadata metadata{};  ///< Without the counts of curves and points.
  std::vector<Part> parts{};
};

/// Numbers that go with the curves, such as their x or the points asked for.
struct Values {
  std::shared_ptr<Array> array;
  Axis axis;
  std::vector<std::string> dates{};  ///< See ValueList.
  Names keys{};                      ///< Likewise.
  Notes notes{};
};

struct ValueRequest {
  std::string dataset;  ///< Which array, in a file that holds several.
  TextOptions text;
  std::optional<Axis> wanted{};  ///< If given, the values must be of this kind, and get its units.
  std::string variable{};        ///< Stands in for `dataset` in NetCDF, and in a table.
  std::vector<std::string> key_names{};  ///< A table with these columns has values for each curve.
};

/// Gives the metadata the shape of results along this grid.
inline void set_shape(Metadata& metadata, const Grid& grid) {
  metadata.shape = grid.other_axes();
  metadata.axes_after = static_cast<Index>(grid.shape.size() - grid.axis) - 1;
}

}  // namespace holdform::io
