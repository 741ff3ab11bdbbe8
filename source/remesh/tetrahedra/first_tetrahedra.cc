#include "first_tetrahedra.h"

#include "remesh_tetrahedra.h"
#include "stretch_field.h"

namespace fulmar::internal
{
namespace
{
void replace_cells(const std::vector<MetricTetrahedron> &targets, TetrahedralMesh &mesh)
{
  const std::vector<MetricTetrahedron> cells = remesh_tetrahedra(*mesh.surface, targets);
  mesh.cells.assign(cells.begin(), cells.end());
}
} // namespace

void fit_to_body(const dealii::BoundingBox<3> &body, const double fineness, TetrahedralMesh &mesh)
{
  constexpr double cells_along_body = 2.5;
  const double size = std::max({body.side_length(0), body.side_length(1), body.side_length(2)});
  std::vector<MetricTetrahedron> cells;
  for (const LooseTetrahedron &loose : mesh.cells)
  {
    MetricTetrahedron &cell = cells.emplace_back(MetricTetrahedron{loose});
    for (unsigned int i = 0; i < 4; ++i)
    {
      Vector3 gap;
      for (unsigned int d = 0; d < 3; ++d)
        gap[d] = std::max({0., body.lower_bound(d) - cell.vertices[i][d],
                           cell.vertices[i][d] - body.upper_bound(d)});
      cell.stretches[i] = (size / cells_along_body + TetrahedralOptions().gradation * gap.norm()) *
                          dealii::unit_symmetric_tensor<3>();
    }
  }

  LinkedTetrahedra linked(*mesh.surface, cells);
  limit_stretches(TetrahedralOptions().gradation, linked);
  for (LinkedTetrahedra::Vertex &vertex : linked.vertices)
    vertex.set_stretch(vertex.stretch / fineness);
  replace_cells(linked.loose_cells(0, 1), mesh);
}

void coarsen_tetrahedra(const double n_cells, TetrahedralMesh &mesh)
{
  replace_cells(with_own_stretches(mesh.cells, std::cbrt(mesh.cells.size() / n_cells)), mesh);
}
} // namespace fulmar::internal
