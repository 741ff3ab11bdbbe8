#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include "geometry/curves/simple_curves.h"

namespace fulmar::tests
{
/// The part of a ring about the origin from the x axis to an angle, and how it is divided.
struct RingSector
{
  double inner_radius = 1;
  double outer_radius = 2;
  double angle = 2 * dealii::numbers::PI;
  unsigned int n_across = 2;
  unsigned int n_around = 12;

  /// The inner arc is wall_id, and any straight ends are far_field_id.
  dealii::types::boundary_id outer_id = internal::far_field_id;
};

inline TriangleMesh ring_mesh(const RingSector &ring = {})
{
  using namespace internal;
  const bool is_closed = ring.angle == 2 * dealii::numbers::PI;
  const unsigned int across = ring.n_across;
  const unsigned int around = ring.n_around;
  const unsigned int n_rays = is_closed ? around : around + 1;
  const auto vertex = [&](const unsigned int layer, const unsigned int ray)
  { return layer * n_rays + ray % n_rays; };

  TriangleMesh mesh;
  for (unsigned int layer = 0; layer <= across; ++layer)
  {
    const double share = 1. * layer / across;
    const CircularArc arc({}, (1 - share) * ring.inner_radius + share * ring.outer_radius, 0,
                          ring.angle);
    for (unsigned int ray = 0; ray < n_rays; ++ray)
      mesh.vertices.push_back(arc.position(1. * ray / around));
  }

  // Triangles start at varying corners, so that neighbours meet with all pairs of face numbers.
  const auto add_triangle = [&](std::array<unsigned int, 3> corners)
  {
    const std::size_t k = mesh.triangles.size();
    std::rotate(corners.begin(), corners.begin() + (k + k / 5) % 3, corners.end());
    mesh.triangles.push_back(corners);
  };
  for (unsigned int layer = 0; layer < across; ++layer)
    for (unsigned int ray = 0; ray < around; ++ray)
    {
      add_triangle({{vertex(layer, ray), vertex(layer + 1, ray), vertex(layer + 1, ray + 1)}});
      add_triangle({{vertex(layer, ray), vertex(layer + 1, ray + 1), vertex(layer, ray + 1)}});
    }

  const auto add_piece =
      [&](const BoundaryPiece &piece, const unsigned int n, const auto &vertex_at)
  {
    const unsigned int index = mesh.domain.size();
    mesh.domain.push_back(piece);
    for (unsigned int i = 0; i < n; ++i)
      mesh.boundary_edges.push_back(
          {{{vertex_at(i), vertex_at(i + 1)}}, index, {{1. * i / n, (i + 1.) / n}}});
  };
  const auto add_end = [&](const auto &vertex_at)
  {
    add_piece({std::make_shared<LineSegment>(mesh.vertices[vertex_at(0)],
                                             mesh.vertices[vertex_at(across)]),
               far_field_id},
              across, vertex_at);
  };
  add_piece({std::make_shared<CircularArc>(Point2(), ring.inner_radius, ring.angle, 0), wall_id},
            around, [&](const unsigned int i) { return vertex(0, around - i); });
  add_piece(
      {std::make_shared<CircularArc>(Point2(), ring.outer_radius, 0, ring.angle), ring.outer_id},
      around, [&](const unsigned int i) { return vertex(across, i); });
  if (!is_closed)
  {
    add_end([&](const unsigned int i) { return vertex(i, 0); });
    add_end([&](const unsigned int i) { return vertex(across - i, around); });
  }
  return mesh;
}

/// The same triangles with straight boundary edges.
inline TriangleMesh straightened(TriangleMesh mesh)
{
  Domain polygon;
  for (BoundaryEdge &edge : mesh.boundary_edges)
  {
    polygon.push_back({std::make_shared<internal::LineSegment>(mesh.vertices[edge.vertices[0]],
                                                               mesh.vertices[edge.vertices[1]]),
                       mesh.domain[edge.piece].boundary_id});
    edge.piece = polygon.size() - 1;
    edge.parameters = {{0, 1}};
  }
  mesh.domain = polygon;
  return mesh;
}
} // namespace fulmar::tests
