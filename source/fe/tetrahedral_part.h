#pragma once

#include <fulmar/internal/mapped_mesh.h>

#include <deal.II/base/mpi.h>

#include "geometry/tetrahedra/cell_curving.h"

namespace fulmar::internal
{
/// One rank's part of a mesh of tetrahedra.
struct TetrahedralPart
{
  /**
   * Takes its own cells, in the order of their ids. Collective. Throws ComputationError if a curved
   * cell cannot be certified valid.
   */
  TetrahedralPart(const Surface &surface, std::vector<LooseTetrahedron> own_cells,
                  MPI_Comm communicator);

  /// They have the order of an HpSpace's cells.
  std::vector<LooseTetrahedron> cells;

  /// Those and their ghosts, by their index in the triangulation.
  std::vector<LooseTetrahedron> known_cells;

  /// A cell's coarse cell id is its tetrahedron's id.
  MappedMesh<3> mapped;
};
} // namespace fulmar::internal
