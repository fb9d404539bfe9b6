#include <sys/resource.h>

#include <algorithm>
#include <memory>
#include <new>
#include <stdexcept>

#include "host/cli/console.hpp"
#include "host/cli/launch.hpp"
#include "host/cli/verbs/verbs.hpp"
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
  auto team = std::make_unique<io::Team>();
  io::Fault fault;
  try {
    if (is_shared(arguments)) team = join_team(arguments);
    io::remove_temporaries_on_signals();
    allow_many_files();
    return parse_command_line(verbs, arguments)(*team);
  } catch (const io::TeamStopped& stopped) {
    fault = stopped.fault;
  } catch (const std::invalid_argument& error) {
    fault = team->fail({wrong_usage, error.what()});
  } catch (const std::bad_alloc&) {
    fault = team->fail({failure, "out of memory"});
  } catch (const std::exception& error) {
    fault = team->fail({failure, error.what()});
  }
  if (team->is_leader()) say("error: " + fault.message);
  return fault.exit_status;
}

}  // namespace
}  // namespace holdform::cli

int main(int argc, char** argv) {
  return holdform::cli::run({argv, static_cast<std::size_t>(argc)});
}
