#pragma once

#include "level.h"

namespace fulmar::internal
{
/// The first mesh, with the flow solved from the free stream at all degrees below its own.
LevelStart cold_start(const Run &run, MPI_Comm communicator);
} // namespace fulmar::internal
