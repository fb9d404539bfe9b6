#include "host/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "host/io/error.hpp"

namespace holdform::io {
namespace {

/// Repeats a read or a write that a signal cut short.
template <class Call>
std::size_t transfer(std::string_view action, std::string_view name, Call call) {
  while (true) {
    const ssize_t count = call();
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw_errno(action, name);
  }
}

}  // namespace

void throw_errno(std::string_view action, std::string_view name) {
  const std::string cause = std::generic_category().message(errno);
  throw FileError("cannot {} {}: {}", action, name, cause);
}

File::File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor_ < 0) throw_errno("open", name_);
}

File File::open_to_read(const std::string& path) {
  if (path == "-") return {::dup(STDIN_FILENO), "standard input"};
  return {::open(path.c_str(), O_RDONLY | O_CLOEXEC), path};
}

File File::scratch() {
  // /tmp is often held in memory, which is what a scratch file is meant to spare.
  const char* chosen = std::getenv("TMPDIR");
  const char* usual = ::access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : usual;
  std::string name = fmt::format("a scratch file in {} (TMPDIR sets the folder)", folder);
  std::string path = folder + "/holdform-XXXXXX";
  File file(::mkstemp(path.data()), std::move(name));
  ::unlink(path.c_str());
  return file;
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (is_open()) ::close(descriptor_);
}

std::optional<std::int64_t> File::size() const {
  struct stat status{};
  if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return status.st_size;
}

std::size_t File::read_some(std::span<char> bytes) const {
  return transfer("read", name_, [&] { return ::read(descriptor_, bytes.data(), bytes.size()); });
}

void File::read_at(std::int64_t offset, std::span<char> bytes) const {
  while (!bytes.empty()) {
    const std::size_t count = transfer(
        "read", name_, [&] { return ::pread(descriptor_, bytes.data(), bytes.size(), offset); });
    if (count == 0) throw FileError("{} became shorter while it was read", name_);
    bytes = bytes.subspan(count);
    offset += static_cast<std::int64_t>(count);
  }
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    bytes.remove_prefix(
        transfer("write", name_, [&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
  }
}

void File::write_at(std::int64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const std::size_t count = transfer(
        "write", name_, [&] { return ::pwrite(descriptor_, bytes.data(), bytes.size(), offset); });
    bytes.remove_prefix(count);
    offset += static_cast<std::int64_t>(count);
  }
}

void File::close() {
  if (is_open() && ::close(std::exchange(descriptor_, -1)) != 0) throw_errno("write", name_);
}

}  // namespace holdform::io
