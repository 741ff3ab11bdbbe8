#pragma once

#include "level.h"

namespace fulmar::internal
{
/// The first mesh, with the initial state on it.
LevelStart first_level(const Run &run, MPI_Comm communicator);

/// The state of a start, projected to one degree in all cells.
LevelStart with_degree(const LevelStart &start, unsigned int degree);

/**
 * A safer guess on the same mesh: the flow is solved at degree 0 from the means of the old guess,
 * and then at each higher degree from the one below, for `n_degrees` degrees in all.
 */
LevelStart climb_degrees(const Run &run, LevelStart start, unsigned int n_degrees,
                         double initial_cfl);
} // namespace fulmar::internal
