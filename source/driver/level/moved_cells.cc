#include "moved_cells.h"

#include "parallel/exchange.h"
#include "remesh/mesh_motion.h"

namespace fulmar::internal
{
std::vector<LooseTriangle> own_cells_of(const Patch &whole, std::vector<LooseTriangle> cells,
                                        const MPI_Comm communicator)
{
  const std::vector<LooseTriangle> all = loose_triangles(whole.mesh, whole.names);
  auto moved = all.begin() + count_before(cells.size(), communicator);
  for (LooseTriangle &cell : cells)
  {
    cell.vertices = moved->vertices;
    cell.pieces = moved->pieces;
    cell.parameters = moved++->parameters;
  }
  return cells;
}

std::optional<std::vector<LooseTriangle>>
cells_moved_onto(const Domain &domain, const std::vector<LooseTriangle> &cells,
                 const MPI_Comm communicator, const std::optional<dealii::types::boundary_id> held)
{
  const auto [mesh, names] = join_triangles(domain, gather_everywhere(cells, communicator));
  const std::optional<TriangleMesh> moved = move_onto_domain(mesh, held);
  if (!moved)
    return std::nullopt;
  return own_cells_of({*moved, names}, cells, communicator);
}
} // namespace fulmar::internal
