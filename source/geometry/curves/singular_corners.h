#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <vector>

namespace fulmar::internal
{
/// Whether the flow is singular where the boundary turns by an angle, positive about a solid.
constexpr bool is_singular_turn(const double turn)
{
  // A cusp turns by half a circle, whose sign is lost.
  return turn > 0.35 || turn < -3;
}

// In a part of a mesh, a vertex that lacks one of its two edges is neither.

/// By vertex: whether the boundary juts sharply into the fluid there.
std::vector<bool> singular_corners(const Domain &domain, const std::vector<BoundaryEdge> &edges,
                                   std::size_t n_vertices);

/// By vertex: whether one boundary has a lesser jump there, in its tangent or in its curvature.
std::vector<bool> boundary_kinks(const Domain &domain, const std::vector<BoundaryEdge> &edges,
                                 std::size_t n_vertices);

/// Marks the vertices at which an axisymmetric boundary comes to a point on the axis.
void mark_tips(const TriangleMesh &mesh, std::vector<bool> &marks);
} // namespace fulmar::internal
