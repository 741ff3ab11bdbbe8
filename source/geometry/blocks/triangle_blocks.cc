#include <algorithm>

#include "block_meshes.h"
#include "block_outline.h"
#include "geometry/curves/singular_corners.h"

namespace fulmar::internal
{
namespace
{
using Barycentric = std::array<double, 3>;

/// The map of CurvedTriangle in the limit of high degree, so it is valid where that is.
struct ExactTriangle
{
  std::array<Point2, 3> vertices;
  std::array<std::optional<Bulge>, 3> bulges;

  Point2 position(const Barycentric &lambda) const
  {
    Vector2 offset =
        lambda[1] * (vertices[1] - vertices[0]) + lambda[2] * (vertices[2] - vertices[0]);
    for (unsigned int edge = 0; edge < 3; ++edge)
    {
      const double a = lambda[edge];
      const double b = lambda[(edge + 1) % 3];
      const double half_c = lambda[(edge + 2) % 3] / 2;
      const double bubble = (a + half_c) * (b + half_c);
      if (const auto &bulge = bulges[edge]; bulge && bubble != 0)
        offset += a * b / bubble * bulge->offset(b + half_c);
    }
    return vertices[0] + offset;
  }
};

/// The third of a triangle at a corner, whose axes run to the next corner and to the last.
Barycentric in_third(const unsigned int corner, const Point2 &unit_point)
{
  Barycentric lambda;
  const double next = lambda[(corner + 1) % 3] = unit_point[0] * (3 - unit_point[1]) / 6;
  const double last = lambda[(corner + 2) % 3] = unit_point[1] * (3 - unit_point[0]) / 6;
  lambda[corner] = 1 - next - last;
  return lambda;
}

BlockMesh<2> triangle_blocks(const TriangleMesh &mesh)
{
  constexpr auto interior = dealii::numbers::internal_face_boundary_id;
  const BlockOutline outline(mesh.domain, mesh.boundary_edges);
  BlockMesh<2> result;
  result.vertices = mesh.vertices;
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> middle_of;
  for (const auto &corners : mesh.triangles)
  {
    const auto shape = std::make_shared<ExactTriangle>();
    std::array<BlockOutline::Edge, 3> edges;
    for (unsigned int i = 0; i < 3; ++i)
    {
      edges[i] = {{corners[i], corners[(i + 1) % 3]}};
      shape->vertices[i] = mesh.vertices[corners[i]];
      shape->bulges[i] = outline.bulge(edges[i]);
    }

    std::array<unsigned int, 3> middles;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const auto [entry, is_new] =
          middle_of.emplace(std::minmax(edges[i][0], edges[i][1]), result.vertices.size());
      middles[i] = entry->second;
      if (is_new)
        result.vertices.push_back(shape->position(in_third(i, {1, 0})));
    }
    const unsigned int centre = result.vertices.size();
    result.vertices.push_back(shape->position(in_third(0, {1, 1})));

    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int last = (i + 2) % 3;
      Block<2> &block = result.blocks.emplace_back();
      block.vertices = {{corners[i], middles[i], middles[last], centre}};
      block.boundary_ids = {
          {outline.boundary_id(edges[last]), interior, outline.boundary_id(edges[i]), interior}};
      if (shape->bulges[0] || shape->bulges[1] || shape->bulges[2])
        block.map = [shape, i](const Point2 &point) { return shape->position(in_third(i, point)); };
    }
  }
  result.is_corner = singular_corners(mesh.domain, mesh.boundary_edges, result.vertices.size());
  return result;
}
} // namespace

BlockMesh<2> blocks_of(const TriangleMesh &mesh,
                       const std::optional<QuadrilateralMesh> &quadrilaterals)
{
  if (quadrilaterals)
    if (auto blocks = quadrilateral_blocks(mesh.domain, *quadrilaterals))
      return std::move(*blocks);
  return triangle_blocks(mesh);
}
} // namespace fulmar::internal
