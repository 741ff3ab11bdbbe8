#include <fulmar/base/errors.h>
#include <fulmar/geometry/curved_triangle.h>
#include <fulmar/geometry/first_mesh.h>
#include <fulmar/geometry/simple_curves.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "message_text.h"
#include "triangulate.h"
#include "wall_division.h"

namespace fulmar::internal
{
namespace
{
constexpr double least_first_jacobian = 0.2;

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

Rings plan_rings(const Section &section, const Point2 &centre, const double radius)
{
  double reach = 0;
  for (const auto &piece : section.pieces)
    for (unsigned int i = 0; i <= 64; ++i)
      reach = std::max(reach, centre.distance(piece->position(i / 64.)));
  if (!(radius >= 1.1 * reach && radius <= 1e12 * reach))
    throw InputError("The far field's radius is " + rounded(radius) + ", and the section reaches " +
                     rounded(reach) + " from its centre. Use a radius between " +
                     rounded(1.11 * reach) + " and " + rounded(1e11 * reach) + ".");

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

/// The mesh between the wall and the first ring. Gmsh's tolerances suit a unit chord at the origin.
PolygonMesh mesh_near_field(const Polygon &wall, const Polygon &ring, const Section &section,
                            const double fineness)
{
  const auto normalise = [&](Polygon polygon)
  {
    for (Point2 &vertex : polygon)
      vertex = Point2(vertex - section.leading_edge) / section.chord();
    return polygon;
  };
  const Polygon hole = normalise(wall);
  const auto edge_length = [&](const Point2 &point)
  {
    double least = std::numeric_limits<double>::max();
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

  PolygonMesh mesh = triangulate(hole, normalise(ring), edge_length);
  for (Point2 &vertex : mesh.vertices)
    vertex = section.leading_edge + section.chord() * vertex;
  std::copy(ring.begin(), ring.end(), std::copy(wall.begin(), wall.end(), mesh.vertices.begin()));
  return mesh;
}

/// Wall edge i starts at vertex i.
TriangleMesh assemble_first_mesh(const Section &section, const std::vector<WallEdge> &edges,
                                 PolygonMesh near_field, const Rings &rings)
{
  TriangleMesh mesh{{}, std::move(near_field.vertices), std::move(near_field.triangles), {}};
  for (const auto &piece : section.pieces)
    mesh.domain.push_back({piece, wall_id});
  const unsigned int n = edges.size();
  for (unsigned int i = 0; i < n; ++i)
    mesh.boundary_edges.push_back({{{i, (i + 1) % n}}, edges[i].piece, edges[i].parameters});
  add_rings(rings, n, mesh);
  return mesh;
}

std::set<unsigned int> wall_edges_of_poor_cells(const TriangleMesh &mesh,
                                                const unsigned int n_edges)
{
  std::set<unsigned int> edges;
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
  {
    const auto cells = curved_triangles(mesh, degree);
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
    {
      if (cells[cell].jacobian_lower_bound() >= least_first_jacobian)
        continue;
      bool is_on_wall = false;
      for (unsigned int a = 0; a < 3; ++a)
        if (mesh.triangles[cell][a] < n_edges && !cells[cell].edge_modes[a].empty())
        {
          edges.insert(mesh.triangles[cell][a]);
          is_on_wall = true;
        }
      if (!is_on_wall)
        throw ComputationError("The first mesh has an invalid cell at " +
                               rounded(cells[cell].vertices[0]) + ".");
    }
  }
  return edges;
}
} // namespace

TriangleMesh first_mesh(const Section &section, const Point2 &centre, const double radius,
                        const double fineness)
{
  if (!(fineness >= 0.1 && fineness <= 50))
    throw InputError("The first mesh's fineness is " + rounded(fineness) +
                     ". Use a value between 0.1 and 50.");
  const Rings rings = plan_rings(section, centre, radius);
  std::vector<WallEdge> edges = divide_wall(section, fineness);
  for (unsigned int attempt = 0;; ++attempt)
  {
    if (const auto crossing = untangle_wall(section, edges))
      throw InputError("The section '" + section.title + "' crosses itself near " +
                       rounded(*crossing) + ". Use a thicker or less cambered one.");
    const Polygon wall = wall_polygon(section, edges);
    if (signed_area(wall) >= 0)
      throw ComputationError("The outline of the section '" + section.title +
                             "' is not clockwise.");

    TriangleMesh mesh = assemble_first_mesh(
        section, edges, mesh_near_field(wall, rings.polygon(0), section, fineness), rings);
    const std::set<unsigned int> too_long = wall_edges_of_poor_cells(mesh, edges.size());
    if (too_long.empty())
      return mesh;
    if (attempt == 20)
      throw ComputationError("No valid first mesh was found for the section '" + section.title +
                             "' near " + rounded(wall[*too_long.begin()]) + ".");
    bisect_wall_edges(too_long, edges);
  }
}
} // namespace fulmar::internal
