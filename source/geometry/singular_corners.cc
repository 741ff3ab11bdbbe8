#include <fulmar/geometry/singular_corners.h>

#include "polygon.h"

namespace fulmar::internal
{
std::vector<bool> singular_corners(const Domain &domain, const std::vector<BoundaryEdge> &edges,
                                   const std::size_t n_vertices)
{
  std::vector<Vector2> arriving(n_vertices);
  for (const BoundaryEdge &edge : edges)
    arriving[edge.vertices[1]] = domain[edge.piece].curve->tangent(edge.parameters[1]);
  std::vector<bool> is_corner(n_vertices);
  for (const auto &[ends, piece, parameters] : edges)
    is_corner[ends[0]] = is_singular_turn(
        turning_angle(domain[piece].curve->tangent(parameters[0]), arriving[ends[0]]));
  return is_corner;
}
} // namespace fulmar::internal
