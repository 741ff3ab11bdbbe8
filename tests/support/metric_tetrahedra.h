#pragma once

#include "remesh/tetrahedra/remesh_tetrahedra.h"
#include "tetrahedral_meshes.h"

namespace fulmar::tests
{
using StretchAt = std::function<internal::Stretch(const Point3 &)>;

inline std::vector<internal::MetricTetrahedron>
with_stretches(const StretchAt &stretch_at, const std::vector<internal::LooseTetrahedron> &cells)
{
  std::vector<internal::MetricTetrahedron> targets;
  for (const internal::LooseTetrahedron &cell : cells)
  {
    internal::MetricTetrahedron &target = targets.emplace_back(internal::MetricTetrahedron{cell});
    std::transform(cell.vertices.begin(), cell.vertices.end(), target.stretches.begin(),
                   stretch_at);
  }
  return targets;
}

/// The remesher knows the function at the present vertices only.
inline void remesh_to(const StretchAt &stretch_at, internal::TetrahedralMesh &mesh)
{
  const auto cells =
      internal::remesh_tetrahedra(*mesh.surface, with_stretches(stretch_at, mesh.cells));
  mesh.cells.assign(cells.begin(), cells.end());
}

/// The share of the edges whose lengths, by the midpoint rule, are within the root of 2 of 1.
inline double unit_share(const StretchAt &stretch_at, const internal::TetrahedralMesh &mesh)
{
  constexpr unsigned int n_points = 12;
  std::set<std::pair<std::uint64_t, std::uint64_t>> edges;
  double n_unit = 0;
  for (const internal::LooseTetrahedron &cell : mesh.cells)
    for (const auto &[a, b] : internal::tetrahedron_edges)
      if (edges.insert(std::minmax(cell.names[a], cell.names[b])).second)
      {
        const Vector3 step = (cell.vertices[b] - cell.vertices[a]) / double(n_points);
        double length = 0;
        for (unsigned int k = 0; k < n_points; ++k)
          length += (dealii::invert(stretch_at(cell.vertices[a] + (k + 0.5) * step)) * step).norm();
        n_unit += length * length < 2 && 2 * length * length > 1;
      }
  return n_unit / edges.size();
}
} // namespace fulmar::tests
