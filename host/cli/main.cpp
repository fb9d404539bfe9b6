#include <sys/resource.h>

#include <algorithm>
#include <memory>
#include <new>
#include <stdexcept>

#include "host/cli/console.hpp"
#include "host/cli/launch.hpp"
#include "host/cli/scales.hpp"
#include "host/cli/verbs/verbs.hpp"
#include "host/io/error.hpp"
#include "host/io/output/temporary_path.hpp"

namespace holdform::cli {
namespace {

/// Every array among the inputs stays open, and there may be thousands.
void allow_many_files() {
  rlimit files{};
  if (::getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &files);
}

bool is_shared(std::span<char*> arguments) {
  return arguments.size() > 1 && std::ranges::any_of(verbs, [&](const Verb& verb) {
           return verb.is_shared && verb.name == arguments[1];
         });
}

int run(std::span<char*> arguments) {
  auto comm = std::make_unique<io::Communicator>();
  io::ExitError exit_error;
  try {
    if (is_shared(arguments)) comm = init_communicator(arguments);
    io::remove_temporaries_on_signals();
    allow_many_files();
    return parse_command_line(verbs, arguments)(*comm);
  } catch (const io::RemoteError& remote) {
    exit_error = remote.error;
  } catch (const io::UsageError& error) {
    exit_error = comm->fail({wrong_usage, error.what()});
  } catch (const std::invalid_argument& error) {
    exit_error = comm->fail({wrong_usage, with_flags(error.what())});
  } catch (const std::bad_alloc&) {
    exit_error = comm->fail({failure, "out of memory"});
  } catch (const std::exception& error) {
    exit_error = comm->fail({failure, error.what()});
  }
  if (comm->is_root()) say("error: " + exit_error.message);
  return exit_error.exit_status;
}

}  // namespace
}  // namespace holdform::cli

int main(int argc, char** argv) {
  return holdform::cli::run({argv, static_cast<std::size_t>(argc)});
}
