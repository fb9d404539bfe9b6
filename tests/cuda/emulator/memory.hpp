// Device memory that knows its bounds, its owner, and which of its bytes were ever written.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "tests/cuda/emulator/fault.hpp"

namespace holdform::emulator {

class Bytes {
 public:
  explicit Bytes(std::size_t size) : values_(size, std::byte{0xff}), written_(size, 0) {}

  [[nodiscard]] std::size_t size() const { return values_.size(); }

  /// Part of what is read may be unwritten, since compilers load the padding of structs.
  [[nodiscard]] const std::byte* read(std::size_t offset, std::size_t count) const {
    check_bounds(offset, count);
    const auto* const first = &written_[offset];
    if (*first == 0 && std::find(first, first + count, 1) == first + count) {
      throw Fault("uninitialised read");
    }
    return &values_[offset];
  }

  std::byte* write(std::size_t offset, std::size_t count) {
    check_bounds(offset, count);
    if (count == sizeof(double)) {  // The common size, without a call to memset.
      std::fill_n(&written_[offset], sizeof(double), 1);
    } else {
      std::fill_n(&written_[offset], count, 1);
    }
    return &values_[offset];
  }

 private:
  void check_bounds(std::size_t offset, std::size_t count) const {
    if (offset >= size() || count > size() - offset) throw Fault("out-of-bounds access");
  }

  std::vector<std::byte> values_;
  std::vector<std::uint8_t> written_;
};

/// The memory of all devices. Its addresses lie in a range that the host cannot touch, and are
/// not soon reused, so that a stale pointer finds nothing.
class DeviceMemory {
 public:
  void* allocate(std::size_t size, int device);

  /// False if no allocation starts here.
  bool release(const void* address);

  /// The start and the contents of the allocation around an address, which must be on this device.
  std::pair<std::uint64_t, Bytes*> find(std::uint64_t address, int device);

  /// The device that holds this address, or -1.
  [[nodiscard]] int owner(const void* address) const;

  [[nodiscard]] std::size_t bytes_on(int device) const;
  [[nodiscard]] std::size_t allocations() const { return allocations_.size(); }

  static bool is_device_address(const void* address);

 private:
  struct Allocation {
    int device;
    Bytes bytes;
  };

  std::map<std::uint64_t, Allocation, std::greater<>> allocations_;
  std::size_t next_offset_ = 0;
};

}  // namespace holdform::emulator
