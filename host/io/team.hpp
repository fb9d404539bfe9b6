#pragma once

#include <string>
#include <vector>

namespace holdform::io {

/// Why a process gave up.
struct Fault {
  int exit_status = 1;
  std::string message{};
};

/// Thrown to the processes of a team when another has failed. No std::exception, so that nothing
/// on the way takes it for a fault of its own.
struct TeamStopped {
  Fault fault;
};

/// The processes that share a job. This base class is the team of one.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  /// The rank among the processes on this node.
  [[nodiscard]] virtual int local_rank() const { return 0; }

  /// Waits for all, and returns what each gave, in order of rank. May throw TeamStopped.
  virtual std::vector<std::string> gather(const std::string& mine) { return {mine}; }

  /// Throws TeamStopped if another process has failed. Does not wait otherwise.
  virtual void poll() {}

  /// Stops the others. Returns the fault of the lowest rank that has one.
  virtual Fault fail(const Fault& mine) { return mine; }

  [[nodiscard]] bool is_leader() const { return rank() == 0; }
  std::string from_leader(const std::string& mine) { return gather(mine).front(); }
  void wait() { gather({}); }
};

}  // namespace holdform::io
