#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace holdform::io {

/// A file cannot be read or written. The message names the file and the place in it.
class FileError : public std::runtime_error {
 public:
  template <class... Args>
  explicit FileError(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// The options are wrong, or do not suit the input.
class UsageError : public std::invalid_argument {
 public:
  template <class... Args>
  explicit UsageError(fmt::format_string<Args...> message, Args&&... args)
      : std::invalid_argument(fmt::format(message, std::forward<Args>(args)...)) {}
};

}  // namespace holdform::io
