// MPI lives in a module that is loaded only under a launcher, so the program itself needs no MPI.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "host/io/team.hpp"

namespace holdform::cli {

/// Beside the program in a build folder, or among the libraries once installed.
std::optional<std::string> find_mpi_module();

/// The ranks that mpirun or srun started with these same arguments, or else a team of one.
std::unique_ptr<io::Team> join_team(std::span<char*> arguments);

}  // namespace holdform::cli
