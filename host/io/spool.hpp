#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "host/io/file.hpp"

namespace holdform::io {

/// Bytes that are appended and then read back. Beyond a few megabytes, they go to disk.
class Spool {
 public:
  [[nodiscard]] std::int64_t size() const { return spilled_ + std::ssize(tail_); }

  void append(std::string_view bytes) {
    if (tail_.size() + bytes.size() > (file_.is_open() ? buffer_limit : memory_limit)) spill();
    tail_.append(bytes);
  }

  void read_at(std::int64_t offset, std::span<char> bytes) const {
    const auto on_disk = std::clamp<std::int64_t>(spilled_ - offset, 0, std::ssize(bytes));
    file_.read_at(offset, bytes.first(static_cast<std::size_t>(on_disk)));
    const std::span rest = bytes.subspan(static_cast<std::size_t>(on_disk));
    if (rest.empty()) return;
    tail_.copy(rest.data(), rest.size(), static_cast<std::size_t>(offset + on_disk - spilled_));
  }

 private:
  static constexpr std::size_t memory_limit = std::size_t{8} << 20;
  static constexpr std::size_t buffer_limit = std::size_t{1} << 18;  ///< Stays in cache.

  void spill() {
    if (!file_.is_open()) file_ = File::scratch();
    file_.write(tail_);
    spilled_ = size();
    tail_.clear();
  }

  File file_;
  std::int64_t spilled_ = 0;
  std::string tail_;
};

}  // namespace holdform::io
