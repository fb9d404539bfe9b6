#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace holdform::io {

/// An open file descriptor. Every failure throws FileError, naming the file.
class File {
 public:
  File() = default;

  /// Takes over the result of open(), or throws with errno if that is negative.
  File(int descriptor, std::string name);

  /// "-" is standard input.
  static File open_to_read(const std::string& path);

  /// A file with no name in $TMPDIR, which vanishes however the process ends.
  static File scratch();

  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Empty for a pipe or a device.
  [[nodiscard]] std::optional<std::int64_t> size() const;

  /// Returns 0 at the end.
  std::size_t read_some(std::span<char> bytes) const;  // NOLINT(*-nodiscard)
  void read_at(std::int64_t offset, std::span<char> bytes) const;
  void write(std::string_view bytes) const;
  void write_at(std::int64_t offset, std::string_view bytes) const;

  /// Network file systems may report a full disk only here.
  void close();

 private:
  int descriptor_ = -1;
  std::string name_;
};

/// Throws "cannot <action> <name>: <what errno says>".
[[noreturn]] void throw_errno(std::string_view action, std::string_view name);

template <class T>
std::string_view bytes_of(std::span<T> items) {
  return {static_cast<const char*>(static_cast<const void*>(items.data())), items.size_bytes()};
}

template <class T>
std::span<char> writable_bytes_of(std::span<T> items) {
  return {static_cast<char*>(static_cast<void*>(items.data())), items.size_bytes()};
}

}  // namespace holdform::io
