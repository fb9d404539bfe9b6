// Errors for bad calls.
#pragma once

#include <iomanip>
#include <locale>
#include <sstream>
#include <stdexcept>

namespace holdform::engine {

/// Throws std::invalid_argument. The parts name the argument and its value.
template <class... Part>
[[noreturn]] void refuse(const Part&... parts) {
  std::ostringstream message;
  message.imbue(std::locale::classic());
  ((message << std::setprecision(15)) << ... << parts);
  throw std::invalid_argument(message.str());
}

}  // namespace holdform::engine
