#include "near_field.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>

#include "geometry/cells/mesh_quality.h"
#include "geometry/curves/message_text.h"
#include "geometry/sections/element_gaps.h"

namespace fulmar::internal
{
namespace
{
/// Bisects the edges that start at some vertices of the assembled mesh.
void bisect_edges_from(const std::set<unsigned int> &vertices, WallEdges &edges)
{
  unsigned int first = 0;
  for (std::vector<WallEdge> &wall : edges)
  {
    std::set<unsigned int> indices;
    for (unsigned int i = 0; i < wall.size(); ++i)
      if (vertices.count(first + i) > 0)
        indices.insert(i);
    first += wall.size();
    bisect_wall_edges(indices, wall);
  }
}
} // namespace

WallEdges divide_walls(const std::vector<Section> &elements, const double fineness,
                       const Clearance &outer)
{
  constexpr std::size_t most_elements = 30;
  require_usable_fineness(fineness);
  if (elements.empty() || elements.size() > most_elements)
    throw InputError("The airfoil has " + std::to_string(elements.size()) +
                     " elements. Give between 1 and " + std::to_string(most_elements) + ".");
  std::optional<ElementGaps> gaps;
  if (elements.size() > 1)
    gaps.emplace(elements);
  else if (!outer)
    return {divide_wall(elements[0], fineness)};

  // Edges much longer than a gap is wide could cut into its other side.
  WallEdges edges;
  for (std::size_t k = 0; k < elements.size(); ++k)
    edges.push_back(divide_wall(elements[k], fineness,
                                [&](const Point2 &point)
                                {
                                  return std::min(fineness, 1.) *
                                         std::min<double>(gaps ? gaps->clearance(k, point)
                                                               : INFINITY,
                                                          outer ? outer(point) : INFINITY);
                                }));
  return edges;
}

const Section &largest_element(const std::vector<Section> &elements)
{
  return *std::max_element(elements.begin(), elements.end(),
                           [](const Section &a, const Section &b)
                           { return a.chord() < b.chord(); });
}

std::vector<double> ring_radii(const double reach, const double radius)
{
  constexpr double near_field_extent = 4;
  constexpr double largest_ring_ratio = 3;
  std::vector<double> radii = {radius};
  if (const double ratio = radius / (near_field_extent * reach); ratio > 2)
  {
    const int n_layers =
        static_cast<int>(std::ceil(std::log(ratio) / std::log(largest_ring_ratio)));
    for (int layer = 1; layer <= n_layers; ++layer)
      radii.insert(radii.begin(), radius / std::pow(ratio, 1. * layer / n_layers));
  }
  return radii;
}

NearField::NearField(const std::vector<Polygon> &walls, const Section &section,
                     const double fineness, const double longest_edge)
    : origin(section.leading_edge), chord(section.chord()), fineness(fineness),
      largest_size(longest_edge / chord)
{
  for (const Polygon &wall : walls)
    unit_walls.push_back(normalised(wall));
}

Polygon NearField::normalised(Polygon polygon) const
{
  for (Point2 &vertex : polygon)
    vertex = normalised(vertex);
  return polygon;
}

double NearField::size_at(const Point2 &unit_point) const
{
  // The growth of edges per unit of distance from the wall.
  constexpr double size_slope = 0.8;
  double least = largest_size;
  for (const Polygon &wall : unit_walls)
    for (std::size_t i = 0; i < wall.size(); ++i)
    {
      const Vector2 side = wall[(i + 1) % wall.size()] - wall[i];
      const double distance = unit_point.distance(wall[i] + side / 2);
      // The fineness fades within a few chords, to meet the coarse rings.
      const double fading = distance * distance / 4;
      least = std::min(least, side.norm() +
                                  size_slope * distance * (1 / fineness + fading) / (1 + fading));
    }
  return least;
}

PolygonMesh NearField::mesh(const std::vector<Polygon> &holes, const Polygon &outer) const
{
  std::vector<Polygon> unit_holes;
  unit_holes.reserve(holes.size());
  for (const Polygon &hole : holes)
    unit_holes.push_back(normalised(hole));
  PolygonMesh result = triangulate(unit_holes, normalised(outer),
                                   [this](const Point2 &point) { return size_at(point); });
  for (Point2 &vertex : result.vertices)
    vertex = origin + chord * vertex;
  auto next = result.vertices.begin();
  for (const Polygon &hole : holes)
    next = std::copy(hole.begin(), hole.end(), next);
  std::copy(outer.begin(), outer.end(), next);
  return result;
}

TriangleMesh with_walls(const std::vector<Section> &elements, const WallEdges &edges,
                        PolygonMesh near_field)
{
  TriangleMesh mesh{{}, std::move(near_field.vertices), std::move(near_field.triangles), {}};
  for (unsigned int k = 0; k < elements.size(); ++k)
  {
    Domain loop;
    for (const auto &piece : elements[k].pieces)
      loop.push_back({piece, element_id(k)});
    add_loop(loop, edges[k], mesh);
  }
  return mesh;
}

void add_loop(const Domain &pieces, const std::vector<WallEdge> &edges, TriangleMesh &mesh)
{
  const unsigned int first_piece = mesh.domain.size();
  const unsigned int first = mesh.boundary_edges.size();
  for (const BoundaryPiece &piece : pieces)
    if (auto &partner = mesh.domain.emplace_back(piece).partner)
      *partner += first_piece;
  const unsigned int n = edges.size();
  for (unsigned int i = 0; i < n; ++i)
    mesh.boundary_edges.push_back(
        {{{first + i, first + (i + 1) % n}}, first_piece + edges[i].piece, edges[i].parameters});
}

TriangleMesh valid_first_mesh(
    const std::vector<Section> &elements, WallEdges edges,
    const std::function<TriangleMesh(const std::vector<Polygon> &, WallEdges &)> &assemble)
{
  for (unsigned int attempt = 0;; ++attempt)
  {
    std::vector<Polygon> walls;
    for (std::size_t k = 0; k < elements.size(); ++k)
    {
      if (const auto crossing = untangle_wall(elements[k], edges[k]))
        throw InputError("The " + element_name(elements, k) + " crosses itself near " +
                         rounded(*crossing) + ". Use a thicker or less cambered one.");
      walls.push_back(wall_polygon(elements[k], edges[k]));
      if (signed_area(walls[k]) >= 0)
        throw ComputationError("The outline of the " + element_name(elements, k) +
                               " is not clockwise.");
    }

    TriangleMesh mesh = assemble(walls, edges);
    const std::set<unsigned int> too_long = curved_edges_of_poor_cells(mesh);
    if (too_long.empty())
      return mesh;
    if (attempt == 20)
      throw ComputationError("No valid first mesh was found near " +
                             rounded(mesh.vertices[*too_long.begin()]) + ".");
    bisect_edges_from(too_long, edges);
  }
}
} // namespace fulmar::internal
