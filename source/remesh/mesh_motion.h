#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <optional>

namespace fulmar::internal
{
/// The integrals over a triangle of a field's gradient and of its change. Zero off a steep front.
struct FrontChange
{
  Vector2 gradient;
  double change = 0;
};

/**
 * Moves the vertices of a mesh with the fronts of a field, as in Horn and Schunck's optical flow
 * (1981). With the integrals g and a of each triangle, the displacement d minimises
 * \f[ \sum_K \frac{(a_K + d \cdot g_K)^2}{\ell^3 |g_K|} + \kappa \sum_K |\nabla d|^2. \f]
 * The strain is not weighted with the area, so small cells move rigidly. Boundary vertices slide
 * along their curves, and the ends of those stay.
 *
 * The field is of order 1, and the fronts' shifts are averaged over about a twentieth of `length`.
 * There is no result if a cell would be crushed.
 */
std::optional<TriangleMesh> move_with_fronts(TriangleMesh mesh,
                                             const std::vector<FrontChange> &fronts, double length);

/**
 * Moves a mesh of a nearby domain onto its own: the boundary as in place_boundary(), and the
 * interior with the least strain, as above. Vertices on the boundary `held` stay, off their curves.
 * There is no result if the domains do not match, or if a cell would be crushed.
 */
std::optional<TriangleMesh> move_onto_domain(TriangleMesh mesh,
                                             std::optional<dealii::types::boundary_id> held = {});

/// The gradients of a straight triangle's barycentric coordinates.
std::array<Vector2, 3> barycentric_gradients(const TriangleMesh &mesh, unsigned int triangle);
} // namespace fulmar::internal
