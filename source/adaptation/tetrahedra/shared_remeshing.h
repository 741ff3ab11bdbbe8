#pragma once

#include <deal.II/base/mpi.h>

#include "remesh/tetrahedra/remesh_tetrahedra.h"

namespace fulmar::internal
{
/**
 * remesh_tetrahedra() on each rank's share, and then on bands along the cuts between them. No rank
 * holds more than its share and a band. The new cells have ids from zero. Collective.
 */
std::vector<LooseTetrahedron>
remesh_shares(const Surface &surface, std::vector<MetricTetrahedron> cells, MPI_Comm communicator);
} // namespace fulmar::internal
