#include "mesh_quality.h"

#include <fulmar/base/errors.h>

#include "curved_triangle.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
void require_usable_fineness(const double fineness)
{
  if (!(fineness >= 0.1 && fineness <= 50))
    throw InputError("The first mesh's fineness is " + rounded(fineness) +
                     ". Use a value between 0.1 and 50.");
}

std::set<unsigned int> curved_edges_of_poor_cells(const TriangleMesh &mesh)
{
  constexpr double least_jacobian = 0.2;
  std::set<unsigned int> edges;
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
  {
    const auto cells = curved_triangles(mesh, degree);
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
    {
      if (cells[cell].jacobian_lower_bound() >= least_jacobian)
        continue;
      if (!cells[cell].is_curved())
        throw ComputationError("The first mesh has an invalid cell at " +
                               rounded(cells[cell].vertices[0]) + ".");
      for (unsigned int a = 0; a < 3; ++a)
        if (!cells[cell].edge_modes[a].empty())
          edges.insert(mesh.triangles[cell][a]);
    }
  }
  return edges;
}
} // namespace fulmar::internal
