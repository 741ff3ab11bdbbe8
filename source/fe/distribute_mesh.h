#pragma once

#include <fulmar/internal/mapped_mesh.h>

#include <deal.II/base/mpi.h>

#include "geometry/cells/patch.h"

namespace fulmar::internal
{
/// One rank's part of a mesh of triangles.
struct TrianglePart
{
  /// Its own cells, in the order of their ids, which is that of an HpSpace's cells.
  std::vector<LooseTriangle> cells;

  /// Those and their ghosts. A triangle's index is that of its cell in the triangulation.
  Patch patch;

  /// A cell's coarse cell id is its triangle's id.
  MappedMesh<2> mapped;
};

/**
 * The part whose own cells are given, in the order of their ids. Collective. Throws
 * ComputationError if a curved cell cannot be certified valid.
 */
TrianglePart make_part(const Domain &domain, std::vector<LooseTriangle> cells,
                       MPI_Comm communicator);

/// Whether the cells of all ranks lie on a domain, as in DomainCover::is_exact(). Collective.
bool covers_domain(const Domain &domain, const std::vector<LooseTriangle> &cells,
                   MPI_Comm communicator);

/// This rank's slice of the triangles of a mesh that all ranks know.
std::vector<LooseTriangle> slice_of(const TriangleMesh &mesh, MPI_Comm communicator);

/// The part of such a mesh, when each rank gets about as many triangles.
MappedMesh<2> distribute_mesh(const TriangleMesh &mesh, MPI_Comm communicator);
} // namespace fulmar::internal
