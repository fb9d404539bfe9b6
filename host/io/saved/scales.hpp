// The attributes of a saved fit that say how to read its knots.
#pragma once

#include "holdform/splines.hpp"
#include "host/io/array/hdf5.hpp"

namespace holdform::io::saved {

/// Writes the format's version, and those of the scales that it has.
void write_scales(hdf5::File& file, const Scales& scales, int version);

/// Throws FileError for scales that no fit has.
Scales read_scales(const hdf5::File& file, int version);

}  // namespace holdform::io::saved
