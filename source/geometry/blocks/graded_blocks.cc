#include "graded_blocks.h"

#include <algorithm>
#include <map>

namespace fulmar::internal
{
namespace
{
/// A vertex of a part of a block.
struct PartVertex
{
  unsigned int index;
  dealii::Point<2> unit_point;
};

Block<2> part_of_block(const Block<2> &whole, const std::array<PartVertex, 4> &vertices)
{
  Block<2> part;
  for (unsigned int v = 0; v < 4; ++v)
    part.vertices[v] = vertices[v].index;
  for (unsigned int f = 0; f < 4; ++f)
  {
    const unsigned int axis = f / 2;
    const unsigned int first = (f % 2) << axis;
    const bool is_outer = vertices[first].unit_point[axis] == f % 2 &&
                          vertices[first + (2 >> axis)].unit_point[axis] == f % 2;
    part.boundary_ids[f] =
        is_outer ? whole.boundary_ids[f] : dealii::numbers::internal_face_boundary_id;
  }
  if (whole.map)
    part.map = [map = whole.map, vertices](const dealii::Point<2> &point)
    {
      const auto between = [](const dealii::Point<2> &a, const dealii::Point<2> &b, const double t)
      { return a + t * (b - a); };
      return map(between(between(vertices[0].unit_point, vertices[1].unit_point, point[0]),
                         between(vertices[2].unit_point, vertices[3].unit_point, point[0]),
                         point[1]));
    };
  return part;
}

/// Cuts each block at a vertex into the quarter that touches it, and two trapezia.
void add_ring(BlockMesh<2> &mesh, const unsigned int corner)
{
  // Of the edge or diagonal from the corner to another vertex.
  std::map<unsigned int, unsigned int> midpoints = {{corner, corner}};
  const std::size_t n_blocks = mesh.blocks.size();
  for (std::size_t k = 0; k < n_blocks; ++k)
  {
    const auto &indices = mesh.blocks[k].vertices;
    const unsigned int at = std::find(indices.begin(), indices.end(), corner) - indices.begin();
    if (at == indices.size())
      continue;

    const Block<2> whole = mesh.blocks[k];
    const auto unit_vertex = [](const unsigned int v) { return dealii::Point<2>(v & 1, v >> 1); };
    std::array<PartVertex, 4> outer;
    std::array<PartVertex, 4> inner;
    for (unsigned int v = 0; v < 4; ++v)
    {
      const dealii::Point<2> middle = (unit_vertex(v) + unit_vertex(at)) / 2;
      const auto [entry, is_new] = midpoints.emplace(whole.vertices[v], mesh.vertices.size());
      if (is_new)
      {
        mesh.vertices.push_back(map_point(mesh, whole, middle));
        mesh.is_corner.push_back(false);
      }
      outer[v] = {whole.vertices[v], unit_vertex(v)};
      inner[v] = {entry->second, middle};
    }

    mesh.blocks[k] = part_of_block(whole, inner);
    for (const unsigned int axis : {1, 2})
    {
      std::array<PartVertex, 4> trapezium;
      for (unsigned int v = 0; v < 4; ++v)
        trapezium[v] = ((v ^ at) & axis) != 0 ? outer[v] : inner[v ^ axis];
      mesh.blocks.push_back(part_of_block(whole, trapezium));
    }
  }
}
} // namespace

BlockMesh<2> graded_at_corners(BlockMesh<2> mesh, const unsigned int n_rings)
{
  for (unsigned int vertex = 0; vertex < mesh.is_corner.size(); ++vertex)
    for (unsigned int ring = 0; mesh.is_corner[vertex] && ring < n_rings; ++ring)
      add_ring(mesh, vertex);
  return mesh;
}
} // namespace fulmar::internal
