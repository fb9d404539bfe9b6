#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace holdform::cli {

/// Writes to standard output. Throws io::FileError if that fails.
void print(std::string_view text);

/// Writes one line to standard error, with control characters escaped.
void say(std::string_view message);

bool errors_go_to_terminal();

/// "1 curve", "8,507 curves"
std::string counted(std::int64_t count, std::string_view noun);

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// One line on a terminal, with the rate and the time left. Short runs and logs get nothing.
class Progress {
 public:
  /// Amounts are shown in units of `scale`, such as 1e6 bytes for "MB".
  Progress(bool is_wanted, std::string unit, double scale = 1);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// `total` is 0 if it is unknown.
  void update(std::int64_t done, std::int64_t total);

 private:
  bool is_wanted_;
  bool is_shown_ = false;
  std::string unit_;
  double scale_;
  Stopwatch stopwatch_;
  double next_update_ = 0.5;
};

}  // namespace holdform::cli
