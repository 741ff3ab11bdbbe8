#include "first_mesh.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>

#include "geometry/curves/message_text.h"
#include "geometry/curves/simple_curves.h"
#include "geometry/sections/element_gaps.h"
#include "near_field.h"

namespace fulmar::internal
{
namespace
{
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

  Rings rings{centre, ring_radii(reach, radius)};
  if (rings.radii.size() == 1)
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
} // namespace

TriangleMesh first_mesh(const Section &section, const Point2 &centre, const double radius,
                        const double fineness)
{
  return first_mesh(std::vector<Section>{section}, centre, radius, fineness);
}

TriangleMesh first_mesh(const std::vector<Section> &elements, const Point2 &centre,
                        const double radius, const double fineness)
{
  const WallEdges first_edges = divide_walls(elements, fineness);
  const Rings rings = plan_rings(elements, centre, radius);
  const auto assemble = [&](const std::vector<Polygon> &walls, const WallEdges &edges)
  {
    const NearField near_field(walls, largest_element(elements), fineness);
    TriangleMesh mesh = with_walls(elements, edges, near_field.mesh(walls, rings.polygon(0)));
    add_rings(rings, mesh.boundary_edges.size(), mesh);
    return mesh;
  };
  return valid_first_mesh(elements, first_edges, assemble);
}
} // namespace fulmar::internal
