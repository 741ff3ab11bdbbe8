#include "enclosed_mesh.h"

#include <map>

#include "geometry/cells/mesh_quality.h"

namespace fulmar::internal
{
namespace
{
Polygon outer_polygon(const Enclosure &enclosure, const std::vector<WallEdge> &edges)
{
  Polygon polygon;
  for (const WallEdge &edge : edges)
    polygon.push_back(enclosure.pieces[edge.piece].curve->position(edge.parameters[0]));
  return polygon;
}

/// The outer edges that are too long for the cells there, with their partners.
std::set<unsigned int> overlong_edges(const Enclosure &enclosure,
                                      const std::vector<WallEdge> &edges,
                                      const NearField &near_field)
{
  // An edge may then be twice as long as its neighbour.
  constexpr double slack = 1.1;
  const Polygon polygon = outer_polygon(enclosure, edges);
  std::map<unsigned int, std::array<unsigned int, 2>> first_and_last;
  for (unsigned int i = 0; i < edges.size(); ++i)
    first_and_last.try_emplace(edges[i].piece, std::array{i, i}).first->second[1] = i;

  std::set<unsigned int> indices;
  for (unsigned int i = 0; i + enclosure.n_fixed_edges < edges.size(); ++i)
    if (const Vector2 side = polygon[(i + 1) % polygon.size()] - polygon[i];
        side.norm() > slack * near_field.edge_length(polygon[i] + side / 2))
    {
      indices.insert(i);
      if (const auto &partner = enclosure.pieces[edges[i].piece].partner)
        indices.insert(first_and_last[*partner][1] - (i - first_and_last[edges[i].piece][0]));
    }
  return indices;
}
} // namespace

void Enclosure::add(const BoundaryPiece &piece, const unsigned int n_edges)
{
  for (unsigned int i = 0; i < n_edges; ++i)
    edges.push_back(
        {static_cast<unsigned int>(pieces.size()), {{1. * i / n_edges, (i + 1.) / n_edges}}});
  pieces.push_back(piece);
}

TriangleMesh enclosed_mesh(const std::vector<Section> &elements, const Enclosure &enclosure,
                           const Section &scale, const double fineness)
{
  require_usable_fineness(fineness);
  WallEdges first_edges;
  if (!elements.empty())
    first_edges =
        divide_walls(elements, fineness,
                     [outer = outer_polygon(enclosure, enclosure.edges)](const Point2 &point)
                     { return -signed_distance(point, outer); });
  first_edges.push_back(enclosure.edges);

  const auto assemble = [&](const std::vector<Polygon> &holes, WallEdges &edges)
  {
    while (true)
    {
      std::vector<Polygon> walls = holes;
      walls.push_back(outer_polygon(enclosure, edges.back()));
      const NearField near_field(walls, scale, fineness, enclosure.longest_edge / fineness);
      const std::set<unsigned int> overlong = overlong_edges(enclosure, edges.back(), near_field);
      if (overlong.empty())
      {
        TriangleMesh mesh = with_walls(elements, edges, near_field.mesh(holes, walls.back()));
        add_loop(enclosure.pieces, edges.back(), mesh);
        return mesh;
      }
      bisect_wall_edges(overlong, edges.back());
    }
  };
  return valid_first_mesh(elements, first_edges, assemble);
}
} // namespace fulmar::internal
