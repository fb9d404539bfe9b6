// A reader may refuse any input with a message. Anything else that it throws is a fault.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <span>
#include <string>

#include "host/io/error.hpp"
#include "host/io/file.hpp"

namespace holdform::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

inline io::File file_of(std::span<const std::uint8_t> bytes) {
  io::File file(::memfd_create("input", 0), "input");
  file.write_at(0, io::bytes_of(bytes));
  return file;
}

inline std::string path_of(const io::File& file) {
  return "/proc/self/fd/" + std::to_string(file.descriptor());
}

template <class Read>
int allowing_refusal(Read read) {
  try {
    read();
  } catch (const io::FileError&) {
  } catch (const io::UsageError&) {
  }
  return 0;
}

}  // namespace holdform::fuzz
