#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "holdform/view.hpp"
#include "host/io/notation.hpp"

namespace holdform::io {

/// How a text file is written. What is not given is found from the file.
struct TextOptions {
  std::string encoding{};
  std::optional<char> separator{};
  std::optional<Decimal> decimal{};
  DateOrder date_order = DateOrder::unknown;
  std::optional<Index> header_line{};  ///< From 1; 0 if there is no header.
};

/// How many y a job can take.
enum class YCount : std::uint8_t {
  one,
  alike,  ///< Any number, with the same dimensions.
  any,
};

/// Which numbers of which files make up the curves.
struct InputOptions {
  std::vector<std::string> paths{};
  std::optional<std::vector<std::string>> curve{};  ///< Key columns; none for a single curve.
  std::string x{};                                  ///< A column, a variable or an HDF5 dataset.
  std::string y{};  ///< Likewise. Several variables or datasets stand between commas.
  YCount y_count = YCount::one;
  bool resamples_coordinates = false;  ///< Auxiliary ones count as y if none is named.
  std::string tension{};
  std::string dimension{};
  bool formula = false;

  /// For NetCDF: "mean" or "sum" if y is that over each layer. x is then the first of the layer's
  /// CF bounds, and a batch has the second as a last y.
  std::string cell_method{};

  std::optional<Index> axis{};  ///< From 0, or from -1 for the last.
  bool wide = false;
  std::string x_values{};  ///< Numbers or dates, between commas.
  std::string x_file{};
  std::string offsets_file{};
  std::string tension_file{};
  std::vector<std::string> missing{};     ///< Numbers or words.
  std::vector<double> missing_numbers{};  ///< The same for arrays, once Source has read them.
  TextOptions text{};

  /// Hears how many bytes of the input have been read, and how many there are (0 if unknown).
  std::function<void(std::int64_t done, std::int64_t total)> on_progress{};
};

/// Remarks for the user on how the input was understood.
using Notes = std::vector<std::string>;

}  // namespace holdform::io
