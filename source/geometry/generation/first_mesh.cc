#include "first_mesh.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "geometry/cells/mesh_quality.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/simple_curves.h"
#include "geometry/sections/element_gaps.h"
#include "triangulate.h"
#include "wall_division.h"

namespace fulmar::internal
{
namespace
{
constexpr std::size_t most_elements = 30;

/// The growth of edges per unit of distance from the wall.
constexpr double near_field_size_slope = 0.8;

/// The radius of the part that Gmsh meshes, over that of the section.
constexpr double near_field_extent = 4;

constexpr double largest_ring_ratio = 3;
constexpr unsigned int n_ring_vertices = 8;
constexpr unsigned int n_far_field_arcs = 4;

/// Concentric polygons from the edge of the near field to the far field. Every other is staggered.
struct Rings
{
  Point2 centre;
  std::vector<double> radii;
  unsigned int n_vertices = n_ring_vertices;

  bool is_staggered(const unsigned int ring) const { return (radii.size() - ring) % 2 == 0; }

  Polygon polygon(const unsigned int ring) const
  {
    const CircularArc circle(centre, radii[ring], 0, 2 * dealii::numbers::PI);
    Polygon vertices;
    for (unsigned int i = 0; i < n_vertices; ++i)
      vertices.push_back(circle.position((i + (is_staggered(ring) ? 0.5 : 0)) / n_vertices));
    return vertices;
  }
};

Rings plan_rings(const std::vector<Section> &elements, const Point2 &centre, const double radius)
{
  std::vector<double> reaches(elements.size());
  for (std::size_t k = 0; k < elements.size(); ++k)
    for (const auto &piece : elements[k].pieces)
      for (unsigned int i = 0; i <= 64; ++i)
        reaches[k] = std::max(reaches[k], centre.distance(piece->position(i / 64.)));
  const std::size_t farthest = std::max_element(reaches.begin(), reaches.end()) - reaches.begin();
  const double reach = reaches[farthest];
  if (!(radius >= 1.1 * reach && radius <= 1e12 * reach))
    throw InputError("The far field's radius is " + rounded(radius) + ", and the " +
                     element_name(elements, farthest) + " reaches " + rounded(reach) +
                     " from its centre. Use a radius between " + rounded(1.11 * reach) + " and " +
                     rounded(1e11 * reach) + ".");

  Rings rings{centre, {radius}};
  const double ratio = radius / (near_field_extent * reach);
  if (ratio > 2)
  {
    const int n_layers =
        static_cast<int>(std::ceil(std::log(ratio) / std::log(largest_ring_ratio)));
    for (int layer = 1; layer <= n_layers; ++layer)
      rings.radii.insert(rings.radii.begin(), radius / std::pow(ratio, 1. * layer / n_layers));
  }
  else
    while (2 * dealii::numbers::PI * radius / rings.n_vertices > 1.2 * (radius - reach))
      rings.n_vertices += n_far_field_arcs;
  return rings;
}

/// Appends the rings to a mesh whose vertices from `inner` on are the first of them.
void add_rings(const Rings &rings, unsigned int inner, TriangleMesh &mesh)
{
  const unsigned int n = rings.n_vertices;
  for (unsigned int ring = 1; ring < rings.radii.size(); ++ring)
  {
    const unsigned int outer = mesh.vertices.size();
    for (const Point2 &vertex : rings.polygon(ring))
      mesh.vertices.push_back(vertex);
    const unsigned int shift = rings.is_staggered(ring) ? 0 : 1;
    for (unsigned int i = 0; i < n; ++i)
    {
      const unsigned int apex = outer + (i + shift) % n;
      mesh.triangles.push_back({{inner + i, apex, inner + (i + 1) % n}});
      mesh.triangles.push_back({{apex, outer + (i + shift + 1) % n, inner + (i + 1) % n}});
    }
    inner = outer;
  }

  const double angle = 2 * dealii::numbers::PI / n_far_field_arcs;
  const unsigned int n_per_arc = n / n_far_field_arcs;
  for (unsigned int arc = 0; arc < n_far_field_arcs; ++arc)
  {
    const unsigned int piece = mesh.domain.size();
    mesh.domain.push_back({std::make_shared<CircularArc>(rings.centre, rings.radii.back(),
                                                         arc * angle, (arc + 1) * angle),
                           far_field_id});
    for (unsigned int i = 0; i < n_per_arc; ++i)
    {
      const unsigned int first = arc * n_per_arc + i;
      const BoundaryEdge edge{{{inner + first, inner + (first + 1) % n}},
                              piece,
                              {{1. * i / n_per_arc, (i + 1.) / n_per_arc}}};
      mesh.boundary_edges.push_back(edge);
      mesh.vertices[edge.vertices[0]] = mesh.domain[piece].curve->position(edge.parameters[0]);
    }
  }
}

/// The mesh between the walls and the first ring. Gmsh's tolerances suit a unit chord at the
/// origin.
PolygonMesh mesh_near_field(const std::vector<Polygon> &walls, const Polygon &ring,
                            const Section &section, const double fineness)
{
  const auto normalise = [&](Polygon polygon)
  {
    for (Point2 &vertex : polygon)
      vertex = Point2(vertex - section.leading_edge) / section.chord();
    return polygon;
  };
  std::vector<Polygon> holes(walls.size());
  std::transform(walls.begin(), walls.end(), holes.begin(), normalise);
  const auto edge_length = [&](const Point2 &point)
  {
    double least = std::numeric_limits<double>::max();
    for (const Polygon &hole : holes)
      for (std::size_t i = 0; i < hole.size(); ++i)
      {
        const Vector2 side = hole[(i + 1) % hole.size()] - hole[i];
        const double distance = point.distance(hole[i] + side / 2);
        // The fineness fades within a few chords, to meet the coarse rings.
        const double fading = distance * distance / 4;
        least = std::min(least, side.norm() + near_field_size_slope * distance *
                                                  (1 / fineness + fading) / (1 + fading));
      }
    return least;
  };

  PolygonMesh mesh = triangulate(holes, normalise(ring), edge_length);
  for (Point2 &vertex : mesh.vertices)
    vertex = section.leading_edge + section.chord() * vertex;
  auto next = mesh.vertices.begin();
  for (const Polygon &wall : walls)
    next = std::copy(wall.begin(), wall.end(), next);
  std::copy(ring.begin(), ring.end(), next);
  return mesh;
}

/// The edges of each element.
using WallEdges = std::vector<std::vector<WallEdge>>;

/// The walls' edges come first, element by element, and edge i starts at vertex i.
TriangleMesh assemble_first_mesh(const std::vector<Section> &elements, const WallEdges &edges,
                                 PolygonMesh near_field, const Rings &rings)
{
  TriangleMesh mesh{{}, std::move(near_field.vertices), std::move(near_field.triangles), {}};
  for (unsigned int k = 0; k < elements.size(); ++k)
  {
    const unsigned int first_piece = mesh.domain.size();
    const unsigned int first = mesh.boundary_edges.size();
    for (const auto &piece : elements[k].pieces)
      mesh.domain.push_back({piece, element_id(k)});
    const unsigned int n = edges[k].size();
    for (unsigned int i = 0; i < n; ++i)
      mesh.boundary_edges.push_back({{{first + i, first + (i + 1) % n}},
                                     first_piece + edges[k][i].piece,
                                     edges[k][i].parameters});
  }
  add_rings(rings, mesh.boundary_edges.size(), mesh);
  return mesh;
}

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

WallEdges divide_walls(const std::vector<Section> &elements, const double fineness)
{
  if (elements.size() == 1)
    return {divide_wall(elements[0], fineness)};
  const ElementGaps gaps(elements);
  WallEdges edges;
  // Edges much longer than a gap is wide could cut into the other element.
  for (std::size_t k = 0; k < elements.size(); ++k)
    edges.push_back(divide_wall(elements[k], fineness,
                                [&](const Point2 &point)
                                { return std::min(fineness, 1.) * gaps.clearance(k, point); }));
  return edges;
}
} // namespace

TriangleMesh first_mesh(const Section &section, const Point2 &centre, const double radius,
                        const double fineness)
{
  return first_mesh(std::vector<Section>{section}, centre, radius, fineness);
}

TriangleMesh first_mesh(const std::vector<Section> &elements, const Point2 &centre,
                        const double radius, const double fineness)
{
  require_usable_fineness(fineness);
  if (elements.empty() || elements.size() > most_elements)
    throw InputError("The airfoil has " + std::to_string(elements.size()) +
                     " elements. Give between 1 and " + std::to_string(most_elements) + ".");
  WallEdges edges = divide_walls(elements, fineness);
  const Rings rings = plan_rings(elements, centre, radius);
  const Section &largest =
      *std::max_element(elements.begin(), elements.end(),
                        [](const Section &a, const Section &b) { return a.chord() < b.chord(); });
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

    TriangleMesh mesh = assemble_first_mesh(
        elements, edges, mesh_near_field(walls, rings.polygon(0), largest, fineness), rings);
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
