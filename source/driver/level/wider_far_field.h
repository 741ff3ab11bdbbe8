#pragma once

#include <fulmar/internal/loose_triangle.h>

#include <deal.II/base/mpi.h>

namespace fulmar::internal
{
/**
 * Adds rings of triangles of a degree to the shares of a mesh. The domain has a circular far field,
 * `factor` times as large as the one that the mesh reaches. Collective.
 */
void widen_far_field(const Domain &domain, double factor, unsigned int degree,
                     std::vector<LooseTriangle> &cells, MPI_Comm communicator);
} // namespace fulmar::internal
