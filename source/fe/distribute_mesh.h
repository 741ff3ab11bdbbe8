#pragma once

#include <fulmar/geometry/triangle_mesh.h>
#include <fulmar/internal/mapped_mesh.h>

#include <deal.II/base/mpi.h>

namespace fulmar::internal
{
/**
 * Spreads a mesh that all ranks know, so that each has about the same sum of the triangles'
 * `costs`. A cell's coarse cell id is the index of its triangle. Throws ComputationError if a
 * curved cell cannot be certified valid.
 */
MappedMesh<2> distribute_mesh(const TriangleMesh &mesh, const std::vector<unsigned int> &costs,
                              MPI_Comm communicator);

/// The index in the TriangleMesh of such a cell.
inline unsigned int triangle_index(const dealii::Triangulation<2>::cell_iterator &cell)
{
  return cell->id().get_coarse_cell_id();
}
} // namespace fulmar::internal
