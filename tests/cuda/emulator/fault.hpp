#pragma once

#include <stdexcept>

namespace holdform::emulator {

/// Something that device code must not do, or that the emulator cannot.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace holdform::emulator
