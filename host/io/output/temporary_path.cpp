#include "host/io/output/temporary_path.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <stdexcept>
#include <utility>

namespace holdform::io {
namespace {

/// All that a signal handler may safely look at.
std::array<std::atomic<const char*>, 8> live_paths{};

bool swap_in(const char* old_path, const char* new_path) {
  for (std::atomic<const char*>& slot : live_paths) {
    const char* expected = old_path;
    if (slot.compare_exchange_strong(expected, new_path)) return true;
  }
  return false;
}

void remove_and_end(int number) {
  for (const std::atomic<const char*>& slot : live_paths) {
    if (const char* path = slot.load()) ::unlink(path);
  }
  // Dying of the signal itself tells a shell to stop its loop too.
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

TemporaryPath::TemporaryPath(std::string path) : path_(std::move(path)) {
  if (!swap_in(nullptr, path_.c_str())) throw std::logic_error("too many temporary files");
}

TemporaryPath::~TemporaryPath() {
  ::unlink(path_.c_str());
  swap_in(path_.c_str(), nullptr);
}

void remove_temporaries_on_signals() {
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2,
                           SIGXCPU, SIGBUS, SIGABRT}) {
    // What the caller ignores, as nohup does, stays ignored.
    if (std::signal(number, remove_and_end) == SIG_IGN) std::signal(number, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace holdform::io
