#pragma once

#include <string>

namespace holdform::io {

/// A path that is removed when this object goes, or when a signal ends the process first.
class TemporaryPath {
 public:
  explicit TemporaryPath(std::string path);
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;
  ~TemporaryPath();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Makes an interrupt, a hang-up, a closed pipe and the like remove every TemporaryPath before
/// they end the process, and makes a limit on file size an error like a full disk.
void remove_temporaries_on_signals();

}  // namespace holdform::io
