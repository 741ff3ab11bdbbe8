#pragma once

#include <gtest/gtest.h>

#include <set>

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal
{
/// The cells are valid and conform, and their free edges cover the boundary exactly.
inline void expect_valid_first_mesh(const TriangleMesh &mesh)
{
  std::set<std::array<unsigned int, 2>> unmatched;
  for (const auto &triangle : mesh.triangles)
    for (unsigned int a = 0; a < 3; ++a)
    {
      const std::array<unsigned int, 2> edge = {{triangle[a], triangle[(a + 1) % 3]}};
      EXPECT_TRUE(unmatched.erase({{edge[1], edge[0]}}) == 1 || unmatched.insert(edge).second);
    }
  EXPECT_EQ(unmatched.size(), mesh.boundary_edges.size());
  std::vector<double> covered(mesh.domain.size());
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    EXPECT_EQ(unmatched.count(edge.vertices), 1U);
    EXPECT_LT(edge.parameters[0], edge.parameters[1]);
    covered[edge.piece] += edge.parameters[1] - edge.parameters[0];
    const BoundaryPiece &piece = mesh.domain[edge.piece];
    for (unsigned int end = 0; end < 2; ++end)
      EXPECT_EQ(mesh.vertices[edge.vertices[end]], piece.curve->position(edge.parameters[end]));
  }
  for (const double fraction : covered)
    EXPECT_NEAR(fraction, 1, 1e-14);

  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
    for (const CurvedTriangle &cell : curved_triangles(mesh, degree))
      EXPECT_GE(cell.jacobian_lower_bound(), 0.2);
}

inline double curved_mesh_area(const TriangleMesh &mesh)
{
  // Green's theorem, with Simpson's rule along each edge.
  constexpr unsigned int n = 400;
  const std::array<Point2, 3> corners = {{{0, 0}, {1, 0}, {0, 1}}};
  double area = 0;
  for (const CurvedTriangle &cell : curved_triangles(mesh, geometry_degree))
    for (unsigned int a = 0; a < 3; ++a)
      for (unsigned int i = 0; i <= n; ++i)
      {
        const Vector2 side = corners[(a + 1) % 3] - corners[a];
        const Point2 point = corners[a] + 1. * i / n * side;
        area += (i % n == 0 ? 1 : 2 + 2 * (i % 2)) / (6. * n) *
                cross(cell.offset(point), cell.jacobian(point) * side);
      }
  return area;
}
} // namespace fulmar::internal
