#pragma once

#include "refinement.h"

namespace fulmar::internal
{
// Each gives a level with its flow solved and its targets estimated. After a failure it tries safer
// ways, and says so. It throws ComputationError when the last has failed too.

std::unique_ptr<Level> solve_first_level(const Run &run, MPI_Comm communicator);

std::unique_ptr<Level> solve_next_level(const Run &run, const Refinement &refinement);

/// From Level::solution().
std::unique_ptr<Level> solve_level_again(const Run &run, const LevelStart &solution);
} // namespace fulmar::internal
