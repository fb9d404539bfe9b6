#pragma once

#include <memory>

#include "host/io/array/array.hpp"
#include "host/io/file.hpp"

namespace holdform::io {

/// Integers or floats, in either byte order, in C or Fortran order.
std::unique_ptr<Array> open_npy(File file);

}  // namespace holdform::io
