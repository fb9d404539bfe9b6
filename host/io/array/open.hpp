#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/io/array/array.hpp"
#include "host/io/input_file.hpp"
#include "host/io/input_options.hpp"

namespace holdform::io {

/// A .npy file, or the named dataset of an HDF5 file.
std::shared_ptr<const Array> open_array(InputFile file, const std::string& dataset);

struct Values {
  std::shared_ptr<const Array> array;
  Axis axis;
};

/// An array as above, or a list in a text file, which may be of dates if `wanted` allows.
Values open_values(const std::string& path, const std::string& dataset, const TextOptions& options,
                   std::optional<Axis> wanted = {});

/// What --tension-file names, or null.
std::shared_ptr<const Array> open_tension(const InputOptions& options);

/// The arrays of one .npy or HDF5 input, with the kind of its x.
CurveArrays open_curve_arrays(InputFile file, const InputOptions& options, Axis& axis);

}  // namespace holdform::io
