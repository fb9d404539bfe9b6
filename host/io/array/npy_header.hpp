// The header of NumPy's .npy format, versions 1 to 3.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "host/io/array/array.hpp"
#include "host/io/file.hpp"

namespace holdform::io {

inline constexpr std::string_view npy_signature = "\x93NUMPY";

struct NpyHeader {
  char kind = 'f';  ///< 'f', 'i' or 'u'.
  Index item_bytes = 8;
  bool is_swapped = false;  ///< Not in this machine's byte order.
  bool is_fortran = false;
  Shape shape{};
  std::int64_t data_offset = 0;
};

/// Also checks that the file holds exactly the data that the header declares.
NpyHeader read_npy_header(const File& file);

/// For floating-point numbers in C order and this machine's byte order.
std::string format_npy_header(std::span<const Index> shape, Index item_bytes);

}  // namespace holdform::io
