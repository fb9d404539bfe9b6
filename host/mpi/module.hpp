#pragma once

#include <string>

#include "host/io/team.hpp"

/// Starts MPI. The ranks that give the same `job` form a team, so a launcher can also run a
/// different job on each rank. Deleting the team ends MPI.
extern "C" __attribute__((visibility("default"))) holdform::io::Team* holdform_join_mpi_team(
    const std::string& job);
