#pragma once

#include <deal.II/base/point.h>
#include <deal.II/base/types.h>

#include <array>
#include <functional>
#include <vector>

namespace fulmar::internal
{
/// A quadrilateral or a hexahedron with its exact shape. Numbering is deal.II's, and right-handed.
template <int dim>
struct Block
{
  std::array<unsigned int, (1 << dim)> vertices;

  /// From the unit cell. Empty for a multilinear block. Neighbours agree on their common face.
  std::function<dealii::Point<dim>(const dealii::Point<dim> &)> map;

  /// Interior faces have dealii::numbers::internal_face_boundary_id.
  std::array<dealii::types::boundary_id, std::size_t(2) * dim> boundary_ids;
};

/// A conforming mesh whose cells are the roots of a forest.
template <int dim>
struct BlockMesh
{
  std::vector<dealii::Point<dim>> vertices;
  std::vector<Block<dim>> blocks;

  /// By vertex: whether the flow is singular there. In space, so is an edge between two such.
  std::vector<bool> is_corner;
};

/// The image of a point of the unit cell.
template <int dim>
dealii::Point<dim> map_point(const BlockMesh<dim> &mesh, const Block<dim> &block,
                             const dealii::Point<dim> &unit_point)
{
  if (block.map)
    return block.map(unit_point);
  // Offsets keep the digits of small blocks that lie far from the origin.
  const dealii::Point<dim> &origin = mesh.vertices[block.vertices[0]];
  dealii::Tensor<1, dim> offset;
  for (unsigned int v = 1; v < block.vertices.size(); ++v)
  {
    double weight = 1;
    for (unsigned int d = 0; d < dim; ++d)
      weight *= (v >> d & 1) != 0 ? unit_point[d] : 1 - unit_point[d];
    offset += weight * (mesh.vertices[block.vertices[v]] - origin);
  }
  return origin + offset;
}
} // namespace fulmar::internal
